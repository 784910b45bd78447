import type { Checker, Symbol } from "../checker/checker.js";
import type { Node } from "../checker/nodes.js";
import { memoIn } from "../memo.js";
import { formOf, scopeOf } from "./form-of-node.js";
import type { Form, ReferenceForm, Scope } from "./form.js";
import { hasClassModifier } from "./scope.js";
import { isStandard } from "./shapes.js";

const TYPE_DECLARATIONS = new Set(["InterfaceDeclaration", "ClassDeclaration", "ClassExpression", "EnumDeclaration"]);

/** The declarations that give an interface, class or enum its members. Those of the standard library are not read. */
export const typeDeclarations = memoIn((checker: Checker, symbol: Symbol): readonly Node[] => {
  if (isStandard(checker, symbol)) return [];
  return checker.declarations(symbol).filter(({ kind }) => TYPE_DECLARATIONS.has(checker.kindName(kind)));
});

export interface Members {
  readonly named: ReadonlyMap<string, Node>;
  readonly indexes: readonly Node[];
}

/** The instance members that a declaration or type literal has in its own text, in source order. */
export const ownMembers = memoIn((checker: Checker, declaration: Node): Members => {
  const named = new Map<string, Node>();
  const indexes: Node[] = [];
  const add = (node: Node): void => {
    const name = node.name?.text;
    if (name !== undefined && !named.has(name)) named.set(name, node);
  };
  for (const member of declaration.members ?? []) {
    const kind = checker.kindName(member.kind);
    if (hasClassModifier(checker, member, "StaticKeyword")) continue;
    if (kind === "IndexSignature") indexes.push(member);
    else if (kind === "Constructor") member.parameters!.filter(({ modifiers }) => modifiers?.length).forEach(add);
    else add(member);
  }
  return { named, indexes };
});

/** An interface's or class's declarations, each with its type parameters filled in. */
export const bodiesOf = memoIn((checker: Checker, form: ReferenceForm): readonly { node: Node; scope: Scope }[] =>
  typeDeclarations(checker, form.symbol).map((node) => ({ node, scope: scopeOf(checker, node, form.args) })),
);

/** What an interface or class extends. */
export const basesOf = memoIn((checker: Checker, form: ReferenceForm): readonly Form[] =>
  bodiesOf(checker, form).flatMap(({ node, scope }) =>
    (node.heritageClauses ?? [])
      .filter((clause) => checker.kindName(clause.token) === "ExtendsKeyword")
      .flatMap((clause) => clause.types!.map((base) => formOf(checker, base, scope))),
  ),
);
