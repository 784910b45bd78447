import type { Dialect } from "../core/index.js";
import { checkExtensionPlaces, checkExtensionValues, correctFractions, dropDefaultsOfAliases, dropRootTitle, dropUnknownKeywords, inlineReferences, keepValidKeys, liftStructure, reduceBranches, refusePrunedDefaults, reviewFormats, settleTypes, spellEnums, spellSets, spellTypes, translatePatterns } from "./kubernetes/index.js";
import { ANTHROPIC, checkAnthropicSize, checkOpenAiDepth, checkOpenAiSize, checkParameterNames, checkValues, closeObjects, describeUnsupported, dropImpossibleParts, GEMINI, keepEnumsOfOneKind, mergeIntersections, OPENAI, refuseOpenRecords, refuseRecursion, refuseRequiredCycles, requireAllAsNullable, spellEmptyArrays, spellOneOfAsAnyOf, splitEnumsWithTypeLists, warnOfCaseTwins, wrapRoot, type Vendor } from "./models/index.js";
import { checkComponentNames, defineRecursiveRoot, dropContainsCounts, dropEmptyLists, dropForeignKeywords, dropLaterAnnotations, dropPropertyNames, dropReadOnlyWithWriteOnly, dropUnicodePatterns, dropUnusedDefinitions, flattenIdentifiers, gatherDefinitions, giveArraysItems, isolateRefsInAllOf, isolateRefsInAnyOf, joinDependencies, keepFirstExample, keepWideningsWide, refuseUnevaluatedAfterContains, renameInnerDefinitions, replaceUnevaluated, resolveDynamicRefs, spellBooleansAsObjects, spellConstAsEnum, spellContainsWithNot, spellDependenciesWithAnyOf, spellExclusiveBoundsAsFlags, spellIdWithoutDollar, spellIfWithAnyOf, spellNullAsNullable, spellPatternsForEs5, spellTuplesWithItems, widenPatternProperties, widenTuples } from "./passes/index.js";
import type { Pass } from "./toolkit/index.js";

export interface DialectRow {
  /** How messages name it. */
  readonly label: string;
  /** Its `$schema`, if it has one. */
  readonly uri?: string;
  readonly definitionsPath: string;
  /** A function, so that a bundler sees no work at load time and can drop the table. */
  readonly passes: () => readonly Pass[];
}

const oneResource = (): Pass[] => [resolveDynamicRefs, flattenIdentifiers];

const draft07Keywords = (): Pass[] => [...oneResource(), replaceUnevaluated, dropContainsCounts, joinDependencies];

const draft04Keywords = (): Pass[] => [...draft07Keywords(), spellIfWithAnyOf, spellContainsWithNot, dropPropertyNames];

const draft04Syntax = (): Pass[] => [
  spellBooleansAsObjects,
  spellConstAsEnum,
  dropEmptyLists,
  spellExclusiveBoundsAsFlags,
];

const modelSubset = (vendor: Vendor): Pass[] => [
  ...oneResource(),
  wrapRoot,
  gatherDefinitions,
  dropUnusedDefinitions,
  widenTuples,
  spellEmptyArrays,
  spellBooleansAsObjects,
  (conversion) => describeUnsupported(conversion, vendor),
  dropUnusedDefinitions,
  refuseOpenRecords,
  spellOneOfAsAnyOf,
  mergeIntersections,
  dropImpossibleParts,
  dropUnusedDefinitions,
  closeObjects,
  giveArraysItems,
  checkValues,
];

export const DIALECTS: Readonly<Record<Dialect, DialectRow>> = {
  "draft-2020-12": {
    label: "Draft 2020-12",
    uri: "https://json-schema.org/draft/2020-12/schema",
    definitionsPath: "/$defs",
    passes: () => [],
  },
  "draft-2019-09": {
    label: "Draft 2019-09",
    uri: "https://json-schema.org/draft/2019-09/schema",
    definitionsPath: "/$defs",
    passes: () => [...oneResource(), refuseUnevaluatedAfterContains, spellTuplesWithItems],
  },
  "draft-07": {
    label: "Draft-07",
    uri: "http://json-schema.org/draft-07/schema#",
    definitionsPath: "/definitions",
    passes: () => [
      ...draft07Keywords(),
      keepWideningsWide,
      spellTuplesWithItems,
      renameInnerDefinitions,
      isolateRefsInAllOf,
    ],
  },
  "draft-04": {
    label: "Draft-04",
    uri: "http://json-schema.org/draft-04/schema#",
    definitionsPath: "/definitions",
    passes: () => [
      ...draft04Keywords(),
      keepWideningsWide,
      spellTuplesWithItems,
      ...draft04Syntax(),
      dropLaterAnnotations,
      renameInnerDefinitions,
      isolateRefsInAllOf,
      spellIdWithoutDollar,
    ],
  },
  "openapi-3.1": {
    label: "OpenAPI 3.1",
    definitionsPath: "/components/schemas",
    passes: () => [defineRecursiveRoot, checkComponentNames],
  },
  "openapi-3.0": {
    label: "OpenAPI 3.0",
    definitionsPath: "/components/schemas",
    passes: () => [
      ...draft04Keywords(),
      gatherDefinitions,
      spellDependenciesWithAnyOf,
      // Twice, or the next two would take a `not` whose subschema has been emptied for `never`.
      keepWideningsWide,
      widenTuples,
      widenPatternProperties,
      dropUnicodePatterns,
      spellPatternsForEs5,
      keepWideningsWide,
      ...draft04Syntax(),
      dropReadOnlyWithWriteOnly,
      spellNullAsNullable,
      giveArraysItems,
      keepFirstExample,
      dropForeignKeywords,
      isolateRefsInAllOf,
      defineRecursiveRoot,
      checkComponentNames,
    ],
  },
  kubernetes: {
    label: "Kubernetes",
    definitionsPath: "/$defs",
    passes: () => [
      ...draft04Keywords(),
      inlineReferences,
      spellDependenciesWithAnyOf,
      keepWideningsWide,
      widenTuples,
      widenPatternProperties,
      translatePatterns,
      reviewFormats,
      keepWideningsWide,
      spellBooleansAsObjects,
      spellConstAsEnum,
      dropEmptyLists,
      keepFirstExample,
      dropUnknownKeywords,
      checkExtensionValues,
      liftStructure,
      settleTypes,
      keepValidKeys,
      reduceBranches,
      spellEnums,
      spellTypes,
      spellSets,
      spellExclusiveBoundsAsFlags,
      correctFractions,
      dropDefaultsOfAliases,
      dropRootTitle,
      refusePrunedDefaults,
      checkExtensionPlaces,
    ],
  },
  openai: {
    label: "OpenAI",
    definitionsPath: "/$defs",
    passes: () => [...modelSubset(OPENAI), requireAllAsNullable, isolateRefsInAnyOf, checkOpenAiSize, checkOpenAiDepth],
  },
  anthropic: {
    label: "Anthropic",
    definitionsPath: "/$defs",
    passes: () => [...modelSubset(ANTHROPIC), refuseRecursion, checkParameterNames, checkAnthropicSize, warnOfCaseTwins, splitEnumsWithTypeLists],
  },
  gemini: {
    label: "Gemini",
    definitionsPath: "/$defs",
    passes: () => [
      ...oneResource(),
      replaceUnevaluated,
      wrapRoot,
      gatherDefinitions,
      dropUnusedDefinitions,
      widenPatternProperties,
      spellEmptyArrays,
      spellBooleansAsObjects,
      (conversion) => describeUnsupported(conversion, GEMINI),
      dropUnusedDefinitions,
      spellOneOfAsAnyOf,
      mergeIntersections,
      dropImpossibleParts,
      dropUnusedDefinitions,
      spellConstAsEnum,
      checkValues,
      keepEnumsOfOneKind,
      isolateRefsInAnyOf,
      refuseRequiredCycles,
    ],
  },
};
