import { notTransformed, type Options } from "../core/index.js";
import type { Check, Codec, Conversion, Decoder, Messages, WireOf } from "./base/index.js";
import { legacyCodec, type Legacy } from "./legacy/index.js";
import * as support from "./support.js";

/** A library may ship what the build has compiled, so a change of its form needs a new number. */
export const FORMAT = 3;

interface Compiled {
  readonly version: typeof FORMAT;
  /** Code that imports its support itself takes no notice of the one that it is given. */
  link(given: typeof support, options: CodecOptions): unknown;
}

/**
 * A parameter that the build fills with the makings of a codec for `T`. Pass it to `codecFor<T>`.
 * @schemafor transparent
 */
export type DerivedCodec<T, DerivedOptions extends Options = {}> = { readonly version: number } & {
  readonly "~schemafor.type"?: [T];
  readonly "~schemafor.options"?: [DerivedOptions];
  readonly "~schemafor.codec"?: true;
};

/** @schemafor transparent */
type DerivedDecoder<T> = DerivedCodec<T> & { readonly "~schemafor.decoder"?: true };

/** Unlike the other options, these three need not be constants. */
export interface CodecOptions extends Options {
  /** Types of your own. */
  // oxlint-disable-next-line no-explicit-any -- each converts other types
  readonly conversions?: readonly Conversion<any, any>[];
  /** Rules of your own. */
  // oxlint-disable-next-line no-explicit-any -- each checks another type
  readonly checks?: readonly Check<any>[];
  readonly messages?: Messages;
}

/**
 * Validates, decodes and encodes values of `T`. The build supplies the last argument. `Wire` is only the type of
 * `encode`'s result and `standard`'s input; state it where tags or conversions change the JSON.
 * @schemafor withOptions
 */
export function codecFor<T, Wire = WireOf<T>>(
  options?: CodecOptions | DerivedCodec<T, Options>,
  derived?: DerivedCodec<T>,
): Codec<T, Wire> {
  return link("codecFor", options, derived) as Codec<T, Wire>;
}

/**
 * Only the reading half of a codec, with no schema, for a small bundle.
 * @schemafor withOptions
 */
export function decoderFor<T, Wire = WireOf<T>>(options?: CodecOptions, derived?: DerivedDecoder<T>): Decoder<T, Wire> {
  return link("decoderFor", options, derived) as Decoder<T, Wire>;
}

export function link(name: string, options: object = {}, derived: object | undefined): unknown {
  const compiled = (derived ?? options) as Compiled | Legacy | undefined;
  if (!compiled?.link) throw notTransformed(name);
  if (compiled.version > FORMAT) throw new Error("This codec was compiled by a later schemafor. Upgrade the package.");
  return compiled.version === FORMAT
    ? compiled.link(support, options)
    : legacyCodec(compiled, (options as CodecOptions).conversions);
}
