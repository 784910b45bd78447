// Follows a schema through a value when the program runs. It is slow and large, so generated code calls it only for what
// has no code of its own: unions whose members overlap, rare keywords, and the replies of models.

export { hasType, literalsOf, maxLengthOf, partsOf, taggingOf, variantsOf, type Tagging } from "./branches.js";
export { FORMAT_CHECKS, formatCheck, typeOfFormat } from "./formats.js";
export { generally, type General } from "./generally.js";
export { holds, issuesOf } from "./interpret.js";
export { blameForKind, kindsOffered } from "./meant.js";
export { messageFor } from "./messages.js";
export { forReplies, type ReplySettings } from "./replies.js";
export { coerced, reshaper } from "./reshape.js";
