import { isFunction, membersOf, siteOf, type Checker, type SourceFile, type Symbol } from "../compiler/index.js";
import { formOfSymbol, lookAhead } from "../forms/index.js";
import { safeName, type Site } from "../model/index.js";
import type { Request } from "./find.js";

/** A type that can be derived by its name, with no call in the source. */
export interface NamedType {
  readonly name: string;
  readonly symbol: Symbol;
}

/** The types that a module exports, those in exported namespaces included; of a script, those that it declares. */
export function exportedTypes(checker: Checker, file: SourceFile): NamedType[] {
  const module = checker.moduleSymbol(file);
  const found = module ? typesIn(checker, module, "", [module]) : declaredTypes(checker, file);
  return found.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The types that a file declares at its top level, exported or not. */
export function declaredTypes(checker: Checker, file: SourceFile): NamedType[] {
  return file.statements.flatMap(({ kind, name }) => {
    const symbol =
      name && /^(?:Interface|TypeAlias|Class|Enum)Declaration$/.test(checker.kindName(kind))
        ? checker.symbolAt(name)
        : undefined;
    return symbol ? [{ name: name!.text!, symbol }] : [];
  });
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

export function siteOfType(checker: Checker, { symbol }: NamedType): Site {
  const declaration = checker.declarations(symbol)[0]!;
  return siteOf(declaration.name ?? declaration);
}

/** A hint that these types are about to be derived. */
export function prepareTypes(checker: Checker, types: readonly NamedType[]): void {
  const symbols = types.map(({ symbol }) => symbol).filter((symbol) => !isGeneric(checker, symbol));
  checker.prefetch?.declaredTypes(symbols);
  lookAhead(checker, symbols.map(checker.declaredType));
}

function isGeneric(checker: Checker, symbol: Symbol): boolean {
  return checker.declarations(symbol).some(({ typeParameters }) => typeParameters?.length);
}

/** Why a type has no schema of its own, if it has none. */
export function whyNotDerivable(checker: Checker, { symbol }: NamedType): string | undefined {
  if (isGeneric(checker, symbol)) return "it is generic";
  const members = membersOf(checker, checker.declaredType(symbol));
  return members.length > 0 && members.every((member) => isFunction(checker, member)) ? "it is a function" : undefined;
}

export function requestOf(checker: Checker, { name, symbol }: NamedType): Request {
  return {
    product: "schema",
    type: checker.declaredType(symbol),
    form: () => formOfSymbol(checker, symbol, []),
    label: safeName(name, "Type"),
    options: [],
  };
}
