// Takes a declaration, and finds and parses its doc comment.
// Gives the description, the tags with their values, and what is wrong with them.

export { declarationDoc, mergedDoc } from "./declarations.js";
export { docOf, docOfKeywords, intrinsicRole, NO_DOC, readComment } from "./doc.js";
export { VALUE_RULES } from "./tag-values.js";
