import type * as Native from "typescript7/sync";
import { cached } from "../memo.js";
import { inBatch, type Questions } from "./native-batch.js";
import type { NativeSyntax } from "./native-syntax.js";

/** What is known of a program's types. The API's own objects keep the rest of the answers. */
export interface NativeTypes {
  /** Fetches the types and all that they refer to, and returns the names that it met for the first time. */
  prefetch(types: readonly Native.Type[]): Native.Symbol[];
  /** Fetches what kind of type each is, and nothing of its members. */
  prefetchShapes(types: readonly Native.Type[]): void;
  prefetchDeclared(symbols: readonly Native.Symbol[]): void;
  properties(type: Native.Type): readonly Native.Symbol[];
  indexes(type: Native.Type): readonly Native.IndexInfo[];
  isCallable(type: Native.Type): boolean;
  typeArguments(type: Native.Type): readonly Native.Type[];
  typeOfSymbol(symbol: Native.Symbol): Native.Type;
  declaredType(symbol: Native.Symbol): Native.Type;
}

/** A generic may have no end, so one look ahead follows only so many instances, and so many in a row. */
const MAX_INSTANCES = 1000;
const MAX_INSTANCE_DEPTH = 16;
const MAX_LITERAL_LENGTH = 10_000;

/** Walks the types below some roots level by level, with a few batches of questions for each, and keeps the answers. */
export function nativeTypes(
  { TypeFlags, ObjectFlags, SymbolFlags, all }: typeof Native,
  api: Native.API,
  checker: Native.Checker,
  syntax: NativeSyntax,
  isLibraryFile: (file: string) => boolean,
): NativeTypes {
  const typeArguments = new Map<Native.Type, readonly Native.Type[]>();
  const symbolTypes = new Map<Native.Symbol, Native.Type>();
  const declaredTypes = new Map<Native.Symbol, Native.Type>();
  const visited = new Set<Native.Type>();
  const shaped = new Set<Native.Type>();
  /** The types that are known to have no signatures, of any kind. */
  const plain = new Set<Native.Type>();
  const STRUCTURED = TypeFlags.Object | TypeFlags.Union | TypeFlags.Intersection;

  const objectFlagsOf = (type: Native.Type): number => (type as Native.ObjectType).objectFlags;
  const isInstance = (type: Native.Type): boolean =>
    Boolean(objectFlagsOf(type) & ObjectFlags.Instantiated) ||
    (objectFlagsOf(type) & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface)) === ObjectFlags.Reference;

  const isNewShape = (type: Native.Type): boolean =>
    Boolean(type.flags & STRUCTURED) && !visited.has(type) && !shaped.has(type) && Boolean(shaped.add(type));

  function* askShape(type: Native.Type): Questions<void> {
    let parts: readonly Native.Type[] = [];
    if (type.isIntersectionType()) [, parts] = yield* all(type.getReducedType.gen(), type.getTypes.gen());
    else if (type.isUnionType()) parts = yield* type.getTypes.gen();
    else if (type.isMappedType()) parts = [yield* type.getConstraintType.gen()];
    else if (type.isTypeReference()) yield* type.getTarget.gen();
    const unknown = parts.filter(isNewShape).slice(0, MAX_INSTANCES);
    if (unknown.length > 0) yield* all(...unknown.map(askShape));
  }

  interface Outline {
    readonly alias: Native.Symbol | undefined;
    readonly symbol?: Native.Symbol;
    /** The types that it refers to, other than through its members. */
    readonly parts: readonly Native.Type[];
    /** Whether its members are going to be read. */
    readonly hasMembers: boolean;
  }

  function* askOutline(type: Native.Type): Questions<Outline> {
    const alias = yield* type.getAliasSymbol.gen();
    if (type.isUnionType()) return { alias, parts: yield* type.getTypes.gen(), hasMembers: false };
    if (type.isIntersectionType()) {
      const [reduced, written] = yield* all(type.getReducedType.gen(), type.getTypes.gen());
      const parts = reduced.flags & TypeFlags.Never ? [] : written;
      return { alias, parts, hasMembers: parts.length > 0 && parts.every(({ flags }) => flags & TypeFlags.Object) };
    }
    const symbol = yield* type.getSymbol.gen();
    if (symbol && type.isClassOrInterface()) declaredTypes.set(symbol, type);
    if (type.isMappedType()) yield* askShape(type);
    let parts: readonly Native.Type[] = [];
    if (type.isTypeReference()) {
      yield* type.getTarget.gen();
      typeArguments.set(type, (parts = yield* checker.getTypeArguments.gen(type)));
    }
    const isBuiltin =
      !symbol || (symbol.flags & SymbolFlags.Interface && symbol.declarations.some(({ path }) => isLibraryFile(path)));
    return isBuiltin ? { alias, parts, hasMembers: false } : { alias, symbol, parts, hasMembers: true };
  }

  function memberQuestions(type: Native.Type): Questions<unknown>[] {
    if (plain.has(type)) return [type.getProperties.gen()];
    const questions = [type.getProperties.gen(), type.getIndexInfos.gen()];
    return mayBeCallable(type)
      ? [...questions, type.getCallSignatures.gen(), type.getConstructSignatures.gen()]
      : questions;
  }

  const mayBeCallable = (type: Native.Type): boolean =>
    !plain.has(type) && !type.isMappedType() && !type.isIntersectionType();
  const indexesOf = (type: Native.Type): readonly Native.IndexInfo[] => (plain.has(type) ? [] : type.getIndexInfos());

  const firstOfPlainType = new Map<string, Native.Symbol>();

  function fetchTypesOf(properties: readonly Native.Symbol[]): void {
    const standIns = properties.map((property) => {
      // A transient symbol was made by the checker, and need not have the type of its declaration.
      const isAsWritten =
        !(property.flags & SymbolFlags.Transient) && !property.declarations.some(({ path }) => isLibraryFile(path));
      const key = isAsWritten ? syntax.plainTypeOf(property) : undefined;
      return key === undefined ? property : cached(firstOfPlainType, key, () => property);
    });
    const asked = properties.filter((property, i) => standIns[i] === property);
    if (asked.length > 0) checker.getTypeOfSymbol(asked).forEach((type, i) => symbolTypes.set(asked[i]!, type));
    properties.forEach((property, i) => symbolTypes.set(property, symbolTypes.get(standIns[i]!)!));
  }

  /** Returns, for each type, the types of its index signatures and of its properties that may be data. */
  function fetchMembers(types: readonly Native.Type[]): Map<Native.Type, Native.Type[]> {
    inBatch(api, types.flatMap(memberQuestions), (questions) => questions);
    const data = types.map((type) => type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Method)));
    fetchTypesOf([...new Set(data.flat())].filter((symbol) => !symbolTypes.has(symbol)));
    return new Map(
      types.map((type, i) => [
        type,
        [...indexesOf(type).map(({ valueType }) => valueType), ...data[i]!.map((symbol) => symbolTypes.get(symbol)!)],
      ]),
    );
  }

  function prefetch(roots: readonly Native.Type[]): Native.Symbol[] {
    const names: Native.Symbol[] = [];
    let level = new Map(roots.map((type) => [type, 0]));
    let instances = 0;
    while (level.size > 0) {
      if ([...level.keys()].some((type) => type.isStringLiteralType() && type.value.length > MAX_LITERAL_LENGTH)) break;
      const entries = [...level].filter(([type, depth]) => {
        if (!(type.flags & STRUCTURED) || visited.has(type) || depth > MAX_INSTANCE_DEPTH) return false;
        return !(isInstance(type) && depth > 0 && ++instances > MAX_INSTANCES) && visited.add(type);
      });
      const types = entries.map(([type]) => type);
      const outlines = inBatch(api, types, askOutline);
      outlines.forEach(({ alias, symbol }, i) => {
        if (alias) names.push(alias);
        if (symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) names.push(symbol);
        if (symbol && syntax.declaresOnlyNames(symbol)) plain.add(types[i]!);
      });
      const members = fetchMembers(types.filter((_, i) => outlines[i]!.hasMembers));

      level = new Map();
      entries.forEach(([type, depth], i) => {
        const own = members.get(type) ?? [];
        const isDeclared = type.flags & TypeFlags.Object && !isInstance(type);
        const next = isDeclared ? 0 : own.length > 0 || type.isTypeReference() ? depth + 1 : depth;
        for (const inner of outlines[i]!.parts) level.set(inner, next);
        for (const inner of own) level.set(inner, next);
      });
    }
    return names;
  }

  const prefetchShapes = (types: readonly Native.Type[]): void => void inBatch(api, types.filter(isNewShape), askShape);

  function fetched(type: Native.Type): Native.Type {
    if (!visited.has(type)) prefetch([type]);
    return type;
  }

  function isCallable(type: Native.Type): boolean {
    if (type.isIntersectionType()) return type.getTypes().some(isCallable);
    return mayBeCallable(fetched(type)) && type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  return {
    prefetch,
    prefetchShapes,
    prefetchDeclared(symbols) {
      const unknown = symbols.filter((symbol) => !declaredTypes.has(symbol));
      const types = inBatch(api, unknown, (symbol) => checker.getDeclaredTypeOfSymbol.gen(symbol));
      unknown.forEach((symbol, i) => declaredTypes.set(symbol, types[i]!));
      prefetchShapes(types);
    },
    properties: (type) => fetched(type).getProperties(),
    indexes: (type) => indexesOf(fetched(type)),
    isCallable,
    typeArguments: (type) => cached(typeArguments, type, () => checker.getTypeArguments(type as Native.TypeReference)),
    typeOfSymbol: (symbol) => cached(symbolTypes, symbol, () => checker.getTypeOfSymbol(symbol)),
    declaredType: (symbol) => cached(declaredTypes, symbol, () => checker.getDeclaredTypeOfSymbol(symbol)),
  };
}
