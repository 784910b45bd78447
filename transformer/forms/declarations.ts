import { memoIn } from "../../support/index.js";
import { isStandard, type Checker, type Node, type Symbol } from "../compiler/index.js";
import { hasClassModifier, parametersAt, symbolOfTypeName } from "./scope.js";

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

export function aliasDeclaration(checker: Checker, symbol: Symbol | undefined): Node | undefined {
  if (!symbol || !(symbol.flags & checker.flags.symbol.TypeAlias)) return undefined;
  return checker.declarations(symbol).find(({ kind }) => checker.kindName(kind) === "TypeAliasDeclaration");
}

/** What a type reference names, unless that is a type parameter. */
export function symbolMentioned(checker: Checker, reference: Node): Symbol | undefined {
  const name = reference.typeName!;
  return parametersAt(checker, reference).has(name.text!) ? undefined : symbolOfTypeName(checker, name);
}
