// The words that every other folder shares: JSON, schemas, options and the marker types.
// Also `schemaFor` itself, which only throws, since the build replaces its calls.

export { closest } from "./closest.js";
export { cloneJson, getOwn, INTEGER_TEXT, isRecord, jsonEqual, setOwn, type Json } from "./json.js";
export type { Derived, Integer, Keywords, With } from "./markers.js";
export { MAX_SIZE_MARK, MEDIA_TYPES_MARK, MESSAGE_MARK, SKIPS_MARK, TAIL_MARK } from "./marks.js";
export { notTransformed } from "./not-transformed.js";
export { DIALECT_NAMES, type Dialect, type Options } from "./options.js";
export type { BareProblem, SchemaProblem } from "./problem.js";
export { schemaFor, schemasFor, type SchemaSet } from "./schema-for.js";
export type { JsonSchema, JsonType, SchemaObject } from "./schema-object.js";
