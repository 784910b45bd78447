// Takes a program of TypeScript 5 or 6 that another tool has made, and compiles its calls.
// `transformer.ts` is the entry point for ts-patch and the compiler's API.

export { tsDiagnostic } from "./classic-session.js";
export { lostComments, lostTags } from "./lost-comments.js";
