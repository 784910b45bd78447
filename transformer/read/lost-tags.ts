import { membersOf, partsOf, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { taggedWithin, traceProperty, type Trace } from "../forms/computed/index.js";
import { constraintsIn, fullDoc, taggedIn, type Form } from "../forms/index.js";
import {
  concernsData,
  hidesData,
  isBinding,
  problemModel,
  tagLabel,
  tagRow,
  warning,
  type Model,
  type Tag,
} from "../model/index.js";
import { isBuiltin } from "./builtins.js";

// The net under `forms/computed/sources.ts`. A tag that may belong to a property, and is not known to have reached it, is named.

const MAX_NAMED = 4;

export interface Traced {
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

interface Lost {
  readonly node: Node;
  readonly tags: readonly Tag[];
}

export function warnOfLostTags(checker: Checker, model: Model, traced: Traced): Model {
  return withWarning(model, lostTags(checker, traced));
}

/** `types` are read without the help of `form`, so only here is it known what they were computed from. */
export function warnOfUntracedTags(checker: Checker, model: Model, form: Form, types: readonly Type[]): Model {
  const isBroken = (type: Type): boolean =>
    partsOf(checker, type).some((part) => checker.mappedKeys(part)) &&
    checker.properties(type).some((property) => traceProperty(checker, type, property).isBroken);
  const broken = types.filter(isBroken);
  const nodes = broken.length > 0 ? reachableOnly(checker, form, broken) : [];
  return withWarning(
    model,
    nodes.map((node) => ({ node, tags: fullDoc(checker, [node]).tags.filter(concernsData) })),
  );
}

/** The tagged properties that a form leads to, less those that its types have. */
function reachableOnly(checker: Checker, form: Form, types: readonly Type[]): Node[] {
  const reachable = taggedIn(checker, form);
  const present = reachable.length > 0 ? taggedWithin(checker, types) : [];
  return reachable.filter((node) => !present.includes(node));
}

function withWarning(model: Model, lost: readonly Lost[]): Model {
  if (lost.length === 0) return model;
  const hiding = lost.filter(({ tags }) => tags.some(hidesData));
  const ranked = [...new Set([...hiding, ...lost])];
  const names = ranked
    .slice(0, MAX_NAMED)
    .map(({ node, tags }) => `${node.name?.text ?? "a member"} (${[...new Set(tags.map(tagLabel))].join(", ")})`);
  if (ranked.length > MAX_NAMED) names.push(`${ranked.length - MAX_NAMED} more`);
  const wayOut = hiding.length > 0 ? ", or take what is hidden out of its input with Omit<…>" : "";
  const message = `The tags of ${names.join(", ")} cannot be followed through this computed type, and may not apply. Write the type out, or map over \`keyof\` and read \`X[K]\`${wayOut}.`;
  const { node } = ranked[0]!;
  return problemModel({ ...warning("widened", message, siteOf(node.name ?? node)), mayLeak: hiding.length > 0 }, model);
}

function lostTags(checker: Checker, { trace, holder, owner, type, form, tags }: Traced): Lost[] {
  const { sources, doubts, isBroken, isOwn, isHeld, isMixed } = trace;
  const candidates = [
    ...(isMixed || isHeld || !isOwn ? sources : []),
    ...doubts,
    ...(isBroken ? reachableOnly(checker, owner, [holder]) : []),
  ];

  const isCarried = (node: Node): boolean =>
    sources.includes(node) && constraintsIn(checker, form).some((constraint) => constraint.node === node);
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
      const isLost = (tag: Tag): boolean => concernsData(tag) && !applies(tag) && !(isBinding(tag) && isCarried(node));
      return { node, tags: fullDoc(checker, [node]).tags.filter(isLost) };
    })
    .filter((one) => one.tags.length > 0);
}
