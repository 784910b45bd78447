// Takes a model and the user's options, and gives the finished schema or set of schemas.
// It lowers the model, then compacts the result and runs the dialect's passes if those are asked for.

export { definitionsPathOf, SELF_CONTAINED, toDialect } from "./dialect.js";
export { makeSchema, makeSet, makeShared, membersOfSet, type Outcome } from "./schemas.js";
export { sorted } from "./finish.js";
export type { Namer } from "./rename.js";
