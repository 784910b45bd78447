import { membersOf, propertyNamed, shapeOf, type Checker, type Type } from "../compiler/index.js";
import { checkTag, type Definition, type Model, type Site } from "../model/index.js";
import type { ConvertedType } from "./conversions.js";

/** What options add to the reading of its type. */
export interface Additions {
  readonly conversions: readonly ConvertedType[];
  readonly checks: readonly CheckedType[];
  readonly readsFiles: boolean;
  /** Whether a property keeps its functions and other values that are no JSON. */
  readonly keepsNonJson: boolean;
  readonly readsSpellings: boolean;
}

/** A type that the user checks in code. */
export interface CheckedType {
  readonly type: Type;
  /** Its declaration, if it has a name and no arguments. The check is then followed as a tag of that is. */
  readonly declaration?: { readonly file: string; readonly pos: number };
  /** Whether the checker's type is enough to know it by, which the `string` behind an alias is not. */
  readonly isKnownByType: boolean;
  readonly site: Site;
  /** Whether the call itself lists it, so that it is a mistake if it checks nothing. */
  readonly isInCall: boolean;
}

/** The definition of some types, with the tags of the checks that are for just those. */
export function withChecks(
  checker: Checker,
  checks: readonly CheckedType[],
  types: readonly Type[],
  definition: Definition,
): Definition {
  const tags = checks.flatMap(({ type, isKnownByType, site }, i) => {
    const members = isKnownByType ? membersOf(checker, type) : [];
    return members.length === types.length && members.every((one) => types.includes(one)) ? checkTag(i, site) : [];
  });
  const { body } = definition;
  if (tags.length === 0) return definition;
  const tagged: Model =
    body.kind === "annotated"
      ? { ...body, doc: { ...body.doc, tags: [...body.doc.tags, ...tags] } }
      : { kind: "annotated", inner: body, doc: { tags, problems: [] } };
  return { ...definition, body: tagged };
}

/** Browsers, Node, Bun and others each declare these themselves. */
export function fileModelOf(checker: Checker, type: Type): Model | undefined {
  const name = shapeOf(checker, type) === "object" ? checker.symbolOf(type)?.name : undefined;
  const isFile =
    (name === "File" || name === "Blob") && ["arrayBuffer", "size"].every((key) => propertyNamed(checker, type, key));
  return isFile ? { kind: "file", name } : undefined;
}

export const FILE_HINT = 'For an upload, give the codec `coerce: "form"`';
