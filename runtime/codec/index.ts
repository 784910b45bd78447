// Takes what the build compiled for a type, and gives a codec: the methods, issues and helpers around that code.
// It ships in bundles, so it loads no package.

export { useOwnChecks } from "./ajv-checks.js";
export { hasType, literalsOf, target, variantsOf } from "./branches.js";
export { canonical, keysOf } from "./checks.js";
export { codecFor, type CodecOptions, type DerivedCodec } from "./codec-for.js";
export { isCodec, remade } from "./codec.js";
export type { Change, Compiled, Schemas, Variant } from "./compiled.js";
export { conversion, type Conversion } from "./conversion.js";
export { defineInternationalFormats, internationalPatterns } from "./international.js";
export { holds, issuesOf, MAX_ISSUES } from "./interpret.js";
export { CodecError, Fault, MAX_DEPTH, messageFor, TOO_DEEP, type Issue } from "./issue.js";
export { matcherOf } from "./patterns.js";
export { entryOf, inSession } from "./session.js";
export { SUPPORT } from "./support.js";
export type { Codec, Result, WireOf } from "./types.js";
export { applyVariant } from "./variants.js";
