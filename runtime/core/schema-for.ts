import type { Options } from "./options.js";
import type { SchemaObject } from "./schema-object.js";

export function notTransformed(name: string): Error {
  return new Error(
    `${name}<T>() was not compiled by schemafor. Give it a type argument, and build with \`schemafor build\`, ` +
      `with tspc and schemafor/transformer in the tsconfig's plugins (tsc ignores them), or with a plugin such as schemafor/vite or schemafor/jest.`,
  );
}

/**
 * The JSON Schema of `T`. The build replaces this call with an object literal.
 * @schemafor schemaFor
 */
// oxlint-disable-next-line no-unused-vars -- the transformer reads `T` at the call
export function schemaFor<T>(options?: Options): SchemaObject;
export function schemaFor(): SchemaObject {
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
export function schemasFor<T extends object>(options?: Options): SchemaSet<T>;
export function schemasFor(): never {
  throw notTransformed("schemasFor");
}
