// Takes the paths of an old and a new side, and gives what breaks in each direction, and the texts that say so.
// A side is a schema, a folder of them, an OpenAPI document, CRDs or source. Only source loads a compiler.

export { DIRECTIONS, type Direction, type Report } from "./base/index.js";
export { diff } from "./diff.js";
export { isMet, PRINTERS } from "./print/index.js";
export { withType } from "./one-type.js";
