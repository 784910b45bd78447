// The passes for older drafts and OpenAPI.
// Each takes a conversion, and rewrites one feature that its dialect lacks.

export { joinDependencies, spellDependenciesWithAnyOf, spellIfWithAnyOf } from "./conditions.js";
export { dropContainsCounts, spellContainsWithNot } from "./contains.js";
export {
  dropEmptyLists,
  dropLaterAnnotations,
  spellBooleansAsObjects,
  spellConstAsEnum,
  spellExclusiveBoundsAsFlags,
} from "./draft-04.js";
export { flattenIdentifiers, resolveDynamicRefs, spellIdWithoutDollar } from "./identifiers.js";
export { dropPropertyNames, widenPatternProperties } from "./keys.js";
export {
  checkComponentNames,
  dropForeignKeywords,
  dropReadOnlyWithWriteOnly,
  dropUnicodePatterns,
  keepFirstExample,
  spellNullAsNullable,
  spellPatternsForEs5,
} from "./openapi.js";
export { keepWideningsWide } from "./polarity.js";
export {
  defineRecursiveRoot,
  dropUnusedDefinitions,
  gatherDefinitions,
  isolateRefsInAllOf,
  isolateRefsInAnyOf,
  renameInnerDefinitions,
} from "./refs.js";
export { giveArraysItems, spellTuplesWithItems, widenTuples } from "./tuples.js";
export { refuseUnevaluatedAfterContains, replaceUnevaluated } from "./unevaluated.js";
