import { membersOf, primitiveOf, shapeOf, siteOf, textOf, type Checker, type Type } from "../compiler/index.js";
import {
  cutFrom,
  deeper,
  fits,
  fittingMembers,
  formKey,
  isPrivateUtility,
  isUtility,
  isWritten,
  literalsOf,
  mappedSource,
  sortMembers,
  typeOfForm,
  unwrap,
  type AliasForm,
  type Constraint,
  type Form,
} from "../forms/index.js";
import { error, NULL, problemModel, type Doc, type Model } from "../model/index.js";
import { aliasDoc, defineAlias, isTransparent } from "./alias.js";
import { bindingPart, withDoc } from "./annotate.js";
import { claimChoice } from "./choice.js";
import { readEnum } from "./enums.js";
import { readIntersections } from "./intersection.js";
import { readMember } from "./member.js";
import type { Reader } from "./reader.js";
import { readUnwritten, unionOf } from "./union.js";

/** Whether a form is known to be all of the members, to be some of them, or only may be. */
export type Certainty = "whole" | "part" | "maybe";

export interface Claim {
  readonly model: Model;
  /** Empty for what the checker has erased: a literal beside its primitive, or `null` without `strictNullChecks`. */
  readonly members: readonly Type[];
}

export interface Search {
  readonly reader: Reader;
  readonly members: readonly Type[];
  readonly present: ReadonlySet<Type>;
  /** The alias whose body is being read. */
  readonly within: AliasForm | undefined;
  readonly met: {
    /** How many forms are not worked out. */
    cuts: number;
    /** What the forms that cannot be followed may have held. */
    readonly lost: Constraint[];
    /** The forms that have claimed something. */
    readonly claiming: Form[];
  };
}

export function claim(search: Search, form: Form, certainty: Certainty): Claim | undefined {
  const claimed = claimByKind(search, form, certainty);
  const isWayOnly =
    form.kind === "union" ||
    form.kind === "choice" ||
    form.kind === "conditional" ||
    (form.kind === "alias" && isUtility(search.reader.checker, form.declaration));
  if (claimed && !isWayOnly) search.met.claiming.push(form);
  return claimed;
}

function claimByKind(search: Search, form: Form, certainty: Certainty): Claim | undefined {
  const { reader, members } = search;
  const { checker } = reader;

  switch (form.kind) {
    case "unresolved": {
      if (form.limit) {
        const message = `More than ${form.limit} types are written inside each other. Name some of them.`;
        return { model: problemModel(error("too-large", message, siteOf(form.node))), members };
      }
      const message = `${textOf(form.node)} cannot be resolved. Mend its import or declaration, or install its package.`;
      return { model: problemModel(error("unresolved-type", message, siteOf(form.node))), members };
    }
    case "alias":
      return claimAlias(search, form, certainty);
    case "conditional":
      return claimInside(search, form, certainty);
    case "documented": {
      const inner = claim(search, form.inner, certainty);
      return inner && { ...inner, model: withDoc(reader, inner.model, form.doc, form.node, certainty === "maybe") };
    }
    case "union": {
      const each = certainty === "maybe" ? "maybe" : form.parts.length === 1 ? certainty : "part";
      return joinClaims(form.parts.map((part) => claim(search, part, each)).filter((one) => one !== undefined));
    }
    case "choice":
      return claimChoice(search, form, (part) => claim(search, part, "maybe"));
    case "intersection": {
      const erased =
        !checker.strictNullChecks && isWritten(checker, form, "null") ? [{ model: NULL, members: [] }] : [];
      return joinClaims([...readIntersections(reader, matching(search, form, certainty), form), ...erased]);
    }
    case "keyword":
      if (form.shape === "null" && !checker.strictNullChecks) {
        return { model: NULL, members: members.filter((member) => shapeOf(checker, member) === "null") };
      }
      return claimLeaf(search, form, certainty);
    case "mapped": {
      // A mapped type passes primitives through.
      const source = members.some((member) => shapeOf(checker, member) !== "object") && mappedSource(checker, form);
      const primitives = members.filter((member) => !["object", "array", "tuple"].includes(shapeOf(checker, member)));
      const passed = source && claim({ ...search, members: primitives, present: new Set(primitives) }, source, "maybe");
      return joinClaims([claimLeaf(search, form, certainty) ?? [], passed || []].flat());
    }
    default:
      if (form.kind === "unknown" && form.isCut) search.met.cuts++;
      if (form.kind === "unknown") search.met.lost.push(...(form.lost ?? []));
      return claimLeaf(search, form, certainty);
  }
}

/** Claims by an alias's body, or a conditional type's branches. */
function claimInside(search: Search, form: Form, certainty: Certainty): Claim | undefined {
  const { checker } = search.reader;
  const result = deeper(checker, () => ({ claimed: claim(search, unwrap(checker, form)!, certainty) }));
  return result ? result.claimed : claim(search, cutFrom(checker, form), certainty);
}

function claimAlias(search: Search, alias: AliasForm, certainty: Certainty): Claim | undefined {
  const { reader, members, present } = search;
  const { checker } = reader;
  const withTags = (inner: Claim | undefined, doc: Doc): Claim | undefined =>
    inner && { ...inner, model: withDoc(reader, inner.model, doc, alias.declaration, true) };
  // Only a branch that was not taken can lead from an alias straight back to it.
  if (search.within && formKey(checker, search.within) === formKey(checker, alias) && search.within !== alias)
    return undefined;
  // A helper is defined only to be read once, however many properties have it.
  const isHelper = isPrivateUtility(checker, alias.declaration) && !alias.recurs;
  if (isHelper && certainty === "whole") return { model: defineAlias(reader, members, alias), members };
  if (isTransparent(checker, alias)) {
    // `Uppercase<…>` and its like have no body to follow.
    const isIntrinsic = unwrap(checker, alias)!.kind === "other";
    const inner = isIntrinsic ? claimLeaf(search, alias, certainty) : claimInside(search, alias, certainty);
    return withTags(inner, aliasDoc(checker, alias.declaration));
  }
  const isGeneric = alias.args.length > 0;
  if (isGeneric && certainty === "whole") return { model: defineAlias(reader, members, alias), members };

  const type = typeOfForm(checker, alias);
  const own = type ? membersOf(checker, type) : [];
  if (own.length > 0 && own.every((member) => present.has(member) || isErased(search, member))) {
    return { model: defineAlias(reader, own, alias), members: own.filter((member) => present.has(member)) };
  }
  const inner = claimInside(search, alias, type || certainty === "maybe" ? "maybe" : "part");
  if (!inner) return undefined;
  if (!type && inner.members.length > 0) return { ...inner, model: defineAlias(reader, inner.members, alias) };
  // Only some of the alias is left, so its constraints hold, but not its name or its description.
  return withTags(inner, bindingPart(aliasDoc(checker, alias.declaration)));
}

function claimLeaf(search: Search, form: Form, certainty: Certainty): Claim | undefined {
  const { reader, present } = search;
  const { checker } = reader;
  let found = matching(search, form, certainty);
  if (found.length === 0 && mayBeErased(checker, form) && certainty !== "whole") {
    const type = typeOfForm(checker, form);
    found = type ? membersOf(checker, type).filter((member) => isErased(search, member)) : [];
  }
  if (found.length === 0) return undefined;

  const members = found.filter((member) => present.has(member));
  if (form.kind === "reference" && form.symbol.flags & checker.flags.symbol.Enum) {
    const isWhole = found.length === membersOf(checker, checker.declaredType(form.symbol)).length;
    if (isWhole) return { model: readEnum(reader, form.symbol), members };
  }
  if (isOpaque(form)) return { model: readUnwritten(reader, found, form, search.within), members };
  return { model: unionOf(sortMembers(checker, found).map((member) => readMember(reader, member, form))), members };
}

/** The members that a form with no parts of its own stands for. */
function matching(
  { reader: { checker }, members, present }: Search,
  form: Form,
  certainty: Certainty,
): readonly Type[] {
  if (form.kind === "keyword" || form.kind === "literal") return fittingMembers(checker, members, form);
  if (!isOpaque(form)) {
    const candidates = fittingMembers(checker, members, form);
    if (certainty !== "maybe" && candidates.length === 1) return candidates;
    if (certainty === "whole" && form.kind === "intersection") return members;
    const type = typeOfForm(checker, form);
    if (!type) return candidates.filter((member) => fits(checker, member, form, 3));
    return membersOf(checker, type).filter((member) => present.has(member));
  }
  const type = typeOfForm(checker, form);
  if (type) return membersOf(checker, type).filter((member) => present.has(member));
  const literals = new Set(literalsOf(checker, form));
  return members.filter((m) => shapeOf(checker, m) === "literal" && literals.has(String(checker.literalValue(m))));
}

const OPAQUE = new Set(["other", "unknown", "function", "key", "alias"]);

function isOpaque(form: Form): boolean {
  return OPAQUE.has(form.kind);
}

function mayBeErased(checker: Checker, form: Form): boolean {
  if (form.kind === "reference") return Boolean(form.symbol.flags & checker.flags.symbol.Enum);
  return form.kind === "literal" || form.kind === "other" || form.kind === "alias";
}

function isErased({ reader: { checker }, members }: Search, type: Type): boolean {
  if (shapeOf(checker, type) === "null") return !checker.strictNullChecks;
  const primitive = primitiveOf(checker, type);
  return primitive !== undefined && members.some((member) => shapeOf(checker, member) === primitive);
}

export function joinClaims(claims: readonly Claim[]): Claim | undefined {
  if (claims.length < 2) return claims[0];
  const kept = withoutSwallowed(claims);
  const members = new Set(kept.flatMap((one) => one.members));
  return { model: unionOf(kept.map(({ model }) => model)), members: [...members] };
}

/** `"auto" | string` is any string, but `"auto" | Email` is not any e-mail address. */
function withoutSwallowed(claims: readonly Claim[]): Claim[] {
  const isPlain = ({ model }: Claim): boolean => model.kind === "number" || (model.kind === "string" && !model.pattern);
  const plain = new Set(claims.filter(isPlain).map(({ model }) => model.kind as string));
  return claims.filter(
    ({ model, members }) =>
      members.length > 0 || !plain.has(model.kind === "literal" ? typeof model.value : model.kind),
  );
}
