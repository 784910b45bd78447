// Takes a model and options, and gives a 2020-12 schema with its definitions and problems. It knows no dialect.
// Start at `document.ts`; `lower.ts` is the `switch` over the model.

export { defaultKey } from "./defaults.js";
export { DRAFT_2020_12, lowerAll, lowerDocument, lowerSet, type Root } from "./document.js";
export { keySchemas } from "./indexes.js";
export { concernedTypes, concerns, isDescriptive } from "./keywords.js";
export { fieldOf, hasDefault, isLeftOut, layoutsOf, type Field, type Layout } from "./layout.js";
export { whyNoJsonForm } from "./left-out.js";
export { lower, withElementTags } from "./lower.js";
export {
  createLowering,
  inside,
  propertyStep,
  report,
  type Lowering,
  type LoweringOptions,
  type Source,
  type TypePath,
} from "./lowering.js";
export { lowerLayout } from "./object.js";
export { isObjectKey, jsonTypes, leavesOf, wireModel, type Leaf } from "./resolve.js";
export { DEFINITIONS } from "./slots.js";
