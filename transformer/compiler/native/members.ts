import type * as Native from "typescript7/sync";
import { cached } from "../../../support/index.js";
import { inBatch, question, type Questions } from "./batch.js";
import type { NativeSyntax } from "./syntax.js";
import type { NativeText } from "./text.js";

/** An object type, with the symbol that declares it. An intersection has none. */
export interface Owner {
  readonly type: Native.Type;
  readonly symbol: Native.Symbol | undefined;
}

/** The members of object types, of which the compiler is asked only what their declarations leave open. */
export interface NativeMembers {
  /** Returns, for each type, the types of its index signatures and of its properties that may be data. */
  fetch(owners: readonly Owner[]): Map<Native.Type, Native.Type[]>;
  indexes(type: Native.Type): readonly Native.IndexInfo[];
  isCallable(type: Native.Type): boolean;
  typeOfSymbol(symbol: Native.Symbol): Native.Type;
  originsOf(property: Native.Symbol): readonly Native.Symbol[];
}

export function nativeMembers(
  { SymbolFlags }: typeof Native,
  api: Native.API,
  checker: Native.Checker,
  syntax: NativeSyntax,
  text: NativeText,
  isLibraryFile: (file: string) => boolean,
): NativeMembers {
  const symbolTypes = new Map<Native.Symbol, Native.Type>();
  const firstOfPlainType = new Map<string, Native.Symbol>();
  const origins = question(api, checker.getRootSymbols);
  const withoutSignatures = new Set<Native.Type>();

  const hasOwnSignatures = (type: Native.Type): boolean =>
    !withoutSignatures.has(type) && !type.isMappedType() && !type.isIntersectionType();
  const indexes = (type: Native.Type): readonly Native.IndexInfo[] =>
    withoutSignatures.has(type) ? [] : type.getIndexInfos();

  function isCallable(type: Native.Type): boolean {
    if (type.isIntersectionType()) return type.getTypes().some(isCallable);
    return hasOwnSignatures(type) && type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  function questionsAbout({ type }: Owner): Questions<unknown>[] {
    const questions: Questions<unknown>[] = [type.getProperties.gen()];
    if (!withoutSignatures.has(type)) questions.push(type.getIndexInfos.gen());
    if (hasOwnSignatures(type)) questions.push(type.getCallSignatures.gen(), type.getConstructSignatures.gen());
    return questions;
  }

  function fetchTypesOf(properties: readonly Native.Symbol[]): void {
    const representatives = properties.map((property) => {
      // A transient symbol was made by the checker, and need not have the type of its declaration.
      const isAsWritten =
        !(property.flags & SymbolFlags.Transient) && !property.declarations.some(({ path }) => isLibraryFile(path));
      const key = isAsWritten ? syntax.plainTypeOf(property) : undefined;
      return key === undefined ? property : cached(firstOfPlainType, key, () => property);
    });
    const asked = properties.filter((property, i) => representatives[i] === property);
    if (asked.length > 0) checker.getTypeOfSymbol(asked).forEach((type, i) => symbolTypes.set(asked[i]!, type));
    properties.forEach((property, i) => symbolTypes.set(property, symbolTypes.get(representatives[i]!)!));
  }

  return {
    fetch(owners) {
      syntax.fetchTrees(owners.flatMap(({ symbol }) => symbol ?? []));
      for (const { type, symbol } of owners)
        if (symbol && syntax.declaresOnlyNames(symbol)) withoutSignatures.add(type);
      inBatch(api, owners.flatMap(questionsAbout), (questions) => questions);
      const data = owners.map(({ type }) => type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Method)));
      fetchTypesOf([...new Set(data.flat())].filter((symbol) => !symbolTypes.has(symbol)));
      data.flat().forEach(text.mendName);
      origins.ofEach(data.flat().filter(({ declarations }) => declarations.length === 0));
      return new Map(
        owners.map(({ type }, i) => [
          type,
          [...indexes(type).map(({ valueType }) => valueType), ...data[i]!.map((symbol) => symbolTypes.get(symbol)!)],
        ]),
      );
    },
    indexes,
    isCallable,
    originsOf: origins.of,
    typeOfSymbol: (symbol) => cached(symbolTypes, symbol, () => checker.getTypeOfSymbol(symbol)),
  };
}
