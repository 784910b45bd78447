// The entry point `schemafor/testing` for `require`; `module.ts` is that for `import`. Takes a codec or a schema, and gives
// valid values. Only `arbitrary` needs fast-check.

import { arbitraryWith } from "./arbitrary.js";

export { NoValueError } from "./empty.js";
export { sample, type SampleOptions } from "./sample.js";

/** A fast-check arbitrary of valid values that shrink: decoded ones for a codec, and JSON for a schema. */
export const arbitrary = arbitraryWith(() => require("fast-check"));
