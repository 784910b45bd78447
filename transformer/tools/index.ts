// Takes the object that `toolsFor` is given, and gives for each of its functions the schemas, a decoder and an encoder.

export { compileTools, type WithCodecs } from "./compile.js";
