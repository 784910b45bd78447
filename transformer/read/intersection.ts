import { memoIn } from "../../support/index.js";
import { declarationDoc } from "../comments/index.js";
import { membersOf, partsOf, shapeOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { traceProperty } from "../forms/computed/index.js";
import {
  constraintsIn,
  coveredPart,
  coverFilter,
  deeper,
  erasedIn,
  isNeutral,
  sortMembers,
  structureOfType,
  taggedIn,
  UNKNOWN,
  unwrap,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import { ANY, isBinding, problemModel, warning, type Doc, type Model } from "../model/index.js";
import { aliasDoc } from "./alias.js";
import { bindingPart, withDoc } from "./annotate.js";
import { isBuiltin, isTupleCopy } from "./builtins.js";
import type { Claim } from "./claims.js";
import { readConverted } from "./conversions.js";
import { typiaConstraints } from "./foreign.js";
import { warnOfLostConstraints } from "./lost-constraints.js";
import { readMember } from "./member.js";
import { declare, defineObject } from "./object.js";
import type { Reader } from "./reader.js";
import { readTupleCopy } from "./tuple.js";
import { readUnion, unionOf } from "./union.js";
import { applyMarker, isMarker } from "./with-marker.js";

/** How one member of a distributed intersection was written. */
interface Origin {
  /** The comments of the aliases that it went through, outermost first. */
  readonly docs: readonly { readonly doc: Doc; readonly node: Node }[];
  readonly forms: ReadonlyMap<Type, Form>;
  /** Which member of each written union it came from, for source order. */
  readonly rank: readonly number[];
  /** Whether it may have gone through other comments than these. */
  readonly isInDoubt?: boolean;
}

/** Reads the members that the checker made by distributing `form` over the unions in it. */
export function readIntersections(reader: Reader, members: readonly Type[], form: Form): Claim[] {
  const { checker } = reader;
  const origins = sortMembers(checker, members).map((member) => ({
    member,
    origin: findOrigin(checker, member, form),
  }));
  origins.sort((a, b) => compareRanks(a.origin?.rank ?? [], b.origin?.rank ?? []));
  const model = regroup(origins.map(({ member, origin }) => readIntersection(reader, member, form, origin)));
  return members.length === 0 ? [] : [{ model, members }];
}

export function readIntersection(
  reader: Reader,
  member: Type,
  form: Form,
  origin = findOrigin(reader.checker, member, form),
): Model {
  const { checker } = reader;
  const converted = readConverted(reader, member);
  if (converted) return converted;
  const markers = partsOf(checker, member).filter((part) => isMarker(checker, part));
  const parts = partsOf(checker, member).filter((part) => !markers.includes(part));
  const isPlainObject = (part: Type): boolean =>
    shapeOf(checker, part) === "nonPrimitive" || (shapeOf(checker, part) === "object" && !isBuiltin(checker, part));
  const cores = parts.filter((part) => !isPlainObject(part));
  const readPart = (part: Type): Model => {
    const written = origin?.forms.get(part);
    return readUnion(reader, membersOf(checker, part), written ?? structureOfType(checker, part), "maybe");
  };

  let model: Model;
  if (parts.length < 2)
    model = parts[0]
      ? readMember(reader, parts[0], origin?.forms.get(parts[0]) ?? structureOfType(checker, parts[0]))
      : ANY;
  else if (cores.length === 0) model = defineObject(reader, member, form);
  else if (isTupleCopy(checker, member))
    model = declare(reader, member, form, () => readTupleCopy(reader, member, form));
  else model = dropBrands(checker, cores.map(readPart), cores, parts);
  const foreign = cores.length > 0 ? parts.flatMap((part) => typiaConstraints(checker, part)) : [];
  if (foreign.length > 0) model = { ...model, foreign };

  for (const { doc, node } of origin?.docs.toReversed() ?? []) model = withDoc(reader, model, doc, node, true);
  // An object that is merged from several looks each property up by itself.
  if (!origin || origin.isInDoubt)
    model = warnOfLostConstraints(checker, model, form, parts.length < 2 ? parts : cores);
  return markers.reduce((inner, marker) => applyMarker(checker, inner, marker), model);
}

/** Beside a primitive or an array, an object is a brand. One that restricts an array's elements is more than that. */
function dropBrands(checker: Checker, models: Model[], cores: readonly Type[], parts: readonly Type[]): Model {
  const model: Model = models.length === 1 ? models[0]! : { kind: "intersection", members: models };
  const restricts = (part: Type): boolean =>
    !cores.includes(part) && checker.properties(part).some(({ name }) => /^(?:\d+|length)$/.test(name));
  if (!parts.some(restricts)) return model;
  const message = "The indexes and length that an intersection adds are not checked. Write a tuple, or use @minItems.";
  return problemModel(warning("widened", message), model);
}

/** Undoes distribution, so that the keywords of `With<A | B, …>` need to fit only one of the two. */
function regroup(models: readonly Model[]): Model {
  const [first] = models;
  const share = first?.kind === "annotated" && models.every((m) => m.kind === "annotated" && m.doc === first.doc);
  if (!share || models.length === 1) return unionOf(models);
  return { ...first, inner: regroup(models.map((model) => (model as typeof first).inner)) };
}

const bindingDoc = memoIn((checker: Checker, node: Node): Doc => bindingPart(declarationDoc(checker, node)));

function findOrigin(checker: FormChecker, member: Type, form: Form): Origin | undefined {
  const unwrapped = unwrap(checker, form);
  if (unwrapped) {
    const inner = deeper(checker, () => findOrigin(checker, member, unwrapped));
    if (inner && form.kind === "documented") return { ...inner, docs: [form, ...inner.docs] };
    if (!inner || form.kind !== "alias" || aliasDoc(checker, form.declaration).tags.length === 0) return inner;
    return { ...inner, docs: [{ doc: bindingDoc(checker, form.declaration), node: form.declaration }, ...inner.docs] };
  }
  if (form.kind === "union" || form.kind === "choice") {
    const mayCover = coverFilter(checker, member);
    const origins: Origin[] = [];
    form.parts.forEach((part, i) => {
      const origin = mayCover(part) && findOrigin(checker, member, part);
      if (origin) origins.push({ ...origin, rank: [i, ...origin.rank] });
    });
    if (origins.length < 2) return origins[0];
    // A branch such as the `T` of `With` covers the member as well, but says less about it.
    const most = Math.max(...origins.map(({ forms }) => forms.size));
    const [best, ...equals] = origins.filter(({ forms }) => forms.size === most) as [Origin, ...Origin[]];
    const docs = best.docs.filter(({ node }) => equals.every((other) => other.docs.some((one) => one.node === node)));
    const losesTags = best.docs.some((one) => !docs.includes(one) && one.doc.tags.some(isBinding));
    // The `any` that ends `ReturnType` covers every member, and must not settle a doubt about the real branch.
    const isGuess = [...best.forms.values()].every(isNeutral) && origins.some(({ isInDoubt }) => isInDoubt);
    if (!losesTags) return isGuess ? { ...best, isInDoubt: true } : best;
    // `Percent | number` is any number, but `Percent | Count` is not.
    const isPlain = form.kind === "union" && equals.some((other) => other.docs.length === 0);
    return { ...best, docs, isInDoubt: best.isInDoubt || !isPlain };
  }
  if (form.kind === "intersection") {
    const origins = form.parts.map((part) => findOrigin(checker, member, part));
    if (!origins.every((origin) => origin !== undefined)) return undefined;
    return {
      docs: origins.flatMap(({ docs }) => docs),
      forms: formsOfParts(checker, origins),
      rank: origins.flatMap(({ rank }) => rank),
      isInDoubt: origins.some(({ isInDoubt }) => isInDoubt),
    };
  }
  const part = coveredPart(checker, member, form, 2);
  if (!part) return undefined;
  const isFollowed = !["other", "unknown", "function", "key"].includes(form.kind);
  return { docs: [], forms: new Map(isFollowed ? [[part, form]] : []), rank: [], isInDoubt: !isFollowed };
}

/** Two forms may stand for one part, as in `Box<Email> & unknown`. The last gives its name and order, and both their tags. */
function formsOfParts(checker: FormChecker, origins: readonly Origin[]): Map<Type, Form> {
  const all = new Map<Type, Form>();
  for (const [part, form] of origins.flatMap(({ forms }) => [...forms])) {
    const earlier = all.get(part);
    const isNeeded = earlier && addsTags(checker, earlier, form, part);
    all.set(part, isNeeded ? { kind: "intersection", parts: [isNeutral(form) ? UNKNOWN : form, earlier] } : form);
  }
  return all;
}

/** Whether `part` would lose a tag if it were read by `last` alone. */
function addsTags(checker: FormChecker, earlier: Form, last: Form, part: Type): boolean {
  const kept = constraintsIn(checker, last).map(({ node }) => node);
  if (erasedIn(checker, earlier).some((node) => !kept.includes(node))) return true;
  return isNeutral(last) && taggedIn(checker, earlier).length > 0 && !isPlainlyTraced(checker, part);
}

/** Whether the checker alone leads to the tags of each of a type's properties. */
function isPlainlyTraced(checker: Checker, type: Type): boolean {
  if (shapeOf(checker, type) !== "object") return true;
  return checker.properties(type).every((property) => {
    const { isOwn, isHeld, isMixed, isBroken, hasGap, doubts } = traceProperty(checker, type, property);
    return isOwn && !isHeld && !isMixed && !isBroken && !hasGap && doubts.length === 0;
  });
}

function compareRanks(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((value, i) => value !== b[i]);
  return at < 0 ? a.length - b.length : a[at]! - (b[at] ?? -1);
}
