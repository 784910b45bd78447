// Takes what the build compiled for a type, and gives a codec. It ships in bundles, so it loads no package.

export { useOwnChecks } from "./ajv-checks.js";
export { codecFor, decoderFor, FORMAT, link, type CodecOptions, type DerivedCodec } from "./codec-for.js";
export * as SUPPORT from "./support.js";
