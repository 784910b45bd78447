import type { Options } from "./options.js";
import type { SchemaObject } from "./schema-object.js";

// The `~schemafor` properties never exist at run time. They are optional, so plain values stay assignable.

/**
 * A parameter that the build fills with the schema of `T`, at calls that have explicit type arguments and leave it out.
 * @schemafor transparent
 */
export type Derived<T, DerivedOptions extends Options = {}> = SchemaObject & {
  readonly "~schemafor.type"?: [T];
  readonly "~schemafor.options"?: [DerivedOptions];
};

/** What `With` may say: the keyword tags without their `@`, such as `minimum`, `"items.format"` or `"x-order"`. */
export interface Keywords {
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly integer?: boolean;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly title?: string;
  readonly description?: string;
  readonly [keyword: string]: unknown;
}

/**
 * `T` with schema keywords, for where a comment cannot go: `With<V[], { maxItems: 10 }>`.
 * @schemafor transparent
 */
export type With<T, K extends Keywords> = T extends null | undefined ? T : T & { readonly "~schemafor.with"?: K };

/**
 * A number without a fraction.
 * @schemafor transparent
 */
export type Integer = number & { readonly "~schemafor.with"?: { integer: true } };
