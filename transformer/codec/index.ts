// Takes a model and options, and gives the JavaScript of a codec. From the type's schema come the functions that check,
// build, print and explain; from the plan that `planner.ts` makes come those that convert.

export { compileCodec, compileEncoder, type Compiled } from "./compile.js";
export { linkCodecs, type CodecProgram } from "./link.js";
