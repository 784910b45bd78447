// Takes documents, and reasons about the sets of values that they accept: it finds a value in a set, or proves
// that there is none. Comparing two schemas and making sample values both come down to that.

export type { Answer } from "./answer.js";
export { whole } from "./formats.js";
export { having, kindOf, KINDS, sizeRange, type Formula, type Kind, type Scalar } from "./formula.js";
export { holds } from "./holds.js";
export { admits, kindsIn } from "./kinds.js";
export { formatInKubernetes, KUBERNETES_FORMATS } from "./kubernetes-formats.js";
export { Logic } from "./logic.js";
export { numberIn, numberRange } from "./numbers.js";
export { pick, randomFrom, type Random } from "./random.js";
export { formulaOf } from "./read.js";
export { listedIn, ownRules, shapesIn, type Shape, type Variant } from "./shape.js";
export { createSolver, OUT_OF_BUDGET, type Solver } from "./solver.js";
export { randomText } from "./texts.js";
export * from "./words.js";
