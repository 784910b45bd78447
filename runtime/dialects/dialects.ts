import type { Dialect } from "../options.js";
import type { Pass } from "./conversion.js";
import { reduceBranches } from "./kubernetes/branches.js";
import { dropDefaultsOfAliases, refusePrunedDefaults } from "./kubernetes/defaults.js";
import { spellEnums } from "./kubernetes/enums.js";
import { correctFractions } from "./kubernetes/fractions.js";
import { inlineReferences } from "./kubernetes/inline.js";
import { checkExtensionValues, dropRootTitle, dropUnknownKeywords, reviewFormats } from "./kubernetes/keywords.js";
import { spellSets } from "./kubernetes/lists.js";
import { translatePatterns } from "./kubernetes/patterns.js";
import { checkExtensionPlaces } from "./kubernetes/placement.js";
import { keepValidKeys, settleTypes, spellTypes } from "./kubernetes/types.js";
import { liftStructure } from "./kubernetes/unions.js";
import { checkParameterNames, checkValues, refuseRecursion } from "./models/checks.js";
import { describeUnsupported, spellOneOfAsAnyOf } from "./models/constraints.js";
import { mergeIntersections } from "./models/intersections.js";
import { checkAnthropicSize, checkOpenAiDepth, checkOpenAiSize } from "./models/limits.js";
import { dropImpossibleParts, spellEmptyArrays } from "./models/never.js";
import { closeObjects, refuseOpenRecords, requireAllAsNullable } from "./models/objects.js";
import { wrapRoot } from "./models/root.js";
import { ANTHROPIC, OPENAI, type Vendor } from "./models/vendors.js";
import { joinDependencies, spellDependenciesWithAnyOf, spellIfWithAnyOf } from "./passes/conditions.js";
import { dropContainsCounts, spellContainsWithNot } from "./passes/contains.js";
import {
  dropEmptyLists,
  dropLaterAnnotations,
  spellBooleansAsObjects,
  spellConstAsEnum,
  spellExclusiveBoundsAsFlags,
} from "./passes/draft-04.js";
import { flattenIdentifiers, settleDynamicRefs, spellIdWithoutDollar } from "./passes/identifiers.js";
import { dropPropertyNames, widenPatternProperties } from "./passes/keys.js";
import {
  checkComponentNames,
  dropForeignKeywords,
  dropUnicodePatterns,
  keepFirstExample,
  spellNullAsNullable,
} from "./passes/openapi.js";
import { keepWideningsWide } from "./passes/polarity.js";
import {
  defineRecursiveRoot,
  dropUnusedDefinitions,
  gatherDefinitions,
  isolateRefsInAllOf,
  isolateRefsInAnyOf,
  renameInnerDefinitions,
} from "./passes/refs.js";
import { giveArraysItems, spellTuplesWithItems, widenTuples } from "./passes/tuples.js";
import { refuseUnevaluatedAfterContains, replaceUnevaluated } from "./passes/unevaluated.js";

export interface DialectRow {
  /** How messages name it. */
  readonly label: string;
  /** Its `$schema`, if it has one. */
  readonly uri?: string;
  readonly definitionsPath: string;
  /** A function, so that a bundler sees no work at load time and can drop the table. */
  readonly passes: () => readonly Pass[];
}

const oneResource = (): Pass[] => [settleDynamicRefs, flattenIdentifiers];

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
      keepWideningsWide,
      ...draft04Syntax(),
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
    passes: () => [...modelSubset(ANTHROPIC), refuseRecursion, checkParameterNames, checkAnthropicSize],
  },
};
