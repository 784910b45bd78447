// Takes a structural schema or the options of a resource, and gives what an API server would refuse in it.
// It runs at build time only, because it loads parsers for CEL and Go's patterns.

export { INTEGER_FILES, KUBERNETES_OVERRIDES, quantityFault } from "./kubernetes-types.js";
export { optionProblems } from "./options.js";
export { serverProblems } from "./schema.js";
