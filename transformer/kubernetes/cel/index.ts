// Takes a CEL rule and the structural schema that it stands on, and gives what the server would say of it.
// It errs on one side only: where it cannot be sure of a type or a result, it finds no fault.

export { checkRule } from "./check.js";
export { failureOf } from "./evaluate.js";
export { goPattern, patternFault } from "./patterns.js";
