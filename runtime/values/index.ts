// Takes a schema of any draft as plain JSON, and reads or edits it: pointers, keywords, merging, walking.
// It knows nothing of types.

export { get, insert, remove } from "./access.js";
export { declaredDialect, ignoresRefSiblings, type Draft } from "./drafts.js";
export { ensureObject } from "./ensure-object.js";
export { schemasEqual } from "./equal.js";
export { assertSchema, isSchema } from "./guards.js";
export { getProperty, isRequired, listProperties, schemaType } from "./introspect.js";
export { KEYWORDS, keywordsWhere, subschemaShape, type Keyword, type KeywordValue } from "./keywords.js";
export { mergeSchemas } from "./merge.js";
export { overlay } from "./overlay.js";
export { formatPointer, memberOf, parsePointer, pointer, valueAt } from "./pointer.js";
export { isLocalRef, isResource, resolveLocalRef, visitDocument } from "./refs.js";
export { Schema } from "./schema.js";
export { classifyPath, walkSubschemas, type Place } from "./subschemas.js";
export { transform } from "./transform.js";
export { draftOfUri, isNullable, upgrade } from "./upgrade.js";
export { isPattern, portablePattern } from "./patterns.js";
