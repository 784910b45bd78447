// Takes a program's checker, and takes each call of a file through the stages below.
// Gives edits and diagnostics. Every host goes through it, so all give the same schemas.

export type { Derivation } from "./derive.js";
export { createEngine, type Engine, type FileResult } from "./engine.js";
export { diagnosticsIn, schemaAt } from "./inspect.js";
