import {
  allowsUndefined,
  isFunction,
  membersOf,
  siteOf,
  type Checker,
  type Node,
  type SourceFile,
  type Symbol,
} from "../compiler/index.js";
import { withComputed } from "../forms/computed/index.js";
import { formName, formOf, formOfSymbol, lookAhead } from "../forms/index.js";
import { safeName, type Site } from "../model/index.js";
import type { Request } from "./find.js";

/** A type that can be derived by its name, with no call in the source. */
export interface NamedType {
  readonly name: string;
  readonly symbol: Symbol;
}

/** The types that a module exports, those in exported namespaces included; of a script, those at its top level. */
export function exportedTypes(checker: Checker, file: SourceFile): NamedType[] {
  const module = checker.moduleSymbol(file);
  const found = module
    ? typesIn(checker, module, "", [module])
    : file.statements.flatMap((statement) => typeDeclaredBy(checker, statement, ""));
  return found.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Every type that a file declares outside functions, exported or not. A namespace is part of the name. */
export function declaredTypes(checker: Checker, file: SourceFile): NamedType[] {
  return file.statements.flatMap((statement) => typesBelow(checker, statement, ""));
}

/** The types that need no import: those of `declare global`, and those in the namespaces of a script. */
export function globalTypes(checker: Checker, file: SourceFile): NamedType[] {
  if (!checker.moduleSymbol(file)) return declaredTypes(checker, file);
  return file.statements.filter(({ name }) => name?.text === "global").flatMap((one) => typesBelow(checker, one, ""));
}

function typesBelow(checker: Checker, node: Node, prefix: string): NamedType[] {
  if (checker.kindName(node.kind) !== "ModuleDeclaration") return typeDeclaredBy(checker, node, prefix);
  const isNamespace = checker.kindName(node.name!.kind) === "Identifier" && node.name!.text !== "global";
  const inner = node.body?.statements ?? (node.body ? [node.body] : []);
  return inner.flatMap((one) => typesBelow(checker, one, isNamespace ? `${prefix}${node.name!.text}.` : prefix));
}

function typeDeclaredBy(checker: Checker, { kind, name }: Node, prefix: string): NamedType[] {
  const isType = name && /^(?:Interface|TypeAlias|Class|Enum)Declaration$/.test(checker.kindName(kind));
  const symbol = isType ? checker.symbolAt(name) : undefined;
  return symbol ? [{ name: prefix + name!.text!, symbol }] : [];
}

function typesIn(checker: Checker, namespace: Symbol, prefix: string, outer: readonly Symbol[]): NamedType[] {
  const is = checker.flags.symbol;
  return [...checker.exportsOf(namespace)].flatMap(([exported, symbol]) => {
    const name =
      prefix + (exported === "default" ? (checker.declarations(symbol)[0]?.name?.text ?? exported) : exported);
    const own = symbol.flags & (is.Interface | is.TypeAlias | is.Class | is.Enum) ? [{ name, symbol }] : [];
    const isNamespace = symbol.flags & is.Namespace && !(symbol.flags & is.Enum) && !outer.includes(symbol);
    return isNamespace ? [...own, ...typesIn(checker, symbol, `${name}.`, [...outer, symbol])] : own;
  });
}

export function siteOfType(checker: Checker, { symbol }: Pick<NamedType, "symbol">): Site {
  const declaration = checker.declarations(symbol)[0]!;
  return siteOf(declaration.name ?? declaration);
}

/** A hint that these types are about to be derived. */
export function prepareTypes(checker: Checker, types: readonly NamedType[]): void {
  const symbols = types.map(({ symbol }) => symbol).filter((symbol) => !isGeneric(checker, symbol));
  checker.prefetch?.declaredTypes(symbols);
  lookAhead(withComputed(checker), symbols.map(checker.declaredType));
}

export function isGeneric(checker: Checker, symbol: Symbol): boolean {
  return parametersOf(checker, symbol).length > 0;
}

function parametersOf(checker: Checker, symbol: Symbol): readonly Node[] {
  return checker.declarations(symbol).find(({ typeParameters }) => typeParameters?.length)?.typeParameters ?? [];
}

/** Why a type has no schema of its own, if its declaration shows that. */
export function whyNotDerivable(checker: Checker, { symbol }: NamedType): string | undefined {
  if (parametersOf(checker, symbol).some((one) => !(one.default ?? one.defaultType))) return "it is generic";
  const type = checker.declaredType(symbol);
  const members = membersOf(checker, type);
  if (members.length === 0) return allowsUndefined(checker, type) ? "it is undefined" : undefined;
  return members.every((member) => isFunction(checker, member)) ? "it is a function" : undefined;
}

export function requestOf(checker: Checker, { name, symbol }: NamedType): Request {
  return {
    product: "schema",
    type: checker.declaredType(symbol),
    form: (reading) => formOfSymbol(reading, symbol, []),
    label: safeName(name, "Type"),
    options: [],
  };
}

/** For a type as it is written, which is named as its definition would be unless it is given a name. */
export function requestOfNode(plain: Checker, written: Node, name?: string): Request {
  const checker = withComputed(plain);
  return {
    product: "schema",
    type: checker.typeOfTypeNode(written),
    form: (reading) => formOf(reading, written),
    label: name === undefined ? formName(checker, formOf(checker, written)) : safeName(name, "Type"),
    options: [],
  };
}
