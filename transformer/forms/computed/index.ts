// Follows the types that the compiler computes: mapped, conditional and indexed ones, and `infer`. `withComputed` takes a
// checker, and gives one whose forms lead through them. `traceProperty` finds what a mapped property was read from.

export { withOriginals } from "./copied.js";
export { lettersOf, taggedWithin, traceProperty } from "./sources.js";
export type { Trace } from "./trace.js";
export { withComputed } from "./with-computed.js";
