import { membersOf, propertyNamed, shapeOf, sourceOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { formKey, unwrap, type Form, type FormChecker } from "../forms/index.js";
import { checkTag, type Definition, type Model, type Site, type Tag } from "../model/index.js";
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
  readonly form: (checker: FormChecker) => Form;
  /** Its declaration, if it has a name and no arguments. The check is then followed as a tag of that is. */
  readonly declaration?: { readonly file: string; readonly pos: number };
  /** The declaration that it is an instance of. */
  readonly generic?: CheckedType["declaration"];
  /** Whether the checker's type is enough to know it by, which the `string` behind an alias is not. */
  readonly isKnownByType: boolean;
  readonly site: Site;
  /** Whether the call itself lists it, so that it is a mistake if it checks nothing. */
  readonly isInCall: boolean;
}

/** The definition of some types, with the tags of the checks that are for just those. */
export function withChecks(
  checker: FormChecker,
  checks: readonly CheckedType[],
  { types, form }: { readonly types: readonly Type[]; readonly form: Form },
  definition: Definition,
): Definition {
  const tags = checks.flatMap((check, i) => {
    if (!check.isKnownByType) return [];
    const members = membersOf(checker, check.type);
    if (members.length !== types.length) return [];
    // To the checker, `type Users = Page<User>` is another type than `Page<User>`.
    const isSame =
      members.every((one) => types.includes(one)) ||
      ([form, unwrap(checker, form)].some((one) => one && isWrittenAs(checker, one, check)) &&
        types.every((one) => checker.isAssignable(one, check.type)));
    return isSame ? checkTag(i, check.site) : [];
  });
  const { body } = definition;
  if (tags.length === 0) return definition;
  const tagged: Model =
    body.kind === "annotated"
      ? { ...body, doc: { ...body.doc, tags: [...body.doc.tags, ...tags] } }
      : { kind: "annotated", inner: body, doc: { tags, problems: [] } };
  return { ...definition, body: tagged };
}

function isWrittenAs(checker: FormChecker, form: Form, check: CheckedType): boolean {
  const isFollowed = /^(?:alias|reference|array|tuple)$/.test(form.kind);
  return isFollowed && formKey(checker, form) === formKey(checker, check.form(checker));
}

/** The tags of the checks that are for some instance of a generic declaration. */
export function instanceChecks(checks: readonly CheckedType[], declaration: Node): Tag[] {
  return checks.flatMap(({ generic, site }, i) =>
    generic?.pos === declaration.pos && generic.file === sourceOf(declaration).file ? checkTag(i, site) : [],
  );
}

/** Browsers, Node, Bun and others each declare these themselves. */
export function fileModelOf(checker: Checker, type: Type): Model | undefined {
  const name = shapeOf(checker, type) === "object" ? checker.symbolOf(type)?.name : undefined;
  const isFile =
    (name === "File" || name === "Blob") && ["arrayBuffer", "size"].every((key) => propertyNamed(checker, type, key));
  return isFile ? { kind: "file", name } : undefined;
}

export const FILE_HINT = 'For an upload, give the codec `coerce: "form"`';
