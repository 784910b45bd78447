// Takes a model and options, and gives a 2020-12 schema with its definitions and problems. It knows no dialect.
// Start at `document.ts`; `lower.ts` is the `switch` over the model.

export { defaultKey } from "./defaults.js";
export { DRAFT_2020_12, lowerAll, lowerDocument, lowerSet, type Root } from "./document.js";
export { keySchemas } from "./indexes.js";
export { concernedTypes, concerns, isDescriptive } from "./keywords.js";
export { fieldOf, hasDefault, isLeftOut, layoutsOf, type Field, type Layout } from "./layout.js";
export { lower, withElementTags } from "./lower.js";
export { createLowering, type Lowering, type LoweringOptions, type Source } from "./lowering.js";
export { lowerLayout } from "./object.js";
export { report } from "./report.js";
export {
  holdsFile,
  innerModel,
  isObjectKey,
  jsonTypes,
  leavesOf,
  whyNoJsonForm,
  wireModel,
  type Leaf,
} from "./resolve.js";
export { DEFINITIONS } from "./slots.js";
export { inside, propertyStep, type TypePath } from "./type-path.js";
export { siteAt, type Made } from "./sites.js";
