import type * as Native from "typescript7/sync";
import { cached } from "../../../support/index.js";
import { inBatch, type Questions } from "./batch.js";
import type { Links } from "./links.js";
import type { NativeMembers, Owner } from "./members.js";

/** What is known of a program's types. `Links` keeps the rest of the answers. */
export interface NativeTypes {
  /** Fetches the types and all that they refer to, and returns the names that it met for the first time. */
  prefetch(types: readonly Native.Type[]): Native.Symbol[];
  /** Fetches what kind of type each is, and nothing of its members. */
  prefetchShapes(types: readonly Native.Type[]): void;
  prefetchDeclared(symbols: readonly Native.Symbol[]): void;
  properties: NativeMembers["properties"];
  indexes(type: Native.Type): readonly Native.IndexInfo[];
  isCallable(type: Native.Type): boolean;
  typeArguments(type: Native.Type): readonly Native.Type[];
  declaredType(symbol: Native.Symbol): Native.Type;
}

interface Outline {
  readonly alias: Native.Symbol | undefined;
  /** The types that it refers to, other than through its members. */
  readonly parts: readonly Native.Type[];
  /** Set if its members are going to be read. */
  readonly owner?: Owner;
}

/** A generic may have no end, so one look ahead follows only so many instances, and so many in a row. */
const MAX_INSTANCES = 1000;
const MAX_INSTANCE_DEPTH = 16;
const MAX_LITERAL_LENGTH = 10_000;
const MAX_UNION_IN_INSTANCE = 1000;

/** Walks the types below some roots level by level, with a few batches of questions for each, and keeps the answers. */
export function nativeTypes(
  { TypeFlags, ObjectFlags, SymbolFlags, all }: typeof Native,
  api: Native.API,
  checker: Native.Checker,
  links: Links,
  members: NativeMembers,
  isLibraryFile: (file: string) => boolean,
): NativeTypes {
  const typeArguments = new Map<Native.Type, readonly Native.Type[]>();
  const declaredTypes = new Map<Native.Symbol, Native.Type>();
  const visited = new Set<Native.Type>();
  const shaped = new Set<Native.Type>();
  const STRUCTURED = TypeFlags.Object | TypeFlags.Union | TypeFlags.Intersection;

  const objectFlagsOf = (type: Native.Type): number => (type as Native.ObjectType).objectFlags;
  const isInstance = (type: Native.Type): boolean =>
    Boolean(objectFlagsOf(type) & ObjectFlags.Instantiated) ||
    (objectFlagsOf(type) & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface)) === ObjectFlags.Reference;

  const isNewShape = (type: Native.Type): boolean =>
    Boolean(type.flags & STRUCTURED) && !visited.has(type) && !shaped.has(type) && Boolean(shaped.add(type));

  function* askShape(type: Native.Type): Questions<void> {
    let parts: readonly Native.Type[] = [];
    if (type.isIntersectionType()) [, parts] = yield* all(links.reduced.ask(type), links.parts.ask(type));
    else if (type.isUnionType()) parts = yield* links.parts.ask(type);
    else if (type.isMappedType()) parts = [yield* links.keys.ask(type)];
    else if (type.isTypeReference()) yield* links.target.ask(type);
    const unknown = parts.filter(isNewShape).slice(0, MAX_INSTANCES);
    if (unknown.length > 0) yield* all(...unknown.map(askShape));
  }

  function* askOutline(type: Native.Type): Questions<Outline> {
    const alias = yield* links.alias.ask(type);
    if (type.isUnionType()) return { alias, parts: yield* links.parts.ask(type) };
    if (type.isIntersectionType()) {
      const [reduced, written] = yield* all(links.reduced.ask(type), links.parts.ask(type));
      const parts = reduced.flags & TypeFlags.Never ? [] : written;
      const isObject = parts.length > 0 && parts.every(({ flags }) => flags & TypeFlags.Object);
      return { alias, parts, owner: isObject ? { type, symbol: undefined } : undefined };
    }
    const symbol = yield* links.symbol.ask(type);
    if (symbol && type.isClassOrInterface()) declaredTypes.set(symbol, type);
    if (type.isMappedType()) yield* askShape(type);
    let parts: readonly Native.Type[] = [];
    if (type.isTypeReference()) {
      yield* links.target.ask(type);
      typeArguments.set(type, (parts = yield* checker.getTypeArguments.gen(type)));
    }
    const isBuiltin =
      !symbol || (symbol.flags & SymbolFlags.Interface && symbol.declarations.some(({ path }) => isLibraryFile(path)));
    return { alias, parts, owner: isBuiltin ? undefined : { type, symbol } };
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
      const outlines = inBatch(api, entries, ([type]) => askOutline(type));
      for (const { alias, owner } of outlines) {
        if (alias) names.push(alias);
        if (owner?.symbol && owner.symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) names.push(owner.symbol);
      }
      const memberTypes = members.fetch(outlines.flatMap(({ owner }) => owner ?? []));

      level = new Map();
      entries.forEach(([type, depth], i) => {
        if (depth > 2 && outlines[i]!.parts.length > MAX_UNION_IN_INSTANCE) instances = MAX_INSTANCES;
        const own = memberTypes.get(type) ?? [];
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

  return {
    prefetch,
    prefetchShapes,
    prefetchDeclared(symbols) {
      const unknown = symbols.filter((symbol) => !declaredTypes.has(symbol));
      const types = inBatch(api, unknown, (symbol) => checker.getDeclaredTypeOfSymbol.gen(symbol));
      unknown.forEach((symbol, i) => declaredTypes.set(symbol, types[i]!));
      prefetchShapes(types);
    },
    properties: (type) => members.properties(fetched(type)),
    indexes: (type) => members.indexes(fetched(type)),
    isCallable: (type) => members.isCallable(fetched(type)),
    typeArguments: (type) => cached(typeArguments, type, () => checker.getTypeArguments(type as Native.TypeReference)),
    declaredType: (symbol) => cached(declaredTypes, symbol, () => checker.getDeclaredTypeOfSymbol(symbol)),
  };
}
