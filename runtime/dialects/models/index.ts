// The passes for the structured outputs of model APIs.
// Each takes a conversion, and brings its schema within one of a vendor's rules.

export { checkParameterNames, checkValues, refuseRecursion, refuseRequiredCycles } from "./checks.js";
export { describeUnsupported } from "./constraints.js";
export { spellOneOfAsAnyOf } from "./unions.js";
export { DIFFER_IN_CASE, keepEnumsOfOneKind, splitEnumsWithTypeLists, warnOfCaseTwins } from "./enums.js";
export { mergeIntersections } from "./intersections.js";
export { ANTHROPIC_BUDGETS, anthropicCosts, checkAnthropicSize, checkOpenAiDepth, checkOpenAiSize } from "./limits.js";
export { dropImpossibleParts, spellEmptyArrays } from "./never.js";
export { closeObjects, refuseOpenRecords, requireAllAsNullable } from "./objects.js";
export { wrapRoot } from "./root.js";
export { ANTHROPIC, GEMINI, OPENAI, type Vendor } from "./vendors.js";
export { needsWrapper, WRAPPER_KEY } from "./wrapper.js";
