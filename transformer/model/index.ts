// Plain data: the model of a type, its tags, and problems with their places.
// Reading and writing meet here, and neither knows the other.

export { CASES } from "./cases.js";
export { sameValue, withoutEmptyCycles } from "./cycles.js";
export { diagnosticOf, formatDiagnostic, messageOf, type Diagnostic } from "./diagnostics.js";
export { FORMATS, NUMBER_FORMATS, STRING_FORMATS } from "./formats.js";
export {
  A_FUNCTION,
  ANY,
  findTag,
  NEVER,
  NULL,
  problemModel,
  type AnnotatedModel,
  type BuiltinName,
  type Candidate,
  type Definition,
  type Definitions,
  type Doc,
  type ForeignConstraint,
  type Index,
  type LiteralModel,
  type Model,
  type ObjectModel,
  type ProblemModel,
  type Property,
  type Tag,
  type TupleModel,
} from "./model.js";
export { safeName } from "./names.js";
export { BASE64, escapePattern, NUMBER_KEY } from "./patterns.js";
export { CODES, error, isError, Refusal, warning, type Problem } from "./problem.js";
export { reachableModels } from "./reachable.js";
export { placeOf, startOf, type Site } from "./site.js";
export {
  CHECK_TAG,
  checkTag,
  concernsData,
  hidesData,
  isBinding,
  isInstalled,
  JSON_TYPES,
  KEYWORD_TAG,
  keywordRow,
  REMARKS_TAG,
  tagLabel,
  tagProblem,
  tagRow,
  TAGS,
  TYPE_REFERENCE,
  type ValueKind,
} from "./tags.js";
