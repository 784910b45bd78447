import { arbitraryWith } from "./arbitrary.js";

export { NoValueError } from "./empty.js";
export { sample, type SampleOptions } from "./sample.js";

// A module cannot load another when a function is called, and `sample` must work without this one.
const load = await import("fast-check").then(
  (loaded) => () => loaded,
  (failure: unknown) => () => {
    throw failure;
  },
);

/** A fast-check arbitrary of valid values that shrink: decoded ones for a codec, and JSON for a schema. */
export const arbitrary = arbitraryWith(load);
