export { schemaFor } from "./derive.js";
export type { Options } from "./options.js";
export type { JsonSchema, JsonType, SchemaObject } from "./schema-object.js";
