// Takes TypeScript 7, and answers the interface of `compiler/` with it.
// It runs in a child process and each question is a round trip, so questions are asked in batches.

export { nativeCompiler } from "./compiler.js";
export { connect } from "./connection.js";
