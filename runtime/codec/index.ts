// Takes what the build compiled for a type, and gives a codec: the methods, issues and helpers around that code.
// It ships in bundles, so it loads no package.

export { hasType, literalsOf, target, variantsOf } from "./branches.js";
export { canonical } from "./checks.js";
export type { Codec, Result } from "./codec.js";
export { codecFor, type DerivedCodec } from "./codec-for.js";
export type { Change, Compiled, Variant } from "./compiled.js";
export { learnFormats, type FormatPatterns } from "./formats.js";
export { holds, issuesOf, MAX_ISSUES } from "./interpret.js";
export { CodecError, MAX_DEPTH, messageFor, TOO_DEEP, type Issue } from "./issue.js";
export { SUPPORT } from "./support.js";
export { applyVariant } from "./variants.js";
