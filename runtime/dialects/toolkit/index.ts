// What every pass works with: the conversion in progress, its problems and references, and small edits of a schema.
// Nothing here belongs to one dialect.

export {
  eachSchema,
  eachSubschema,
  originOf,
  refuse,
  startConversion,
  warn,
  widen,
  type Conversion,
  type Pass,
} from "./conversion.js";
export {
  addUnique,
  define,
  holdsDefinitions,
  isRootReferenced,
  parseDefinitionsPath,
  placeDefinitions,
  replaceRoot,
} from "./definitions.js";
export { areDisjoint } from "./disjoint.js";
export {
  copySchema,
  demand,
  isAnything,
  isNever,
  linkTo,
  renameKeyword,
  splitOff,
  take,
  typesOf,
  unionOf,
} from "./edit.js";
export { edgesBy, explore, type Exploration } from "./graph.js";
export { findLinks } from "./links.js";
