import type { Checker, Type } from "../checker/checker.js";
import { textOf } from "../checker/nodes.js";
import { NEVER, NULL, problemModel, type Model } from "../model/model.js";
import { error } from "../model/problem.js";
import { bindingPart, declarationDoc, isTransparent, withDoc } from "./annotate.js";
import { alternatives, MAX_UNFOLDING, unwrap } from "./conditionals.js";
import { readEnum, wholeEnums } from "./enums.js";
import { fits, fittingMembers } from "./fits.js";
import { aliasBody, typeOfForm } from "./form-of-node.js";
import { formOfType, structureOfType } from "./form-of-type.js";
import { UNKNOWN, type AliasForm, type Form } from "./form.js";
import { readIntersections } from "./intersection.js";
import { mappedSource } from "./lookup.js";
import { warnOfLostConstraints } from "./lost-constraints.js";
import { readMember } from "./member.js";
import { literalsOf, sortMembers } from "./order.js";
import type { Reader } from "./reader.js";
import { siteOf } from "./scope.js";
import { membersOf, primitiveOf, shapeOf } from "./shapes.js";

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

interface Search {
  readonly reader: Reader;
  readonly members: readonly Type[];
  readonly present: ReadonlySet<Type>;
  /** The alias whose body is being read. */
  readonly within: AliasForm | undefined;
  steps: number;
}

const MAX_STEPS_PER_MEMBER = 2000;

export function readType(reader: Reader, type: Type, form: Form = UNKNOWN): Model {
  const written = form.kind === "unknown" ? formOfType(reader.checker, type) : form;
  return readUnion(reader, membersOf(reader.checker, type), written, "whole");
}

export function readUnion(
  reader: Reader,
  members: readonly Type[],
  form: Form,
  certainty: Certainty,
  within?: AliasForm,
): Model {
  const claimed = claim({ reader, members, present: new Set(members), within, steps: 0 }, form, certainty, 0);
  if (claimed?.members.length === members.length && claimed.members.every((member, i) => member === members[i]))
    return claimed.model;
  const taken = new Set(claimed?.members);
  const rest = members.filter((member) => !taken.has(member));
  if (rest.length === 0) return claimed?.model ?? NEVER;
  const unwritten = readUnwritten(reader, rest, form, within);
  return claimed ? unionOf([claimed.model, unwritten]) : unwritten;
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
  if (models.length === 1 && models[0]!.kind !== "union") return models[0]!;
  const members = [...new Set(models.flatMap((model) => (model.kind === "union" ? model.members : [model])))];
  return members.length === 1 ? members[0]! : members.length === 0 ? NEVER : { kind: "union", members };
}

function claim(search: Search, form: Form, certainty: Certainty, depth: number): Claim | undefined {
  const { reader, members } = search;
  const { checker } = reader;
  if (depth > MAX_UNFOLDING || ++search.steps > MAX_STEPS_PER_MEMBER * (members.length + 1)) return undefined;

  switch (form.kind) {
    case "unresolved": {
      const message = `${textOf(form.node)} cannot be resolved. Mend its import or declaration, or install its package.`;
      return { model: problemModel(error("unresolved-type", message, siteOf(form.node))), members };
    }
    case "alias":
      return claimAlias(search, form, certainty, depth);
    case "conditional":
      return claim(search, unwrap(checker, form)!, certainty, depth + 1);
    case "documented": {
      const inner = claim(search, form.inner, certainty, depth);
      return inner && { ...inner, model: withDoc(reader, inner.model, form.doc, form.node, certainty === "maybe") };
    }
    case "union": {
      const each = certainty === "maybe" ? "maybe" : form.parts.length === 1 ? certainty : "part";
      return join(form.parts.flatMap((part) => claim(search, part, each, depth) ?? []));
    }
    case "choice":
      return claimChoice(search, form, depth);
    case "intersection":
      return join(readIntersections(reader, matching(search, form, certainty), form));
    case "keyword":
      if (form.shape === "null" && !checker.strictNullChecks) {
        return { model: NULL, members: members.filter((member) => shapeOf(checker, member) === "null") };
      }
      return claimLeaf(search, form, certainty);
    case "mapped": {
      // A mapped type passes primitives through.
      const source = members.some((member) => shapeOf(checker, member) !== "object") && mappedSource(checker, form);
      const primitives = members.filter((member) => !["object", "array", "tuple"].includes(shapeOf(checker, member)));
      const passed =
        source && claim({ ...search, members: primitives, present: new Set(primitives) }, source, "maybe", depth + 1);
      return join([claimLeaf(search, form, certainty) ?? [], passed || []].flat());
    }
    default:
      return claimLeaf(search, form, certainty);
  }
}

function claimAlias(search: Search, alias: AliasForm, certainty: Certainty, depth: number): Claim | undefined {
  const { reader, members, present } = search;
  const { checker } = reader;
  if (isTransparent(checker, alias)) {
    const body = unwrap(checker, alias)!;
    // `Uppercase<…>` and its like have no body to follow.
    return body.kind === "other" ? claimLeaf(search, alias, certainty) : claim(search, body, certainty, depth + 1);
  }
  const isGeneric = alias.args.length > 0;
  if (isGeneric && certainty === "whole") return { model: defineAlias(reader, members, alias), members };

  const type = typeOfForm(checker, alias);
  const own = type ? membersOf(checker, type) : [];
  if (own.length > 0 && own.every((member) => present.has(member) || isErased(search, member))) {
    return { model: defineAlias(reader, own, alias), members: own.filter((member) => present.has(member)) };
  }
  const inner = claim(search, aliasBody(checker, alias), type || certainty === "maybe" ? "maybe" : "part", depth + 1);
  if (!inner) return undefined;
  if (!type && inner.members.length > 0) return { ...inner, model: defineAlias(reader, inner.members, alias) };
  // Only some of the alias is left, so its constraints hold, but not its name or its description.
  return {
    ...inner,
    model: withDoc(
      reader,
      inner.model,
      bindingPart(declarationDoc(checker, alias.declaration)),
      alias.declaration,
      true,
    ),
  };
}

function defineAlias(reader: Reader, members: readonly Type[], alias: AliasForm): Model {
  const { checker } = reader;
  const { declaration } = alias;
  return reader.define(members, alias, () => ({
    naming: alias.args.length === 0 ? "declared" : "instance",
    declared: { name: alias.symbol.name, site: siteOf(declaration.name!) },
    body: withDoc(
      reader,
      readUnion(reader, members, aliasBody(checker, alias), "whole", alias),
      declarationDoc(checker, declaration),
      declaration,
      alias.args.length > 0,
    ),
  }));
}

function claimChoice(search: Search, form: Form & { kind: "choice" }, depth: number): Claim | undefined {
  const claims = form.parts
    .flatMap((part) => claim(search, part, "maybe", depth) ?? [])
    .filter(({ members }) => members.length > 0);
  // Where two branches could each have made a member and would read it differently, neither is believed.
  const readings = new Map<Type, string>();
  const disputed = new Set<Type>();
  for (const { model, members } of claims.length > 1 ? claims : []) {
    const reading = JSON.stringify(model, (key, value: unknown) => (key === "site" ? undefined : value));
    for (const member of members) {
      if ((readings.get(member) ?? reading) !== reading) disputed.add(member);
      readings.set(member, reading);
    }
  }
  const joined = join(claims.filter(({ members }) => !members.some((member) => disputed.has(member))));
  if (!joined || !form.withoutNull || search.reader.checker.strictNullChecks) return joined;
  return { ...joined, model: withoutNull(search.reader, joined.model) };
}

function withoutNull(reader: Reader, model: Model): Model {
  if (model.kind === "null") return NEVER;
  if (model.kind === "union")
    return unionOf(model.members.map((m) => withoutNull(reader, m)).filter((m) => m !== NEVER));
  if (model.kind === "annotated") {
    const inner = withoutNull(reader, model.inner);
    return inner === model.inner ? model : { ...model, inner };
  }
  if (model.kind !== "ref") return model;
  const { body } = reader.definitions(model.id);
  const isNullable = (part: Model): boolean =>
    part.kind === "annotated" ? isNullable(part.inner) : part.kind === "union" && part.members.includes(NULL);
  return isNullable(body) ? withoutNull(reader, body) : model;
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

function join(claims: readonly Claim[]): Claim | undefined {
  if (claims.length < 2) return claims[0];
  // `"auto" | string` is any string, but `"auto" | Email` is not any e-mail address.
  const isPlain = ({ model }: Claim): boolean => model.kind === "number" || (model.kind === "string" && !model.pattern);
  const plain = new Set(claims.filter(isPlain).map(({ model }) => model.kind as string));
  const isSwallowed = ({ model, members }: Claim): boolean =>
    members.length === 0 && plain.has(model.kind === "literal" ? typeof model.value : model.kind);
  const kept = claims.filter((one) => !isSwallowed(one));
  return {
    model: unionOf(kept.map(({ model }) => model)),
    members: [...new Set(kept.flatMap(({ members }) => members))],
  };
}

/** Without `strictNullChecks` the checker also forgets a written `| undefined`. */
export function isWrittenUndefined(checker: Checker, form: Form): boolean {
  return alternatives(checker, form).some((part) => part.kind === "keyword" && part.shape === "undefined");
}
