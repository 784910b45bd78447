import { notTransformed, type Options } from "../core/index.js";
import { createCodec } from "./codec.js";
import type { Compiled } from "./compiled.js";
import type { Conversion } from "./conversion.js";
import type { Codec, WireOf } from "./types.js";

/**
 * A parameter that the build fills with the makings of a codec for `T`. Pass it to `codecFor<T>`.
 * @schemafor transparent
 */
export type DerivedCodec<T, DerivedOptions extends Options = {}> = { readonly version: number } & {
  readonly "~schemafor.type"?: [T];
  readonly "~schemafor.options"?: [DerivedOptions];
  readonly "~schemafor.codec"?: true;
};

export interface CodecOptions extends Options {
  /** Types of your own. It is the one option that need not be a constant. */
  // oxlint-disable-next-line no-explicit-any -- each converts other types
  readonly conversions?: readonly Conversion<any, any>[];
}

/**
 * Validates, decodes and encodes values of `T`. The build supplies the last argument. `Wire` is only the type of
 * `standard`'s input; state it where tags rename keys or make them optional.
 * @schemafor withOptions
 */
export function codecFor<T, Wire = WireOf<T>>(
  options?: CodecOptions | DerivedCodec<T, Options>,
  derived?: DerivedCodec<T>,
): Codec<T, Wire> {
  const compiled = (derived ?? options) as Compiled | undefined;
  if (!compiled?.link) throw notTransformed("codecFor");
  if (compiled.version > 2) throw new Error("This codec was compiled by a later schemafor. Upgrade the package.");
  return createCodec(compiled, (options as CodecOptions | undefined)?.conversions ?? []);
}
