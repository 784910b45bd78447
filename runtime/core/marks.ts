// Keywords that the build adds to the schemas inside a codec, and that no user sees.

/** The text of a `@message`. */
export const MESSAGE_MARK = "~message";
/** The keys that an object never has on the wire. */
export const SKIPS_MARK = "~skips";
