import { memoIn } from "../../support/index.js";
import { isStandard, type Checker, type Node, type Symbol } from "../compiler/index.js";
import { remembered } from "./budget.js";
import { bind, type Form, type ReferenceForm, type Scope } from "./form.js";
import { formOf, scopeOf } from "./of-node.js";
import { freeParameters, hasClassModifier, indexesThis, THIS } from "./scope.js";
import { aliasDeclaration, symbolMentioned } from "./utilities.js";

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
  typeDeclarations(checker, form.symbol).map((node) => {
    const scope = scopeOf(checker, node, form.args);
    return { node, scope: indexesThis(checker, node.getSourceFile()) ? bind(scope, THIS, form.self ?? form) : scope };
  }),
);

/** What an interface or class extends. */
export const basesOf = remembered((checker: Checker, form: ReferenceForm): readonly Form[] =>
  bodiesOf(checker, form).flatMap(({ node, scope }) =>
    baseNodes(checker, node).map((base) => withSelf(checker, formOf(checker, base, scope), form.self ?? form)),
  ),
);

/** A base, or a part of an intersection, whose `this` is the whole. */
export function withSelf(checker: Checker, part: Form, self: Form): Form {
  return part.kind === "reference" && needsSelf(checker, part.symbol) ? { ...part, self } : part;
}

/** Other bases are the same form for all that extend them, and are looked into once. */
const needsSelf = memoIn((checker: Checker, root: Symbol): boolean => {
  const nodes = new Set(typeDeclarations(checker, root));
  for (const node of nodes) {
    if (freeParameters(checker, node).includes(THIS)) return true;
    for (const base of baseNodes(checker, node)) for (const next of declarationsNamedBy(checker, base)) nodes.add(next);
  }
  return false;
});

export function baseNodes(checker: Checker, declaration: Node): Node[] {
  return (declaration.heritageClauses ?? [])
    .filter((clause) => checker.kindName(clause.token) === "ExtendsKeyword")
    .flatMap((clause) => [...clause.types!]);
}

/** The declarations of the type that a node names, if it names one. */
export function declarationsNamedBy(checker: Checker, node: Node): readonly Node[] {
  return declarationsOfType(checker, symbolNamedBy(checker, node));
}

function symbolNamedBy(checker: Checker, node: Node): Symbol | undefined {
  switch (checker.kindName(node.kind)) {
    case "TypeReference":
      return symbolMentioned(checker, node);
    case "ExpressionWithTypeArguments":
      return checker.kindName(node.expression!.kind) === "CallExpression"
        ? undefined
        : checker.symbolAt(node.expression!);
    case "ImportType":
      return node.qualifier && !node.isTypeOf ? checker.symbolAt(node.qualifier) : undefined;
    default:
      return undefined;
  }
}

export function declarationsOfType(checker: Checker, symbol: Symbol | undefined): readonly Node[] {
  if (!symbol || isStandard(checker, symbol)) return [];
  const alias = aliasDeclaration(checker, symbol);
  return alias ? [alias] : typeDeclarations(checker, symbol);
}

/** The interface, class or type literal that declares a property. */
export function ownerOf(checker: Checker, declaration: Node): Node {
  return checker.kindName(declaration.kind) === "Parameter" ? declaration.parent.parent : declaration.parent;
}

/** Where a property was declared, also if a mapped type has renamed it since. */
export function declarationsOfProperty(checker: Checker, property: Symbol): readonly Node[] {
  const own = checker.declarations(property);
  return own.length > 0 ? own : checker.originsOf(property).flatMap((origin) => checker.declarations(origin));
}
