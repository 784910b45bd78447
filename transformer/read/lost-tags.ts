import { membersOf, partsOf, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { taggedWithin, traceProperty, type Trace } from "../forms/computed/index.js";
import {
  alternatives,
  constraintsIn,
  freeParameters,
  fullDoc,
  inferredParameters,
  taggedIn,
  tagsAtStake,
  takenFrom,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import {
  concernsData,
  hidesData,
  isBinding,
  problemModel,
  tagLabel,
  tagRow,
  warning,
  type Model,
  type Problem,
  type Tag,
} from "../model/index.js";
import { isBuiltin } from "./builtins.js";

// The net under `forms/computed/sources.ts`. A tag that may belong to a property, and is not known to have reached it, is named.

const MAX_NAMED = 4;

export interface Traced {
  readonly name: string;
  readonly trace: Trace;
  readonly holder: Type;
  /** How the holder was written. */
  readonly owner: Form;
  readonly type: Type;
  /** How `type` was written. */
  readonly form: Form;
  /** The tags that the property has. */
  readonly tags: readonly Tag[];
}

export interface Lost {
  readonly node: Node;
  readonly tags: readonly Tag[];
}

export function warnOfLostTags(checker: FormChecker, model: Model, traced: Traced): Model {
  return withWarning(model, [...lostTags(checker, traced), ...leftBehind(checker, traced)]);
}

/** `types` are read without the help of `form`, so only here is it known what they were computed from. */
export function warnOfUntracedTags(checker: Checker, model: Model, form: Form, types: readonly Type[]): Model {
  // What is inferred backwards through a mapped type has no symbol.
  const isComputed = (part: Type): boolean =>
    checker.mappedKeys(part) !== undefined || (shapeOf(checker, part) === "object" && !checker.symbolOf(part));
  const isBroken = (type: Type): boolean =>
    partsOf(checker, type).some(isComputed) &&
    checker.properties(type).some((one) => traceProperty(checker, type, one).isBroken);
  const broken = types.filter(isBroken);
  const nodes = broken.length > 0 ? reachableOnly(checker, form, broken) : [];
  return withWarning(
    model,
    nodes.map((node) => ({ node, tags: tagsAtStake(checker, node) })),
  );
}

/**
 * For a property with the name and the type of a tagged one that the checker keeps no way to, as in `Record<K, T[K]>`.
 * Constraints travel with the type. One that a condition declares anew needs none of the other tags, but may uncover a secret.
 */
function leftBehind(checker: Checker, { name, trace, type, form }: Traced): Lost[] {
  const { sources } = trace;
  if (!sources.every((node) => isInferred(checker, node))) return [];
  if (membersOf(checker, type).every((member) => /^(?:undefined|never)$/.test(shapeOf(checker, member)))) return [];
  const isLost = (tag: Tag): boolean => (sources.length > 0 ? hidesData(tag) : concernsData(tag) && !isBinding(tag));
  if (sources.some((node) => fullDoc(checker, [node]).tags.some(hidesData))) return [];
  const names = new Set<string | undefined>([name, ...trace.renames.map(({ from }) => from)]);
  return takenFrom(checker, form)
    .filter((node) => names.has(node.name?.text) && !sources.includes(node))
    .map((node) => ({ node, tags: fullDoc(checker, [node]).tags.filter(isLost) }))
    .filter(({ tags }) => tags.length > 0);
}

/** Whether a property's type comes from an `infer`, and so was not chosen for it by anyone. */
export function isInferred(checker: Checker, { type, parent }: Node): boolean {
  const free = type ? freeParameters(checker, type) : [];
  for (let node: Node | undefined = parent; node && free.length > 0; node = node.parent) {
    const inferred = checker.kindName(node.kind) === "ConditionalType" ? inferredParameters(checker, node) : [];
    if (inferred.some(({ name }) => free.includes(name!.text!))) return true;
  }
  return false;
}

/** The tagged properties that a form leads to, less those that its types have. */
function reachableOnly(checker: Checker, form: Form, types: readonly Type[]): Node[] {
  const reachable = taggedIn(checker, form);
  const present = reachable.length > 0 ? taggedWithin(checker, types) : [];
  return reachable.filter((node) => !present.includes(node));
}

export function withWarning(model: Model, all: readonly Lost[]): Model {
  const lost = all.filter(({ node }, i) => all.findIndex((one) => one.node === node) === i);
  if (lost.length === 0) return model;
  const hiding = lost.filter(({ tags }) => tags.some(hidesData));
  const ranked = [...new Set([...hiding, ...lost])];
  const names = ranked.map(
    ({ node, tags }) => `${node.name?.text ?? "a member"} (${[...new Set(tags.map(tagLabel))].join(", ")})`,
  );
  const wayOut = hiding.length > 0 ? ", or take what is hidden out of its input with Omit<…>" : "";
  const message = `The tags of ${listed(names)} cannot be followed through this computed type, and may not apply. Write the type out, or map over \`keyof\` and read \`X[K]\`${wayOut}.`;
  const { node } = ranked[0]!;
  return beside(model, { ...warning("widened", message, siteOf(node.name ?? node)), mayLeak: hiding.length > 0 });
}

/** A reference that is wrapped would lose its title and its place among the definitions. */
function beside(model: Model, problem: Problem): Model {
  if (model.kind === "ref") return { ...model, warnings: [...(model.warnings ?? []), problem] };
  if (model.kind === "annotated" && !model.replacement && model.inner.kind === "ref")
    return { ...model, inner: beside(model.inner, problem) };
  if (model.kind !== "union" || !model.members.some(({ kind }) => kind === "ref")) return problemModel(problem, model);
  return { ...model, members: model.members.map((one) => (one.kind === "ref" ? beside(one, problem) : one)) };
}

export function listed(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? [`${names.length - MAX_NAMED} more`] : [];
  return [...names.slice(0, MAX_NAMED), ...more].join(", ");
}

function lostTags(checker: FormChecker, { trace, holder, owner, type, form, tags }: Traced): Lost[] {
  const { sources, doubts, isBroken, isOwn, isHeld, isMixed } = trace;
  const candidates = [
    ...(isMixed || isHeld || !isOwn ? sources : []),
    ...doubts,
    ...(isBroken ? reachableOnly(checker, owner, [holder]) : []),
  ];

  // A helper's arguments lead to every constraint, so it is what the helper gives that must hold this one.
  const carriers = (): readonly Form[] => (isHeld && !isOwn && !isMixed ? alternatives(checker, form) : [form]);
  const isCarried = (node: Node): boolean =>
    sources.includes(node) &&
    carriers().some((one) => constraintsIn(checker, one).some((constraint) => constraint.node === node));
  const isContainer = (member: Type): boolean =>
    /^(?:array|tuple)$/.test(shapeOf(checker, member)) ||
    (shapeOf(checker, member) === "object" && !isBuiltin(checker, member));
  // A scalar's constraint does nothing on the list or object that holds the scalar.
  const misses = ({ name }: Tag): boolean =>
    isHeld && /^(?:string|number)$/.test(tagRow(name)!.on ?? "") && membersOf(checker, type).some(isContainer);
  const applies = (tag: Tag): boolean => tags.some(({ site }) => site === tag.site) && !misses(tag);
  return [...new Set(candidates)]
    .sort((a, b) => a.pos - b.pos)
    .map((node) => {
      const own = fullDoc(checker, [node]).tags.filter(concernsData);
      const isLost = (tag: Tag): boolean => !applies(tag) && !(isBinding(tag) && isCarried(node));
      // The form of a known source leads to its aliases.
      return { node, tags: (sources.includes(node) ? own : tagsAtStake(checker, node)).filter(isLost) };
    })
    .filter((one) => one.tags.length > 0);
}
