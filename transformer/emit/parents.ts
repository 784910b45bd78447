import type * as TypeScript from "typescript";
import type { Ts } from "../compiler/index.js";

type Linked = { parent?: TypeScript.Node; jsDoc?: unknown };

/**
 * Gives the nodes that we made below `node` what parsed ones have: a parent, and their doc comments. Later transformers,
 * such as typia and Nest's Swagger plugin, skip a node that has no parent.
 *
 * What an earlier transformer made is `foreign`, and stays as it is: with a parent, a name may be printed from the source.
 */
export function adoptChildren(ts: Ts, node: TypeScript.Node, foreign: ReadonlySet<TypeScript.Node>): void {
  ts.forEachChild(node, (child) => {
    if (child.parent || foreign.has(child)) return;
    const linked = child as Linked;
    linked.parent = node;
    linked.jsDoc ??= (ts.getOriginalNode(child) as Linked).jsDoc;
    adoptChildren(ts, child, foreign);
  });
}
