// Takes a declaration, and finds and parses its doc comment.
// Gives the description, the tags with their values, and what is wrong with them.

export { declarationDoc, docOf, intrinsicRole, isTaggedPrivate, mergeDocs } from "./declarations.js";
export { NO_DOC, readComment } from "./doc.js";
export { functionDoc, type FunctionDoc, type Hints } from "./functions.js";
export { isJavaScript } from "./jsdoc.js";
export { docOfKeywords } from "./keywords.js";
export { checkerFor, commentSettings, PLAIN_SETTINGS } from "./settings.js";
export { OFF, tagNameOf } from "./tag-names.js";
export { VALUE_RULES } from "./tag-values.js";
