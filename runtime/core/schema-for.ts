import { isRecord } from "./json.js";
import { notTransformed } from "./not-transformed.js";
import type { Options } from "./options.js";
import type { SchemaObject } from "./schema-object.js";

/**
 * The JSON Schema of `T`. The build replaces this call with an object literal.
 * @schemafor schemaFor
 */
// oxlint-disable-next-line no-unused-vars -- the transformer reads `T` at the call
export function schemaFor<T>(options?: Options, compiled?: never): SchemaObject;
export function schemaFor(_?: Options, compiled?: unknown): unknown {
  if (isCompiled(compiled)) return compiled;
  throw notTransformed("schemaFor");
}

export interface SchemaSet<T> {
  readonly schemas: { [Name in keyof T]: SchemaObject };
  /** Every schema that a `$ref` in the set can name, those of `schemas` included. */
  readonly definitions: Record<string, SchemaObject>;
}

/**
 * The schemas of the properties of `T`, with one set of definitions between them, as OpenAPI's components need.
 * @schemafor schemasFor
 */
export function schemasFor<T extends object>(options?: Options, compiled?: never): SchemaSet<T>;
export function schemasFor(_?: Options, compiled?: unknown): unknown {
  if (isCompiled(compiled)) return compiled;
  throw notTransformed("schemasFor");
}

/** A call that the build cannot remove, such as `api?.schemaFor<T>()`, is given its result. */
function isCompiled(value: unknown): boolean {
  return isRecord(value);
}
