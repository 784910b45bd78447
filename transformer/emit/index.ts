// Takes the edits to a file, and makes them in its syntax tree or in its text, with a source map.
// Also prints values as JavaScript.

export { changesOf } from "./changes.js";
export type { Edit } from "./edit.js";
export { fingerprintOf } from "./fingerprint.js";
export { SUPPORT_MODULE, unusedImports, withSupportImport } from "./imports.js";
export { OMITTED, printFilling, printLiteral, printThrow, UNTYPED, withTypes } from "./literal.js";
export { composeMaps, withInlineMap } from "./source-maps.js";
export { rewrite, splicesOf, type Rewritten } from "./text.js";
export { applyEdits } from "./tree.js";
