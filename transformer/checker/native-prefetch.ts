import type * as Native from "typescript7/sync";
import { cached } from "../memo.js";

interface Members {
  readonly properties: readonly Native.Symbol[];
  readonly indexes: readonly Native.IndexInfo[];
  readonly isCallable: boolean;
}

export interface Prefetcher {
  prefetch(types: readonly Native.Type[]): void;
  prefetchSymbols(symbols: readonly Native.Symbol[]): void;
  aliased(symbol: Native.Symbol): Native.Symbol;
  members(type: Native.Type): Members;
  typeArguments(type: Native.Type): readonly Native.Type[];
  typeOfSymbol(symbol: Native.Symbol): Native.Type;
  declaredType(symbol: Native.Symbol): Native.Type;
}

type Questions<Result> = Native.APIRequestGenerator<Result>;

/** A generic may have no end, so one look ahead follows only so many instances, and so many in a row. */
const MAX_INSTANCES = 2000;
const MAX_INSTANCE_DEPTH = 8;
const MAX_LITERAL_LENGTH = 10_000;

/** Walks the types below some roots level by level, with one batch of questions for each, and keeps the answers. */
export function createPrefetcher(
  { TypeFlags, ObjectFlags, SymbolFlags, all }: typeof Native,
  api: Native.API,
  checker: Native.Checker,
  isLibraryFile: (file: string) => boolean,
): Prefetcher {
  const members = new Map<Native.Type, Members>();
  const typeArguments = new Map<Native.Type, readonly Native.Type[]>();
  const symbolTypes = new Map<Native.Symbol, Native.Type>();
  const declaredTypes = new Map<Native.Symbol, Native.Type>();
  const aliasTargets = new Map<Native.Symbol, Native.Symbol>();
  const visited = new Set<Native.Type>();
  const STRUCTURED = TypeFlags.Object | TypeFlags.Union | TypeFlags.Intersection;

  const objectFlagsOf = (type: Native.Type): number => (type as Native.ObjectType).objectFlags;
  const isInstance = (type: Native.Type): boolean =>
    Boolean(objectFlagsOf(type) & ObjectFlags.Instantiated) ||
    (objectFlagsOf(type) & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface)) === ObjectFlags.Reference;

  function* askMembers(type: Native.Type): Questions<Members> {
    const [properties, indexes, calls, constructions] = yield* all(
      type.getProperties.gen(),
      type.getIndexInfos.gen(),
      type.getCallSignatures.gen(),
      type.getConstructSignatures.gen(),
    );
    const found = { properties, indexes, isCallable: calls.length + constructions.length > 0 };
    members.set(type, found);
    return found;
  }

  /** Returns the types that `type` refers to, other than through its properties. */
  function* ask(type: Native.Type): Questions<readonly Native.Type[]> {
    yield* type.getAliasSymbol.gen();
    if (type.isUnionType()) return yield* type.getTypes.gen();
    if (type.isIntersectionType()) {
      yield* type.getReducedType.gen();
      const parts = yield* type.getTypes.gen();
      if (parts.every(({ flags }) => flags & TypeFlags.Object)) yield* askMembers(type);
      return parts;
    }
    const symbol = yield* type.getSymbol.gen();
    if (symbol && type.isClassOrInterface()) declaredTypes.set(symbol, type);
    let args: readonly Native.Type[] = [];
    if (type.isTypeReference()) {
      yield* type.getTarget.gen();
      typeArguments.set(type, (args = yield* checker.getTypeArguments.gen(type)));
    }
    const isBuiltin =
      !symbol || (symbol.flags & SymbolFlags.Interface && symbol.declarations.some(({ path }) => isLibraryFile(path)));
    if (isBuiltin) return args;
    if (type.isMappedType()) yield* type.getConstraintType.gen();
    return [...args, ...(yield* askMembers(type)).indexes.map(({ valueType }) => valueType)];
  }

  function prefetch(roots: readonly Native.Type[]): void {
    let level = new Map(roots.map((type) => [type, 0]));
    let instances = 0;
    while (level.size > 0) {
      if ([...level.keys()].some((type) => type.isStringLiteralType() && type.value.length > MAX_LITERAL_LENGTH))
        return;
      const entries = [...level].filter(([type, depth]) => {
        if (!(type.flags & STRUCTURED) || visited.has(type) || depth > MAX_INSTANCE_DEPTH) return false;
        return !(isInstance(type) && depth > 0 && ++instances > MAX_INSTANCES) && visited.add(type);
      });
      const referred = inBatch(entries.map(([type]) => ask(type)));
      const data = entries.map(
        ([type]) => members.get(type)?.properties.filter(({ flags }) => !(flags & SymbolFlags.Method)) ?? [],
      );
      const untyped = [...new Set(data.flat())].filter((symbol) => !symbolTypes.has(symbol));
      if (untyped.length > 0) checker.getTypeOfSymbol(untyped).forEach((type, i) => symbolTypes.set(untyped[i]!, type));

      level = new Map();
      entries.forEach(([type, depth], i) => {
        const isDeclared = type.flags & TypeFlags.Object && !isInstance(type);
        const next = isDeclared ? 0 : data[i]!.length > 0 || type.isTypeReference() ? depth + 1 : depth;
        for (const inner of referred[i]!) level.set(inner, next);
        for (const symbol of data[i]!) level.set(symbolTypes.get(symbol)!, next);
      });
    }
  }

  function* askSymbol(symbol: Native.Symbol): Questions<void> {
    if (symbol.flags & SymbolFlags.Alias) {
      if (!aliasTargets.has(symbol)) aliasTargets.set(symbol, yield* checker.getAliasedSymbol.gen(symbol));
      symbol = aliasTargets.get(symbol)!;
    }
    if (!(symbol.flags & SymbolFlags.TypeAlias) || declaredTypes.has(symbol)) return;
    const type = yield* checker.getDeclaredTypeOfSymbol.gen(symbol);
    declaredTypes.set(symbol, type);
    if (type.isUnionType()) yield* type.getTypes.gen();
  }

  /** `api.batch` takes its questions as arguments, of which a call can have only so many. */
  function inBatch<Result>(questions: Questions<Result>[]): Result[] {
    const answers: Result[] = [];
    for (let at = 0; at < questions.length; at += 10_000)
      answers.push(...api.batch(...questions.slice(at, at + 10_000)));
    return answers;
  }

  return {
    prefetch,
    prefetchSymbols: (symbols) => void inBatch(symbols.map(askSymbol)),
    aliased: (symbol) => cached(aliasTargets, symbol, () => checker.getAliasedSymbol(symbol)),
    members(type) {
      if (!members.has(type)) prefetch([type]);
      return members.get(type) ?? api.batch(askMembers(type))[0];
    },
    typeArguments: (type) => cached(typeArguments, type, () => checker.getTypeArguments(type as Native.TypeReference)),
    typeOfSymbol: (symbol) => cached(symbolTypes, symbol, () => checker.getTypeOfSymbol(symbol)),
    declaredType: (symbol) => cached(declaredTypes, symbol, () => checker.getDeclaredTypeOfSymbol(symbol)),
  };
}
