// Takes a model and options, and gives the JavaScript of its validator, decoder and encoder.
// `planner.ts` finds what must be converted, and the other files write code from that plan.

export { compileCodec } from "./compile.js";
export { linkCodecs, type CodecProgram } from "./link.js";
