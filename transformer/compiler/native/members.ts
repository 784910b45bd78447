import type * as Native from "typescript7/sync";
import { cached } from "../../../support/index.js";
import type { Checker } from "../index.js";
import { inBatch, question, type Questions } from "./batch.js";
import type { Links } from "./links.js";
import type { NativeSyntax } from "./syntax.js";
import type { NativeText } from "./text.js";
import { isWritten, writtenProperties, type WrittenProperty } from "./written.js";

/** An object type, with the symbol that declares it. An intersection has none. */
export interface Owner {
  readonly type: Native.Type;
  readonly symbol: Native.Symbol | undefined;
}

type Property = Native.Symbol | WrittenProperty;

/** The members of object types, of which the compiler is asked only what their declarations leave open. */
export interface NativeMembers {
  /** Returns, for each type, the types of its index signatures and of its properties that may be data. */
  fetch(owners: readonly Owner[]): Map<Native.Type, Native.Type[]>;
  properties(type: Native.Type): readonly Property[];
  indexes(type: Native.Type): readonly Native.IndexInfo[];
  isCallable(type: Native.Type): boolean;
  typeOfSymbol(symbol: Property): Native.Type;
  originsOf(property: Property): readonly Property[];
}

export function nativeMembers(
  sync: typeof Native,
  api: Native.API,
  checker: Native.Checker,
  links: Links,
  kindName: Checker["kindName"],
  syntax: NativeSyntax,
  text: NativeText,
  isLibraryFile: (file: string) => boolean,
): NativeMembers {
  const { SymbolFlags } = sync;
  const symbolTypes = new Map<Property, Native.Type>();
  const firstOfPlainType = new Map<string, Property>();
  const written = new Map<Native.Type, readonly Property[]>();
  const properties = (type: Native.Type): readonly Property[] => written.get(type) ?? links.properties.of(type);
  const origins = question(api, checker.getRootSymbols);
  const withoutSignatures = new Set<Native.Type>();

  const hasOwnSignatures = (type: Native.Type): boolean =>
    !withoutSignatures.has(type) && !type.isMappedType() && !type.isIntersectionType();
  const indexes = (type: Native.Type): readonly Native.IndexInfo[] =>
    withoutSignatures.has(type) ? [] : links.indexes.of(type);

  function isCallable(type: Native.Type): boolean {
    if (type.isIntersectionType()) return links.parts.of(type).some(isCallable);
    return hasOwnSignatures(type) && links.calls.of(type).length + links.constructors.of(type).length > 0;
  }

  function questionsAbout({ type }: Owner): Questions<unknown>[] {
    if (written.has(type)) return [];
    const questions: Questions<unknown>[] = [links.properties.ask(type)];
    if (!withoutSignatures.has(type)) questions.push(links.indexes.ask(type));
    if (hasOwnSignatures(type)) questions.push(links.calls.ask(type), links.constructors.ask(type));
    return questions;
  }

  function plainTypeOf(property: Property): string | undefined {
    if (isWritten(property)) return syntax.plainTypeOf(property.flags, [property.node]);
    // A transient symbol was made by the checker, and need not have the type of its declaration.
    if (property.flags & SymbolFlags.Transient || property.declarations.some(({ path }) => isLibraryFile(path)))
      return undefined;
    return syntax.plainTypeOf(property.flags, syntax.declarations(property));
  }

  function fetchTypesOf(unknown: readonly Property[]): void {
    const representatives = unknown.map((property) => {
      const key = plainTypeOf(property);
      return key === undefined ? property : cached(firstOfPlainType, key, () => property);
    });
    const asked = unknown.filter((property, i) => representatives[i] === property);
    const [nodes, symbols] = [asked.filter(isWritten), asked.filter(isSymbol)];
    if (nodes.length > 0)
      checker
        .getTypeAtLocation(nodes.map(({ node }) => node as never))
        .forEach((type, i) => symbolTypes.set(nodes[i]!, type));
    if (symbols.length > 0) checker.getTypeOfSymbol(symbols).forEach((type, i) => symbolTypes.set(symbols[i]!, type));
    unknown.forEach((property, i) => symbolTypes.set(property, symbolTypes.get(representatives[i]!)!));
  }

  return {
    fetch(owners) {
      syntax.fetchTrees(owners.flatMap(({ symbol }) => symbol ?? []));
      for (const { type, symbol } of owners) {
        if (!symbol || !syntax.declaresOnlyNames(symbol)) continue;
        withoutSignatures.add(type);
        const own = writtenProperties(sync, kindName, type as Native.ObjectType, symbol, syntax.declarations(symbol));
        if (own) written.set(type, own);
      }
      inBatch(api, owners.flatMap(questionsAbout), (questions) => questions);
      const data = owners.map(({ type }) => properties(type).filter(({ flags }) => !(flags & SymbolFlags.Method)));
      const all = [...new Set(data.flat())];
      fetchTypesOf(all.filter((property) => !symbolTypes.has(property)));
      const symbols = all.filter(isSymbol);
      symbols.forEach(text.mendName);
      origins.ofEach(symbols.filter(({ declarations }) => declarations.length === 0));
      return new Map(
        owners.map(({ type }, i) => [
          type,
          [...indexes(type).map(({ valueType }) => valueType), ...data[i]!.map((symbol) => symbolTypes.get(symbol)!)],
        ]),
      );
    },
    properties,
    indexes,
    isCallable,
    originsOf: (property) => (isWritten(property) ? [property] : origins.of(property)),
    typeOfSymbol: (symbol) => cached(symbolTypes, symbol, () => checker.getTypeOfSymbol(symbol as Native.Symbol)),
  };
}

function isSymbol(property: Property): property is Native.Symbol {
  return !isWritten(property);
}
