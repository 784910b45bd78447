// The small functions that generated code calls, and the codec that is put together from that code.
// None of them reads a schema, and a bundler drops each that is not used.

export { automatonOf, tokensOf, type Automaton, type State } from "./automaton.js";
export * from "./built-ins.js";
export * from "./checks.js";
export * from "./codec.js";
export * from "./coerce.js";
export * from "./conversion.js";
export * from "./decoder.js";
export * from "./explain.js";
export * from "./files.js";
export * from "./formats.js";
export * from "./forms.js";
export * from "./grammars.js";
export * from "./headers.js";
export * from "./international.js";
export * from "./issue.js";
export * from "./own-checks.js";
export * from "./patterns.js";
export * from "./schemas.js";
export * from "./session.js";
export * from "./steps.js";
export * from "./text.js";
export type * from "./types.js";
export * from "./variants.js";
export * from "./wording.js";
