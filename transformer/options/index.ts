// Takes options from a call, a tsconfig or a host, and gives their faults, or several of them merged.

export { checkOptions, mergeOptions, weighed } from "./options.js";
