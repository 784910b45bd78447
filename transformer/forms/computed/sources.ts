import { cached, memoIn } from "../../../support/index.js";
import {
  isStandard,
  membersOf,
  shapeOf,
  type Checker,
  type Node,
  type Symbol,
  type Type,
} from "../../compiler/index.js";
import { baseNodes, declarationsOfProperty, deeper, isTagged, tagsAtStake } from "../index.js";
import { bindingsOf, inputsOf, isObject, isOpen, namesAt, propertiesByName, type Binding } from "./deferred.js";
import { traceValue, type Tracer } from "./reads.js";
import { allTraces, anyTrace, declaredBy, NO_TRACE, type Trace } from "./trace.js";

// The checker links a mapped property to a declaration only where the keys are `keyof T`, and then to the key's. A
// property has the comment and tags of the one that its value was read from, so that is looked for here.

const taggedAmong = memoIn((checker: Checker, object: Type): Node[] => taggedWithin(checker, [object]));
const TRACER: Tracer = { traceName, taggedAmong };

const traces = memoIn((_: Checker, _holder: Type) => new Map<Symbol, Trace>());

export function traceProperty(checker: Checker, holder: Type, property: Symbol): Trace {
  const declarations = declarationsOfProperty(checker, property);
  if (property.flags & checker.flags.symbol.Prototype) return NO_TRACE;
  if (!isComputed(checker, holder)) return unlinked(declarations);
  return cached(traces(checker, holder), property, () => {
    const traceOf = checker.mapping(holder) ? traceMapped : traceBorrowed;
    const found = deeper(checker, () => traceOf(checker, holder, property, declarations)) ?? unlinked(declarations);
    const trace = found.sources.length > 0 ? found : { ...found, hasGap: true };
    return trace.isBroken ? { ...trace, doubts: [...trace.doubts, ...lostArguments(checker, holder)] } : trace;
  });
}

/** For a property that may not be there. */
export function traceName(checker: Checker, holder: Type, name: string): Trace {
  const each = membersOf(checker, holder).map((member) => {
    const property = isObject(checker, member) ? propertiesByName(checker, member).get(name) : undefined;
    return property ? traceProperty(checker, member, property) : NO_TRACE;
  });
  return anyTrace(checker, each);
}

/** The tagged properties in what a type's alias was given, less those that the type has as they were. */
const lostArguments = memoIn((checker: Checker, type: Type): Node[] => {
  const kept = taggedWithin(checker, checker.properties(type).map(checker.typeOfSymbol));
  return taggedWithin(checker, checker.aliasArguments(type)).filter((node) => !kept.includes(node));
});

function unlinked(declarations: readonly Node[]): Trace {
  return declarations.length > 0 ? declaredBy(declarations) : { ...NO_TRACE, isBroken: true, hasGap: true };
}

function traceMapped(checker: Checker, mapped: Type, property: Symbol, declarations: readonly Node[]): Trace {
  const keys = keysBehind(checker, mapped, property);
  if (keys.length === 0) return declarations.length > 0 ? declaredBy(declarations) : unspelt(checker, mapped);
  const { name: spelling, value } = checker.mapping(mapped)!;
  const [node] = spelling ? checker.declarations(checker.symbolOf(mapped)!) : [];
  const each = keys.map((key) => {
    const read = traceValue(TRACER, key, value, declarations.length === 0);
    if (!node || key.name === undefined) return read;
    return { ...read, renames: [{ node, from: key.name, to: property.name }, ...read.renames] };
  });
  const trace = anyTrace(checker, each);
  // A value that was read from nowhere, as in `{ [K in keyof T]: boolean }`, is known by its key.
  if (trace.sources.length === 0)
    return allTraces([trace, { ...declaredBy(declarations), hasGap: isFilledIn(checker, mapped) }]);
  const keyedBy = [...new Set([...trace.keyedBy, ...declarations])].filter((node) => !trace.sources.includes(node));
  return { ...trace, keyedBy };
}

/** In `{ [P in K]: X[K] }` the checker has read `X[K]` already, and keeps no way back to it. */
function isFilledIn(checker: Checker, mapped: Type): boolean {
  const [node] = checker.declarations(checker.symbolOf(mapped)!);
  return checker.kindName(node?.type?.kind) === "IndexedAccessType" && !isOpen(checker, checker.mapping(mapped)!.value);
}

/** The keys that give a property its name. */
function keysBehind(checker: Checker, mapped: Type, property: Symbol): readonly Binding[] {
  const { parameter, name: spelling } = checker.mapping(mapped)!;
  const spelt = keysByName(checker, mapped).get(property.name);
  if (spelt) return spelt;
  // Beside an index signature, `keyof T` is only `string`.
  const bare = { checker, parameter, name: property.name, key: undefined, conditions: [] };
  if (!spelling || namesAt(bare, spelling)?.includes(property.name)) return [bare];
  // The checker remembers the key that `keyof T` gave, but not its name if T was renamed too.
  const origins = checker.originsOf(property).filter((origin) => origin !== property);
  if (origins.length === 0) return [];
  const source = checker.mappedSource(mapped);
  const copied = source && copiesByOrigin(checker, source).get(origins[0]!);
  const first = (copied ?? origins[0]!).name;
  // It remembers only the first of two keys that become one, as `nick_name` and `nickName` may.
  const alike = alikeKeys(checker, mapped).get(lettersOf(property.name))!;
  const merged = alike.properties === 1 ? alike.keys : [];
  return bindingsOf(checker, mapped).filter((key) => key.name === first || merged.includes(key));
}

/** For the letters of each of a mapped type's properties: how many properties have them, and which keys do. */
const alikeKeys = memoIn((checker: Checker, mapped: Type) => {
  const groups = new Map<string, { properties: number; keys: Binding[] }>();
  for (const { name } of checker.properties(mapped))
    cached(groups, lettersOf(name), () => ({ properties: 0, keys: [] })).properties++;
  for (const key of bindingsOf(checker, mapped)) if (key.name) groups.get(lettersOf(key.name))?.keys.push(key);
  return groups;
});

/** What a change of case style leaves of a key. */
export function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

const copiesByOrigin = memoIn(
  (checker: Checker, type: Type): ReadonlyMap<Symbol | undefined, Symbol> =>
    new Map(checker.properties(type).map((property) => [checker.originsOf(property)[0], property])),
);

/** Under `undefined` are the keys whose new names cannot be told. */
const keysByName = memoIn((checker: Checker, mapped: Type): ReadonlyMap<string | undefined, readonly Binding[]> => {
  const { parameter, name: spelling = parameter } = checker.mapping(mapped)!;
  const keys = new Map<string | undefined, Binding[]>();
  for (const key of bindingsOf(checker, mapped))
    for (const name of namesAt(key, spelling) ?? [undefined]) cached(keys, name, () => []).push(key);
  return keys;
});

/** A property that no key is known to spell may have come from any of those keys. */
const unspelt = memoIn((checker: Checker, mapped: Type): Trace => {
  const keys = keysByName(checker, mapped).get(undefined) ?? bindingsOf(checker, mapped);
  const { sources, doubts, isBroken } = allTraces(
    keys.map((key) => traceValue(TRACER, key, checker.mapping(mapped)!.value)),
  );
  return { ...NO_TRACE, doubts: [...sources.filter((node) => isTagged(checker, node)), ...doubts], isBroken };
});

/** For a property of an intersection, or one that was inherited or spread. */
function traceBorrowed(checker: Checker, holder: Type, property: Symbol, declarations: readonly Node[]): Trace {
  const lent = lendersOf(checker, holder).flatMap((type) => {
    const own = propertiesByName(checker, type).get(property.name);
    const isSame = own && declarationsOfProperty(checker, own).every((node) => declarations.includes(node));
    return isSame ? { type, own } : [];
  });
  const each = lent.map(({ type, own }) => traceProperty(checker, type, own));
  if (shapeOf(checker, holder) === "intersection") return allTraces(each);
  // What is declared again, or spread later, replaces what was there.
  const isLent = declarations.length === 0 || lent.some(({ own }) => declarationsOfProperty(checker, own).length > 0);
  return (isLent && each.at(-1)) || unlinked(declarations);
}

/** Whether any of a type's properties may have been made by a mapped type. */
const isComputed: (checker: Checker, type: Type) => boolean = memoIn((checker, type) => {
  if (checker.mappedKeys(type)) return true;
  return deeper(checker, () => lendersOf(checker, type).some((lender) => isComputed(checker, lender))) ?? false;
});

/** The types whose properties a type has: its parts, its bases, or what was spread into it. */
export const lendersOf = memoIn((checker: Checker, type: Type): readonly Type[] => {
  const shape = shapeOf(checker, type);
  const symbol = shape === "object" ? checker.symbolOf(type) : undefined;
  const declarations = symbol && !isStandard(checker, symbol) ? checker.declarations(symbol) : [];
  const written = declarations.flatMap((node) => lendingNodes(checker, node)).map(checker.typeOfExpression);
  return (shape === "intersection" ? checker.constituents(type) : written)
    .flatMap((lender) => membersOf(checker, lender))
    .filter((lender) => lender !== type && isObject(checker, lender));
});

function lendingNodes(checker: Checker, declaration: Node): readonly Node[] {
  switch (checker.kindName(declaration.kind)) {
    case "ObjectLiteralExpression":
      return declaration.properties!.flatMap((one) =>
        checker.kindName(one.kind) === "SpreadAssignment" ? one.expression! : [],
      );
    case "BindingElement":
      return declaration.dotDotDotToken ? [declaration.parent] : [];
    default:
      // The first base that has a property gives it.
      return baseNodes(checker, declaration).toReversed();
  }
}

/** Far more than a schema that is worth reading has. */
const MAX_TYPES = 2000;

/** The tagged properties that the values of some types hold, at any depth. */
export function taggedWithin(checker: Checker, roots: readonly Type[]): Node[] {
  const types = new Set(roots.flatMap((root) => membersOf(checker, root)));
  const found = new Set<Node>();
  for (const type of types) {
    if (types.size > MAX_TYPES) break;
    const symbol = shapeOf(checker, type) === "object" ? checker.symbolOf(type) : undefined;
    const isBuiltin = !symbol || (symbol.name !== "__type" && isStandard(checker, symbol));
    const properties = isBuiltin || checker.isCallable(type) ? [] : checker.properties(type);
    for (const property of properties) {
      const { sources, doubts } = traceProperty(checker, type, property);
      for (const node of [...sources, ...doubts]) if (tagsAtStake(checker, node).length > 0) found.add(node);
    }
    const inner = isBuiltin
      ? inputsOf(checker, type)
      : [...properties.map(checker.typeOfSymbol), ...checker.indexes(type).map(({ valueType }) => valueType)];
    for (const one of inner) for (const member of membersOf(checker, one)) types.add(member);
  }
  return [...found];
}
