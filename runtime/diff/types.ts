import type { Json } from "../core/index.js";

export interface CompatibilityOptions {
  /** Compares all values. By default, a writer is taken to write only the keys that its schema declares. */
  readonly strict?: boolean;
  /** How to read a schema that has no `$schema`. The default is 2020-12, with the older spellings too. */
  readonly dialect?: "openapi-3.0" | "kubernetes";
}

/** Something to say about one place in a value. */
export interface Remark {
  /** Such as `lines[].count` or `labels.*`. It is empty for the whole value. */
  readonly path: string;
  readonly message: string;
}

export interface Break extends Remark {
  /** A whole value that the writer's schema accepts, and that the reader's refuses at this place. */
  readonly example: Json;
}

export type Unknown = Remark;
export type Change = Remark;

export interface Direction {
  /** "yes" is proved, and "no" is shown by an example that a validator has confirmed. */
  readonly verdict: "yes" | "no" | "unknown";
  /** The smallest of the breaks' examples. */
  readonly example?: Json;
  readonly breaks: readonly Break[];
  /** The places that could not be decided, and why. A "no" may have some too. */
  readonly unknowns: readonly Unknown[];
}

/** Each part is worked out when it is first read. */
export interface Compatibility {
  /** Whether the new schema accepts all that the old one did. */
  readonly backward: Direction;
  /** Whether the old schema accepts all that the new one does. */
  readonly forward: Direction;
  /** What differs, in plain words, whether or not it breaks anything. */
  readonly changes: readonly Change[];
}
