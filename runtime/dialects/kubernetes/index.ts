// The passes that make a structural schema, which is what a CRD must have.
// Each takes a conversion. Also gives the names of the `x-kubernetes-` keywords, and helpers for CEL rules.

export { reduceBranches } from "./branches.js";
export { dropDefaultsOfAliases, refusePrunedDefaults } from "./defaults.js";
export { spellEnums } from "./enums.js";
export { correctFractions } from "./fractions.js";
export { inlineReferences } from "./inline.js";
export { reviewFormats } from "./formats.js";
export { checkExtensionValues, dropRootTitle, dropUnknownKeywords } from "./keywords.js";
export { spellSets } from "./lists.js";
export { translatePatterns } from "./patterns.js";
export { avoidOverflow } from "./overflow.js";
export { checkExtensionPlaces } from "./placement.js";
export { celName, leadsToField, ruleFault } from "./rules.js";
export { keepValidKeys, settleTypes, spellTypes } from "./types.js";
export { liftStructure } from "./unions.js";
export { itemsOf, mapValuesOf, nodesOf, propertiesOf } from "./nodes.js";
export {
  LIST_MAP_KEYS,
  LIST_TYPE,
  MAP_TYPE,
  QUANTITY_PATTERN,
  EMBEDDED,
  INT_OR_STRING,
  RULES,
  type Rule,
} from "./vocabulary.js";
