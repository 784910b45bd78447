import { membersOf, type Checker, type Node, type Type } from "../compiler/index.js";
import type { Trace } from "../forms/computed/index.js";
import { closedTypeOf, constrains, fullDoc, heldBy, type Form, type FormChecker } from "../forms/index.js";
import { concernsData, findTag, isBinding, tagRow, type Doc, type Tag } from "../model/index.js";

/** A trace with a gap may name the property that gave only the key. Its constraints hold unless `form` knows better. */
export function confirmedBy(checker: FormChecker, form: Form, trace: Trace): Trace {
  const constrained = trace.hasGap ? trace.sources.filter((node) => constrains(checker, node)) : [];
  const held = constrained.length > 0 ? heldBy(checker, form) : undefined;
  return held && constrained.some((node) => !held.includes(node)) ? { ...trace, isOwn: false } : trace;
}

/** The comment of a property's sources. `linked` are the declarations that the checker knows it by. */
export function docOfTrace(
  checker: Checker,
  { sources, keyedBy, isOwn, isMixed }: Trace,
  linked: readonly Node[],
): Doc {
  const doc = fullDoc(checker, sources);
  if (isOwn && !isMixed && keyedBy.length === 0) return doc;
  // Constraints then go with the values that they were written for, and the key keeps its own tags.
  const holds = (tag: Tag): boolean => (isMixed ? !concernsData(tag) : isOwn || !isBinding(tag));
  const ofKey = fullDoc(checker, [...new Set([...keyedBy, ...linked])]);
  const tags = [...ofKey.tags.filter(({ name }) => tagRow(name)!.role === "key"), ...doc.tags.filter(holds)];
  return { description: doc.description ?? ofKey.description, tags: [...new Set(tags)], problems: doc.problems };
}

/** A default that does not fit is a mistake only where a mapped type has left the property's type as it was. */
export function markOwnDefault(checker: Checker, doc: Doc, { sources }: Trace, type: Type): Doc {
  const tag = findTag(doc.tags, "default");
  const written = tag && sources[0] && closedTypeOf(checker, sources[0]);
  if (!written) return doc;
  const [before, after] = [membersOf(checker, written), membersOf(checker, type)];
  if (!before.every((member) => after.includes(member))) return doc;
  return { ...doc, tags: doc.tags.map((one) => (one === tag ? { ...one, isOnOwnType: true } : one)) };
}
