// The entry point `schemafor/diff`. Takes two schemas of any draft, and says whether each accepts the values of the other.
// It loads no package.

export { SchemaError } from "../document/index.js";
export { compatibility } from "./compatibility.js";
export type { Break, Change, Compatibility, CompatibilityOptions, Direction, Unknown } from "./types.js";
