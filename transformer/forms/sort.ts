import { memoIn } from "../../support/index.js";
import {
  enumSymbolOf,
  isStandard,
  shapeOf,
  sourceOf,
  type Checker,
  type Symbol,
  type Type,
} from "../compiler/index.js";

// The checker orders union members and some properties by when it first met them, which changes with unrelated
// edits and between compilers. Everything here derives an order from the source alone.

export function sortByDeclaration(checker: Checker, symbols: readonly Symbol[]): Symbol[] {
  return sortBy(symbols, (symbol) => `${placeOf(checker, symbol)} ${symbol.name}`);
}

/** Orders a union's members: literals as `written` has them, and the others by their content. */
export function sortMembers(checker: Checker, members: readonly Type[], written: readonly string[] = []): Type[] {
  const rank = new Map(written.map((text, i) => [text, i]));
  // `Partial<A & B>` and `Partial<B & A>` have the same content.
  const tieKey = (member: Type): string =>
    checker
      .aliasArguments(member)
      .map((one) => sortKey(checker, one, 2))
      .join();
  const keyOf = (member: Type): string => {
    const at = shapeOf(checker, member) === "literal" ? rank.get(String(checker.literalValue(member))) : undefined;
    return at === undefined ? `b${sortKey(checker, member, 3)}` : `a${padded(at)}`;
  };
  return sortBy(members, keyOf, tieKey);
}

const sortKeys = memoIn((_: Checker, _type: Type): string[] => []);

function sortKey(checker: Checker, type: Type, depth: number): string {
  return (sortKeys(checker, type)[depth] ??= describe(checker, type, depth));
}

function describe(checker: Checker, type: Type, depth: number): string {
  const shape = shapeOf(checker, type);
  const inner = (types: readonly Type[]): string[] =>
    depth === 0 ? [] : types.map((t) => sortKey(checker, t, depth - 1));
  switch (shape) {
    case "literal":
    case "computedEnum": {
      const member = enumSymbolOf(checker, type);
      if (member) return `0 ${placeOf(checker, member)}`;
      const value = checker.literalValue(type);
      return typeof value === "number" ? `1 ${sortableNumber(value)}` : `2 ${typeof value} ${value}`;
    }
    case "union":
      return `3 ${inner(checker.constituents(type)).sort().join()}`;
    case "intersection":
    case "template":
    case "mapping":
      return `4 ${shape === "template" ? checker.templateTexts(type).join() : checker.symbolOf(type)?.name} ${inner(checker.constituents(type)).join()}`;
    case "array":
    case "tuple":
      return `5 ${shape} ${inner(checker.typeArguments(type)).join()}`;
    case "object": {
      const symbol = checker.symbolOf(type);
      if (symbol && isStandard(checker, symbol) && symbol.name !== "__type") {
        const isGeneric = (type.objectFlags ?? 0) & checker.flags.object.Reference;
        return `6 ${symbol.name} ${isGeneric ? inner(checker.typeArguments(type)).join() : ""}`;
      }
      const place = symbol && !isStandard(checker, symbol) ? placeOf(checker, symbol) : "";
      const properties = depth === 0 ? [] : sortBy(checker.properties(type), ({ name }) => name);
      const types = [
        ...properties.map((p) => checker.typeOfSymbol(p)),
        ...checker.indexes(type).map((i) => i.valueType),
      ];
      return `7 ${place} ${properties.map(({ name }) => name).join()} ${inner(types).join()}`;
    }
    default:
      return shape === "null" ? "9" : `3 ${shape}`;
  }
}

/** Only the file's base name counts, because the rest of its path depends on the machine. */
function placeOf(checker: Checker, symbol: Symbol): string {
  const declaration = checker.declarations(symbol)[0];
  if (!declaration) return "~";
  return `${sourceOf(declaration).file.replace(/^.*\//, "")} ${padded(declaration.pos)}`;
}

function padded(count: number): string {
  return String(count).padStart(10, "0");
}

/** Text that sorts as the number does: its bits, with the sign flipped, and all of them if it is negative. */
function sortableNumber(value: number): string {
  const bits = new BigUint64Array(new Float64Array([value]).buffer)[0]!;
  return (value < 0 ? bits ^ (2n ** 64n - 1n) : bits | (1n << 63n)).toString(16).padStart(16, "0");
}

function sortBy<Item>(items: readonly Item[], keyOf: (item: Item) => string, tieKey = (_: Item) => ""): Item[] {
  // A key takes many questions to the checker, and most types have one member.
  if (items.length < 2) return [...items];
  const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => compare(a.key, b.key) || compare(tieKey(a.item), tieKey(b.item))).map(({ item }) => item);
}
