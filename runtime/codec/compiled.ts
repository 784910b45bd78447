import type { Json, SchemaObject } from "../core/index.js";
import type { FormatPatterns } from "./formats.js";
import type { SUPPORT } from "./support.js";

/** Sets the value at a path, or without one removes it. */
export type Change = readonly [path: readonly string[], value?: Json];

/** A schema as its differences from the codec's base schema; or why there is none. */
export type Variant = readonly [changes: readonly Change[], definitionsPath?: string] | string;

type Step<Result> = (value: unknown, depth: number) => Result;

/** What the build passes to `codecFor`. A library may ship it compiled, so a change of its form needs a new `version`. */
export interface Compiled {
  readonly version: 1;
  /** What may be read, in 2020-12. */
  readonly base: SchemaObject;
  /** By contract and dialect, such as `serialize draft-07`. `own` is the one that the options ask for. */
  readonly variants: Readonly<Record<string, Variant>>;
  readonly formats: FormatPatterns;
  /** With a model dialect: what it did to the schema, and so to the model's reply. */
  readonly model?: { readonly wrapper?: string; readonly nulls: boolean };
  link(support: typeof SUPPORT): {
    readonly canRead: Step<boolean>;
    readonly canWrite: Step<boolean>;
    readonly is: Step<boolean>;
    /** Absent where the wire form is the type itself. */
    readonly decode?: Step<unknown>;
    readonly encode?: Step<unknown>;
  };
}
