// Keywords that the build adds to the schemas inside a codec, and that no user sees.

/** The text of a `@message`. */
export const MESSAGE_MARK = "~message";
/** The keys that an object never has on the wire. */
export const SKIPS_MARK = "~skips";
/** Where the rest of a tuple begins. The `contentSchema` beside it has the rest as `items`, and what follows as `prefixItems`. */
export const TAIL_MARK = "~tail";
/** The limits of a file, whose `type` is `File` or `Blob` in such a schema. */
export const MAX_SIZE_MARK = "~maxSize";
export const MEDIA_TYPES_MARK = "~contentMediaType";
