// Takes a 2020-12 schema and the name of a dialect, and runs that dialect's list of passes.
// Gives the converted schema, with a problem wherever it accepts other values or cannot be made.

export { applyDialect } from "./apply.js";
export { convert, type ConvertOptions } from "./convert.js";
export { DIALECTS } from "./dialects.js";
