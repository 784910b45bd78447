import type { Json, SchemaObject } from "../core/index.js";
import type { SUPPORT } from "./support.js";

/** Sets the value at a path, or without one removes it. */
export type Change = readonly [path: readonly string[], value?: Json];

/** A schema as its differences from the codec's base schema; or why there is none. */
export type Variant = readonly [changes: readonly Change[], definitionsPath?: string] | string;

type Step<Result> = (value: unknown, depth: number) => Result;

export interface Schemas {
  /** What may be read, in 2020-12. */
  readonly base: SchemaObject;
  /**
   * By purpose and dialect, such as `serialize draft-07`. `own` is the one that the options ask for. A purpose is a
   * contract, or `declared` for the keys as the type has them. The dialect `marked` is 2020-12 with marks.
   */
  readonly variants: Readonly<Record<string, Variant>>;
}

interface Common {
  /** With a model dialect: what it did to the schema, and so to the model's reply. */
  readonly model?: { readonly wrapper?: string; readonly nulls: boolean; readonly anyCase?: boolean };
  /** Whether `canRead` and `is` need no session. */
  readonly isBare?: boolean;
  readonly strips?: boolean;
  readonly coerces?: boolean;
  /** Whether a member of a union may pass on a key that another skips. */
  readonly hides?: boolean;
  /** The patterns of the formats that it uses and the runtime lacks. */
  readonly formatPatterns?: Readonly<Record<string, string>>;
  link(support: typeof SUPPORT): {
    readonly canRead: Step<boolean>;
    readonly canWrite: Step<boolean>;
    readonly is: Step<boolean>;
    /** Absent where the wire form is the type itself. */
    readonly decode?: Step<unknown>;
    readonly encode?: Step<unknown>;
  };
}

/** What the build passes to `codecFor`. A library may ship it compiled, so a change of its form needs a new `version`. */
export type Compiled = Common & (({ readonly version: 1 } & Schemas) | { readonly version: 2; schemas(): Schemas });
