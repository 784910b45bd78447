// Takes TypeScript 5 or 6, which runs in this process, and answers the interface of `compiler/` with it.
// A host that already has a program needs only the checker.

export { classicChecker } from "./checker.js";
export { classicCompiler } from "./compiler.js";
