import type { JsonSchema } from "./schema-object.js";

// prettier-ignore
export const DIALECT_NAMES = [
  "draft-2020-12", "draft-2019-09", "draft-07", "draft-04", "openapi-3.1",
  "openapi-3.0", "kubernetes", "openai", "anthropic", "gemini",
] as const;

export type Dialect = (typeof DIALECT_NAMES)[number];

/** Compile-time constants, given at the call or as defaults in the `plugins` entry. */
export interface Options {
  /** The default is `draft-2020-12`. */
  readonly dialect?: Dialect;
  /** Whether the schema describes what may be read (the default) or what is written. */
  readonly contract?: "deserialize" | "serialize";
  /** `false` rejects keys that the type does not declare. Objects are open by default, as in TypeScript. */
  readonly additionalProperties?: boolean;
  /** `true` writes named types in place, so that only cycles keep a `$ref`. */
  readonly inline?: boolean;
  /** Where definitions go, as a JSON pointer. The default is the dialect's own, such as `/$defs`. */
  readonly definitionsPath?: string;
  /** `false` leaves doc comments out, for smaller bundles. `"editor"` adds what editors show for a configuration file. */
  readonly descriptions?: boolean | "editor";
  /** Your own tags: `true` copies one as a keyword, and a name reads it as that tag of schemafor's. `"off"` makes a tag prose. */
  readonly tags?: { readonly [tag: string]: true | string };
  /** `true` writes a subschema that repeats only once, under a name such as `_0`. For the `draft-…` dialects. */
  readonly compact?: boolean;
  /** `true` makes the root a `$ref` to its definition. */
  readonly topRef?: boolean;
  /** `"typescript"` names a definition as ts-json-schema-generator does: `Page<User>`, and not `Page_User`. */
  readonly names?: "plain" | "typescript";
  /** With `"exported"`, every exported type gets a definition, and no other does unless it is recursive. `"all"` takes every named type. */
  readonly expose?: "named" | "exported" | "all";
  /** Keywords to merge into the root, in the dialect that is written. */
  readonly extendRoot?: { readonly [keyword: string]: unknown };
  /** `"accept"` describes values of JavaScript: a function, a `RegExp` and others that JSON cannot hold. */
  readonly notJson?: "omit" | "accept";
  /** With `"integer"`, a `number` is an integer unless its tags say otherwise. */
  readonly numbers?: "number" | "integer";
  /** `true` sorts properties and keywords. */
  readonly sortKeys?: boolean;
  /** The codes of warnings to leave out, such as `"SF1001"`. */
  readonly silence?: readonly `SF${number}`[];
  /** `true` makes an error of each warning. */
  readonly failOnWarning?: boolean;
  /** For codecs: `"strip"` drops the keys that the type does not declare, reading and writing. The default is `"keep"`. */
  readonly unknownKeys?: "keep" | "strip";
  /**
   * For codecs: reads text as the number, boolean or null that the type wants, and a single value as an array. `"form"`
   * also reads what browsers send, files included, and `"env"` what environment variables hold.
   */
  readonly coerce?: boolean | "form" | "env";
  /** `false` ignores every `@default`, as a PATCH needs: nothing is filled in, and a key is as required as its type says. */
  readonly defaults?: boolean;
  /** For codecs: of union members that look the same on the wire, `"first"` takes the first that decodes. */
  readonly ambiguous?: "error" | "first";
  /** Schemas for types that you do not own, keyed by package and name: `"decimal.js#Decimal"`. */
  readonly overrides?: { readonly [type: `${string}#${string}`]: JsonSchema | { readonly [keyword: string]: unknown } };
}
