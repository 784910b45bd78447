import type { LiteralValue, Node, Shape, Symbol, Type } from "../compiler/index.js";
import type { Doc } from "../model/index.js";

/**
 * How a type was written, with its type parameters filled in. The checker says what a type is; its form only adds
 * what the checker erases: aliases and their comments, source order, and `| null` without `strictNullChecks`.
 */
export type Form = (
  | { readonly kind: "unresolved"; readonly node: Node; readonly limit?: number }
  | { readonly kind: "keyword"; readonly shape: Shape | "boolean" }
  | { readonly kind: "literal"; readonly value: LiteralValue }
  | AliasForm
  | ReferenceForm
  | { readonly kind: "array"; readonly element: Form }
  | TupleForm
  | SyntaxForm
  | { readonly kind: "union" | "intersection"; readonly parts: readonly Form[] }
  /** Some of the members of some of the parts, as a conditional type leaves them. */
  | { readonly kind: "choice"; readonly parts: readonly Form[]; readonly without?: readonly Nullish[] }
  | { readonly kind: "documented"; readonly inner: Form; readonly doc: Doc; readonly node: Node }
  /** The key of a mapped type, while one of its properties is looked at. */
  | { readonly kind: "key"; readonly key: Key }
  | UnknownForm
) & {
  /** The node, if it mentions no type parameter, so that the checker can give its type. */
  readonly closed?: Node;
  readonly type?: Type;
};

export interface AliasForm {
  readonly kind: "alias";
  readonly symbol: Symbol;
  readonly declaration: Node;
  readonly args: readonly Form[];
  /** How many of them were written, if that is known. */
  readonly stated?: number;
  /** It is the next round of the recursive type that mentions it. */
  readonly recurs?: boolean;
}

/** An interface, class or enum. */
export interface ReferenceForm {
  readonly kind: "reference";
  readonly symbol: Symbol;
  readonly args: readonly Form[];
  readonly stated?: number;
  /** What `this` means in it, where it is a base or a part of an intersection. */
  readonly self?: Form;
}

/** A type whose way cannot be followed. */
export interface UnknownForm {
  readonly kind: "unknown";
  /** What was written on the way, and may belong to it. */
  readonly lost?: readonly Constraint[];
  /** It stands for work that was left undone, and so may be anything. */
  readonly isCut?: boolean;
}

/** What the checker erases though it decides which values are valid: a tagged alias or property, or a written `null`. */
export interface Constraint {
  readonly node: Node;
  /** The type that the tags are on, if it mentions no type parameter. */
  readonly written?: Node;
}

export type Nullish = "null" | "undefined";

export interface TupleForm {
  readonly kind: "tuple";
  readonly elements: readonly { readonly form: Form; readonly spread: boolean; readonly optional?: boolean }[];
}

/** A node that is looked into only on demand. `other` covers `keyof`, templates and all that is not followed. */
export interface SyntaxForm {
  readonly kind: "members" | "mapped" | "conditional" | "function" | "other";
  readonly node: Node;
  readonly scope: Scope;
}

/** A property by name, or an index signature by the shape of its key. */
export interface Key {
  readonly name?: string;
  readonly index?: Type | "number";
  /** Where the checker says that the property was declared. */
  readonly declarations: readonly Node[];
  /** The value takes the property's constraints along, because it does not end up as that property. */
  readonly carriesTags?: boolean;
  /** A union has a member for this key and for others, all written alike, as in `{ [K in keyof T]: … }[keyof T]`. */
  readonly isOneOfMany?: boolean;
  readonly renames?: readonly Rename[];
}

/** What the `as` of a mapped type has made of one key. */
export interface Rename {
  readonly node: Node;
  readonly from: string;
  readonly to: string;
}

export type Scope = ReadonlyMap<string, Form>;

export const UNKNOWN: Form = { kind: "unknown" };
export const NO_SCOPE: Scope = new Map();

/** In the scope of a branch that only may have been taken. No parameter has this name. */
export const GUESSED = "?";

export function bind(scope: Scope, name: string, form: Form): Scope {
  return new Map(scope).set(name, form);
}

export function oneOrMany(kind: "union" | "intersection" | "choice", parts: readonly Form[]): Form {
  if (parts.length === 0) return UNKNOWN;
  return parts.length === 1 && kind !== "choice" ? parts[0]! : { kind, parts };
}

/** How a property's or index signature's type was written. */
export interface Found {
  readonly value: Form;
  /** How an index signature's key was written. */
  readonly key?: Form;
  /** The member, unless a mapped type stands between it and the property. */
  readonly member?: Node;
}
