import type { Json, JsonSchema } from "../core/index.js";
import { randomFrom } from "../sets/index.js";
import { drawValid, sourceOf, type Sampled } from "./source.js";

export interface SampleOptions {
  /** A whole number. The same seed gives the same value. The default is 1. */
  readonly seed?: number;
}

/** One valid value that is easy to read, made of the schema's examples and defaults where it has them. */
export function sample<T>(codec: Sampled<T>, options?: SampleOptions): T;
export function sample(schema: JsonSchema, options?: SampleOptions): Json;
export function sample(source: Sampled<unknown> | JsonSchema, { seed = 1 }: SampleOptions = {}): unknown {
  if (!Number.isSafeInteger(seed)) throw new TypeError(`The seed is ${seed}. Give a whole number.`);
  return drawValid(sourceOf(source), randomFrom(seed), true).value;
}
