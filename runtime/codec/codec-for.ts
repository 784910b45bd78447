import { notTransformed, type Options } from "../core/index.js";
import { createCodec, type Codec } from "./codec.js";
import type { Compiled } from "./compiled.js";

/**
 * A parameter that the build fills with the makings of a codec for `T`. Pass it to `codecFor<T>`.
 * @schemafor transparent
 */
export type DerivedCodec<T, DerivedOptions extends Options = {}> = { readonly version: number } & {
  readonly "~schemafor.type"?: [T];
  readonly "~schemafor.options"?: [DerivedOptions];
  readonly "~schemafor.codec"?: true;
};

/**
 * Validates, decodes and encodes values of `T`. The build supplies the last argument.
 * @schemafor withOptions
 */
export function codecFor<T>(options?: Options | DerivedCodec<T, Options>, derived?: DerivedCodec<T>): Codec<T> {
  const compiled = (derived ?? options) as Partial<Compiled> | undefined;
  if (!compiled?.link) throw notTransformed("codecFor");
  if (compiled.version !== 1) throw new Error("This codec was compiled by a later schemafor. Upgrade the package.");
  return createCodec(compiled as Compiled);
}
