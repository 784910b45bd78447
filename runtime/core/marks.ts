// Keywords that the build adds to the schemas inside a codec, and that no user sees.

/** The text of a `@message`. */
export const MESSAGE_MARK = "~message";
/** The keys that an object never has on the wire. */
export const SKIPS_MARK = "~skips";
/** Where the rest of a tuple begins. The `contentSchema` beside it has the rest as `items`, and what follows as `prefixItems`. */
export const TAIL_MARK = "~tail";
