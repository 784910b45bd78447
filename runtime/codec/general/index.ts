// Follows a schema through a value when the program runs. It is slow and large, so generated code calls it only for what
// has no code of its own: unions whose members overlap, rare keywords, and the replies of models.

export { hasType, literalsOf, maxLengthOf, partsOf, taggingOf, variantsOf, type Tagging } from "./branches.js";
export { FORMAT_CHECKS, formatCheck, typeOfFormat } from "./formats.js";
export { generally, type General } from "./generally.js";
export { holds, issuesOf } from "./interpret.js";
export { itemsOf, tailOf } from "./items.js";
export { blameForKind, kindsOffered, typesOffered } from "./meant.js";
export {
  agreeOnHeaders,
  mendsFor,
  openingMends,
  tidiesAnything,
  tidyingMends,
  typesOf,
  unpackingMends,
  type Coercion,
  type Mend,
} from "./mends.js";
export { blameFor, messageFor, NO_ZONE, type Blame } from "./messages.js";
export { forReplies, type ReplySettings } from "./replies.js";
export { coercer } from "./reshape.js";
