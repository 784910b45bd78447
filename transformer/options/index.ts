// Takes options from a call, a tsconfig or a host, and gives their faults, or several of them merged.

export { checkOptions, mergeOptions } from "./options.js";
