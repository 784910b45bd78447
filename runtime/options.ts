/** Compile-time constants, given at the call or as defaults in the `plugins` entry. */
export interface Options {
  /** `false` rejects keys that the type does not declare. Objects are open by default, as in TypeScript. */
  readonly additionalProperties?: boolean;
  /** `true` writes named types in place, so that only cycles keep a `$ref`. */
  readonly inline?: boolean;
  /** `false` leaves doc comments out, for smaller bundles. */
  readonly descriptions?: boolean;
}
