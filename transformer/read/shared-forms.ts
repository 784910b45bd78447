import type { Checker } from "../checker/checker.js";
import type { Node } from "../checker/nodes.js";
import { perContext } from "../memo.js";
import type { Form } from "./form.js";

const tables = perContext(() => ({ byKey: new Map<unknown, Form>(), numbers: new Map<Form, number>() }));

/**
 * Keywords, literals, plain names and their unions mean the same wherever they are written, so one form serves for all
 * mentions. That does not hold for arrays and instances: the checker may make another type at each place.
 */
export function sharedForm(checker: Checker, node: Node, form: Form): Form | undefined {
  const { byKey, numbers } = tables(checker);
  const key = keyOf(node, form, numbers);
  if (key === undefined) return undefined;
  let shared = byKey.get(key);
  if (!shared) {
    byKey.set(key, (shared = { ...form, closed: node }));
    numbers.set(shared, numbers.size);
  }
  return shared;
}

function keyOf(node: Node, form: Form, numbers: ReadonlyMap<Form, number>): unknown {
  switch (form.kind) {
    case "keyword":
      // `any` and `unknown` have one shape.
      return node.kind;
    case "literal":
      return `${typeof form.value} ${form.value}`;
    case "alias":
    case "reference":
      return form.args.length === 0 ? form.symbol : undefined;
    case "union": {
      const parts = form.parts.map((part) => numbers.get(part));
      return parts.includes(undefined) ? undefined : parts.join();
    }
    default:
      return undefined;
  }
}
