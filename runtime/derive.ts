import type { Options } from "./options.js";
import type { SchemaObject } from "./schema-object.js";

export function notTransformed(name: string): Error {
  return new Error(
    `${name}<T>() was not compiled by schemafor, so there is no schema. Give the call an explicit type argument, add ` +
      `{ "transform": "schemafor/transformer" } to compilerOptions.plugins in tsconfig.json, and build with tspc.`,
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
