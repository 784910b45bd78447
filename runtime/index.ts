// The entry point `schemafor`. Like all of `runtime/` it ships in users' bundles, and it loads no package.

export {
  schemaFor,
  schemasFor,
  type Derived,
  type Dialect,
  type Integer,
  type JsonSchema,
  type JsonType,
  type Keywords,
  type Options,
  type SchemaObject,
  type SchemaSet,
  type With,
} from "./core/index.js";
export { convert, type ConvertOptions } from "./dialects/index.js";
export { schemaForValue, type ValueOptions } from "./from-value.js";
export {
  ensureObject,
  get,
  getProperty,
  insert,
  isRequired,
  listProperties,
  mergeSchemas,
  overlay,
  pointer,
  remove,
  Schema,
  schemasEqual,
  schemaType,
  transform,
} from "./values/index.js";
