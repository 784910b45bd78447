import { declarationDoc } from "../comments/index.js";
import {
  membersOf,
  partsOf,
  primitiveOf,
  shapeOf,
  siteOf,
  textOf,
  type Checker,
  type Type,
} from "../compiler/index.js";
import {
  addsProperties,
  constraintsIn,
  cutFrom,
  decorates,
  deeper,
  fits,
  fittingMembers,
  formKey,
  formOfType,
  isPrivateUtility,
  isUtility,
  isWritten,
  literalsOf,
  mappedSource,
  sortMembers,
  structureOfType,
  typeOfForm,
  UNKNOWN,
  unwrap,
  type AliasForm,
  type Constraint,
  type Form,
} from "../forms/index.js";
import { error, NEVER, NULL, problemModel, type Doc, type Model } from "../model/index.js";
import { aliasDoc, bindingPart, isTransparent, withDoc } from "./annotate.js";
import { isBuiltin } from "./builtins.js";
import { claimChoice } from "./choice.js";
import { readEnum, wholeEnums } from "./enums.js";
import { readIntersections } from "./intersection.js";
import { warnOfLostConstraints } from "./lost-constraints.js";
import { readMember } from "./member.js";
import type { Reader } from "./reader.js";

// Every type is read as a union of members, often of one. The checker says which members there are. Each part of
// the written form then claims the members that it stands for, which gives them their names, tags and order. What
// nothing claims is read from the checker alone.

/** Whether a form is known to be all of the members, to be some of them, or only may be. */
type Certainty = "whole" | "part" | "maybe";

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

export function readType(reader: Reader, type: Type, form: Form = UNKNOWN): Model {
  return readMembers(reader, type, membersOf(reader.checker, type), form, "whole");
}

/** Reads some of a type's members. Where `form` says nothing, the checker may remember how the type was written. */
export function readMembers(
  reader: Reader,
  type: Type,
  members: readonly Type[],
  form: Form,
  certainty: Certainty,
): Model {
  // A parameter with an initialiser has a comment, but no written type to claim its members.
  if (form.kind === "documented" && form.inner.kind === "unknown") {
    const inner = readMembers(reader, type, members, form.inner, certainty);
    return withDoc(reader, inner, form.doc, form.node, certainty === "maybe");
  }
  if (form.kind !== "unknown") return readUnion(reader, members, form, certainty);
  const model = readUnion(reader, members, formOfType(reader.checker, type), certainty);
  return warnOfLostConstraints(reader.checker, model, form, members);
}

export function readUnion(
  reader: Reader,
  members: readonly Type[],
  form: Form,
  certainty: Certainty,
  within?: AliasForm,
): Model {
  const search: Search = {
    reader,
    members,
    present: new Set(members),
    within,
    met: { cuts: 0, lost: [], claiming: [] },
  };
  const claimed = warnIfIncomplete(search, claim(search, form, certainty));
  const taken = new Set(claimed?.members);
  const rest = members.filter((member) => !taken.has(member));
  if (rest.length === 0) return claimed?.model ?? NEVER;
  const unwritten = readUnwritten(reader, rest, form, within);
  return claimed ? unionOf([claimed.model, unwritten]) : unwritten;
}

/** A branch that cannot be followed may have made the same members as another, with tags that the other lacks. */
function warnIfIncomplete({ reader: { checker }, met }: Search, claimed: Claim | undefined): Claim | undefined {
  if (!claimed || met.lost.length === 0) return claimed;
  const kept = new Set(met.claiming.flatMap((form) => constraintsIn(checker, form)).map(({ node }) => node));
  const lost = met.lost.filter(({ node }) => !kept.has(node));
  return {
    ...claimed,
    model: warnOfLostConstraints(checker, claimed.model, { kind: "unknown", lost }, claimed.members),
  };
}

/** Reads members from the checker alone. `form` gives at most the order of literals. */
function readUnwritten(reader: Reader, members: readonly Type[], form: Form, within?: AliasForm): Model {
  const { checker } = reader;
  const enums = wholeEnums(checker, members);
  const models = sortMembers(checker, members, literalsOf(checker, form)).map((member) => {
    const whole = enums.get(member);
    if (whole) return readEnum(reader, whole);
    const recovered = formOfType(checker, member);
    if (recovered.kind !== "alias" || recovered.symbol === within?.symbol) {
      return readMember(reader, member, structureOfType(checker, member));
    }
    if (!isTransparent(checker, recovered)) return defineAlias(reader, [member], recovered);
    return readUnion(reader, [member], recovered, "whole", recovered);
  });
  return warnOfLostConstraints(checker, unionOf(models), form, members);
}

export function unionOf(models: readonly Model[]): Model {
  const members = [...new Set(models.flatMap((model) => (model.kind === "union" ? model.members : model)))];
  return members.length === 1 ? members[0]! : members.length === 0 ? NEVER : { kind: "union", members };
}

function claim(search: Search, form: Form, certainty: Certainty): Claim | undefined {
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

function defineAlias(reader: Reader, members: readonly Type[], alias: AliasForm): Model {
  const { checker } = reader;
  const { declaration } = alias;
  const isGeneric = alias.args.length > 0;
  const readBody = (): Model =>
    isUtility(checker, declaration) && !decorates(checker, alias)
      ? readUnwritten(reader, members, UNKNOWN, alias)
      : readUnion(reader, members, unwrap(checker, alias)!, "whole", alias);
  // Beside a primitive, added properties are only a brand.
  const isObject = (member: Type): boolean =>
    partsOf(checker, member).every((part) => shapeOf(checker, part) === "object" && !isBuiltin(checker, part));
  const readDoc = (): Doc =>
    isGeneric && members.some(isObject) && addsProperties(checker, declaration)
      ? declarationDoc(checker, declaration)
      : aliasDoc(checker, declaration);
  return reader.define(members, alias, () => ({
    naming: isTransparent(checker, alias) ? "anonymous" : isGeneric ? "instance" : "declared",
    declared: { name: alias.symbol.name, site: siteOf(declaration.name!) },
    body: withDoc(reader, readBody(), readDoc(), declaration, isGeneric),
  }));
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
