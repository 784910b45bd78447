import type { Node } from "../compiler/index.js";
import { deeper, remembered } from "./budget.js";
import type { FormChecker } from "./form-checker.js";
import type { Form } from "./form.js";
import { formOf } from "./of-node.js";
import { isKeyOf, partsOfForm } from "./reach.js";
import { taggedIn, takenFrom } from "./tagged.js";
import { unwrap } from "./unfold.js";

type Held = readonly Node[] | undefined;

/** The tagged properties whose values a form may hold; `undefined` if a part of it was lost on the way. */
export const heldBy: (checker: FormChecker, form: Form) => Held = remembered((checker, form) => {
  const inside = !form.closed || isAccess(checker, form.closed) ? deeper(checker, () => heldInside(checker, form)) : [];
  return all([form.kind === "documented" ? [form.node] : [], form.closed ? takenFrom(checker, form) : [], inside]);
});

function heldInside(checker: FormChecker, form: Form): Held {
  const inner = unwrap(checker, form);
  if (inner) return heldBy(checker, inner);
  if (form.kind === "unknown" || (form.kind === "other" && isAccess(checker, form.node))) return undefined;
  if (isKeyOf(checker, form)) return [];
  if (form.kind === "members")
    return all(form.node.members!.map(({ type }) => (type ? heldBy(checker, formOf(checker, type, form.scope)) : [])));
  if ("scope" in form) return taggedIn(checker, form);
  return all(partsOfForm(checker, form).map((part) => heldBy(checker, part)));
}

function isAccess(checker: FormChecker, node: Node): boolean {
  return checker.kindName(node.kind) === "IndexedAccessType";
}

function all(each: readonly Held[]): Held {
  return each.includes(undefined) ? undefined : [...new Set(each.flat() as Node[])];
}
