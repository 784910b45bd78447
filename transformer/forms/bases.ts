import { memoIn } from "../../support/index.js";
import type { Node, Symbol } from "../compiler/index.js";
import { remembered } from "./budget.js";
import { baseNodes, declarationsNamedBy, typeDeclarations } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import { bind, type Form, type ReferenceForm, type Scope } from "./form.js";
import { formOf, scopeOf } from "./of-node.js";
import { freeParameters, indexesThis, THIS } from "./scope.js";

/** An interface's or class's declarations, each with its type parameters filled in. */
export const bodiesOf = memoIn((checker: FormChecker, form: ReferenceForm): readonly { node: Node; scope: Scope }[] =>
  typeDeclarations(checker, form.symbol).map((node) => {
    const scope = scopeOf(checker, node, form.args);
    return { node, scope: indexesThis(checker, node.getSourceFile()) ? bind(scope, THIS, form.self ?? form) : scope };
  }),
);

/** What an interface or class extends. */
export const basesOf = remembered((checker: FormChecker, form: ReferenceForm): readonly Form[] =>
  bodiesOf(checker, form).flatMap(({ node, scope }) =>
    baseNodes(checker, node).map((base) => withSelf(checker, formOf(checker, base, scope), form.self ?? form)),
  ),
);

/** A base, or a part of an intersection, whose `this` is the whole. */
export function withSelf(checker: FormChecker, part: Form, self: Form): Form {
  return part.kind === "reference" && needsSelf(checker, part.symbol) ? { ...part, self } : part;
}

/** Other bases are the same form for all that extend them, and are looked into once. */
const needsSelf = memoIn((checker: FormChecker, root: Symbol): boolean => {
  const nodes = new Set(typeDeclarations(checker, root));
  for (const node of nodes) {
    if (freeParameters(checker, node).includes(THIS)) return true;
    for (const base of baseNodes(checker, node)) for (const next of declarationsNamedBy(checker, base)) nodes.add(next);
  }
  return false;
});
