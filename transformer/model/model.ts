import type { Json, JsonSchema } from "../../runtime/core/index.js";
import type { Problem } from "./problem.js";
import type { Site } from "./site.js";

/** What a type means, as plain data. Anything that can recur sits behind a `ref`, so a model is a finite tree. */
export type Model = (
  | { readonly kind: "any" | "never" | "null" | "boolean" | "number" | "nonPrimitive" }
  | { readonly kind: "string"; readonly pattern?: string }
  | LiteralModel
  | BuiltinModel
  /** An upload, which only a form can hold. */
  | { readonly kind: "file"; readonly name: "File" | "Blob" }
  | { readonly kind: "array" | "set"; readonly element: Model }
  | TupleModel
  | { readonly kind: "map"; readonly key: Model; readonly value: Model }
  | ObjectModel
  | { readonly kind: "union" | "intersection"; readonly members: readonly Model[] }
  /** `warnings` hold for this mention alone, and leave the type its name and its place. */
  | { readonly kind: "ref"; readonly id: number; readonly warnings?: readonly Problem[] }
  | AnnotatedModel
  /** A hand-written schema, from `@schema` or `overrides`. */
  | { readonly kind: "schema"; readonly schema: JsonSchema; readonly types?: Tag["types"] }
  /** A value that is written as `inner` and cannot be read back: it has `toJSON()`, or its class extends a built-in. With the index of one of a codec's conversions, it can. */
  | { readonly kind: "toJSON"; readonly inner: Model; readonly conversion?: number; readonly isBuffer?: boolean }
  | ProblemModel
) & { readonly foreign?: readonly ForeignConstraint[] };

/** Reported only if a schema reaches it. After a warning, `inner` stands in. */
export interface ProblemModel {
  readonly kind: "problem";
  readonly problem: Problem;
  readonly inner: Model;
  /** What it is that has no JSON form, such as "A function", if that is the problem. */
  readonly formless?: string;
}

export const A_FUNCTION = "A function";

export interface LiteralModel {
  readonly kind: "literal";
  readonly value: string | number | boolean;
  /** The name of the enum member, so that `@default Mode.Fast` can be read. */
  readonly member?: string;
}

export type BuiltinName = "Date" | "URL" | "RegExp" | "bigint" | "Uint8Array" | "Buffer";

export interface BuiltinModel {
  readonly kind: "builtin";
  readonly name: BuiltinName;
  /** The digits of a bigint literal. */
  readonly literal?: string;
}

export interface TupleModel {
  readonly kind: "tuple";
  readonly leading: readonly Model[];
  /** How many of `leading` must be present. */
  readonly required: number;
  readonly rest?: Model;
  /** The elements after a rest. */
  readonly trailing: readonly Model[];
}

export interface ObjectModel {
  readonly kind: "object";
  readonly properties: readonly Property[];
  readonly indexes: readonly Index[];
  /** A member that is not data, such as a method. Parsed JSON can never be a value of such a type. */
  readonly behaviour?: string;
  /** What it lacks but a value may have: hidden properties of the type that it maps, and private ones beside an index. */
  readonly withheld?: readonly string[];
  /** The private and protected fields of its class, or of the class that it maps. */
  readonly privates?: readonly string[];
  /** Whether it has a `toJSON()` that gives a value of this same type. */
  readonly givesItself?: boolean;
}

export interface Property {
  readonly name: string;
  readonly optional: boolean;
  /** Whether it was declared as required, and `Partial` or its like has changed that. */
  readonly isMadeOptional?: boolean;
  /** Under `exactOptionalPropertyTypes`, it may be absent but not `undefined`. */
  readonly isExact?: boolean;
  /** The type, inside an `annotated` model if the property has a doc comment. */
  readonly model: Model;
  /** The tags of the property's own comment, where those that concern its key are found. */
  readonly tags: readonly Tag[];
  /** The `@renameAll` of the type that declared it. */
  readonly renameAll?: Tag;
  /** The name of the interface or class that declared it. */
  readonly declaredIn?: string;
  readonly foreign?: readonly ForeignConstraint[];
  readonly site?: Site;
}

export interface Index {
  readonly key: Model;
  readonly value: Model;
}

export interface AnnotatedModel {
  readonly kind: "annotated";
  readonly inner: Model;
  readonly doc: Doc;
  /** The type that `@with` names. */
  readonly replacement?: Model;
  /** The comment was written for another or a wider type, so a tag that does not fit is skipped. */
  readonly inherited?: boolean;
}

export interface Doc {
  readonly description?: string;
  readonly tags: readonly Tag[];
  readonly problems: readonly Problem[];
  /** What its `@inheritDoc` names; empty for the base. */
  readonly inherits?: string;
}

export interface Tag {
  /** The canonical name, without `@` or an `items.` prefix. */
  readonly name: string;
  readonly value: Json;
  /** For `@const`, whose meaning depends on the type: the value read as plain text. */
  readonly text?: string;
  /** For a `@default` or `@example` in a comment: its whole text, and the values that it may state, likeliest first. */
  readonly prose?: { readonly text: string; readonly candidates: readonly Candidate[] };
  /** The types that the schemas in its value refer to, by `$ref`. */
  readonly types?: ReadonlyMap<string, Model>;
  /** How many `items.` prefixes it has. */
  readonly depth: number;
  /** Copied from `AnnotatedModel.inherited` as the tag is passed down. */
  readonly inherited?: boolean;
  /** Though it is inherited, the type is the one that it was written for. */
  readonly isOnOwnType?: boolean;
  readonly site: Site;
}

/** One way to take a value from a tag's text. The type decides which holds. */
export interface Candidate {
  /** `code` is a value only if it names a member of the type, as `Mode.Fast` does. */
  readonly kind: "json" | "word" | "words" | "code";
  readonly value: Json;
  /** The value read as plain text. */
  readonly text: string;
  /** What is left for the description. */
  readonly remark?: string;
  /** Only the type shows where the value ends, as in `5 minutes`. */
  readonly isGuess?: boolean;
}

/** What another library's annotation says of a value, and the tag of ours that would say it. */
export interface ForeignConstraint {
  /** As it is written, such as `@Min` or `tags.Minimum`. */
  readonly name: string;
  readonly library: string;
  readonly tag?: string;
  readonly site?: Site;
}

/** A named type, or an unnamed one that might recur. */
export interface Definition {
  readonly name: string;
  /** `declared` types go to `$defs`, `instance`s of generics if they are worth a name, `anonymous` ones if they recur. */
  readonly naming: "declared" | "instance" | "anonymous";
  /** The name and place of the declaration, for `overrides` and messages. */
  readonly declared?: { readonly name: string; readonly site: Site };
  /** Read only for the options `names` and `expose`. `spelling` is as in `Page<User>`. */
  readonly written?: { readonly spelling: string; readonly isExported: boolean };
  /** Equal for objects made from one generic declaration with the same keys; too many in a row means no end. */
  readonly lineage?: string;
  readonly body: Model;
}

/** Gives the definition behind a `ref`, reading it on first use. */
export type Definitions = (id: number) => Definition;

export const ANY: Model = { kind: "any" };
export const NEVER: Model = { kind: "never" };
export const NULL: Model = { kind: "null" };

export function problemModel(problem: Problem, inner: Model = ANY): Model {
  return { kind: "problem", problem, inner };
}

export function findTag(tags: readonly Tag[], name: string): Tag | undefined {
  for (let i = 0; i < tags.length; i++) if (tags[i]!.name === name && tags[i]!.depth === 0) return tags[i];
  return undefined;
}
