// Small helpers for build time that belong to no stage: caches, spelling suggestions, versions, and the error for users.
// None needs Node, so the playground runs them in a browser.

export { cached, memo, memoIn, perContext } from "./memo.js";
export { paragraphs } from "./paragraphs.js";
export { closest, didYouMean } from "./suggest.js";
export { UserError, withoutStack } from "./user-error.js";
export { compareVersion } from "./versions.js";
