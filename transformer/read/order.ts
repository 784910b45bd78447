import type { Checker, Symbol, Type } from "../checker/checker.js";
import { sourceOf } from "../checker/nodes.js";
import { memoIn } from "../memo.js";
import { alternatives } from "./conditionals.js";
import { basesOf, ownMembers, typeDeclarations } from "./declarations.js";
import { formOf, typeOfForm } from "./form-of-node.js";
import { orRecovered } from "./form-of-type.js";
import type { Form, SyntaxForm } from "./form.js";
import { enumSymbolOf, isStandard, membersOf, shapeOf } from "./shapes.js";

// The checker orders union members and some properties by when it first met them, which changes with unrelated
// edits and between compilers. Everything here derives an order from the source alone.

const MAX_TEMPLATE_LITERALS = 10_000;

/** Memoises, and answers `undefined` for a form that is asked about while it is being worked out. */
function guarded(compute: (checker: Checker, form: Form) => string[] | undefined): typeof compute {
  const cached = memoIn(compute);
  let depth = 0;
  return (checker, form) => {
    if (depth > 100) return undefined;
    depth++;
    try {
      return cached(checker, form);
    } finally {
      depth--;
    }
  };
}

function concat(lists: readonly (readonly string[] | undefined)[]): string[] | undefined {
  return lists.includes(undefined) ? undefined : [...new Set((lists as string[][]).flat())];
}

/** An object's keys in source order, inherited ones first; `undefined` if the source does not show them all. */
export const keysOf = guarded((checker, root) => {
  const lists = alternatives(checker, orRecovered(checker, root)).map((option) => {
    const form = orRecovered(checker, option);
    switch (form.kind) {
      case "members":
        return [...ownMembers(checker, form.node).named.keys()];
      case "reference": {
        const own = typeDeclarations(checker, form.symbol).map((node) => [...ownMembers(checker, node).named.keys()]);
        return concat([...basesOf(checker, form).map((base) => keysOf(checker, base)), ...own]);
      }
      case "intersection":
        return concat(form.parts.map((part) => keysOf(checker, part)));
      case "mapped":
        if (form.node.nameType) return keysOfType(checker, root);
        return literalsOf(checker, formOf(checker, form.node.typeParameter!.constraint, form.scope));
      case "keyword":
      case "literal":
      case "array":
      case "tuple":
        return [];
      default:
        return keysOfType(checker, form);
    }
  });
  return concat(lists);
});

function keysOfType(checker: Checker, form: Form): string[] | undefined {
  const type = typeOfForm(checker, form);
  return type && sortByDeclaration(checker, checker.properties(type)).map(({ name }) => name);
}

/** The literals that a form stands for, as text and in source order; `undefined` if the source does not show them. */
export const literalsOf = guarded((checker, root) => {
  const written = writtenLiterals(checker, root);
  const type = root.kind === "literal" ? undefined : typeOfForm(checker, root);
  if (!type) return written;
  const literals = membersOf(checker, type).filter((member) => shapeOf(checker, member) === "literal");
  return sortMembers(checker, literals, written).map((member) => String(checker.literalValue(member)));
});

function writtenLiterals(checker: Checker, root: Form): string[] | undefined {
  if (root.kind === "alias" && isStandard(checker, root.symbol)) {
    const [from, other] = root.args.map((argument) => literalsOf(checker, argument));
    const change = STRING_MAPPINGS.get(root.symbol.name);
    if (change) return from?.map(change);
    if (root.symbol.name === "Exclude" && other) return from?.filter((literal) => !other.includes(literal));
  }
  const lists = alternatives(checker, root).map((form) => {
    if (form.kind === "literal") return [String(form.value)];
    if (form.kind === "key") return form.key.name === undefined ? [] : [form.key.name];
    if (form.kind === "keyword") return [];
    if (form.kind === "intersection") return concat(form.parts.map((part) => literalsOf(checker, part) ?? []));
    const computed = form.kind === "other" ? computedLiterals(checker, form) : undefined;
    return computed ?? (form === root || !typeOfForm(checker, form) ? undefined : literalsOf(checker, form));
  });
  return concat(lists);
}

const STRING_MAPPINGS: ReadonlyMap<string, (text: string) => string> = new Map([
  ["Uppercase", (text: string) => text.toUpperCase()],
  ["Lowercase", (text: string) => text.toLowerCase()],
  ["Capitalize", (text: string) => text.charAt(0).toUpperCase() + text.slice(1)],
  ["Uncapitalize", (text: string) => text.charAt(0).toLowerCase() + text.slice(1)],
]);

/** The literals of `keyof T` and of a template. */
function computedLiterals(checker: Checker, { node, scope }: SyntaxForm): string[] | undefined {
  if (checker.kindName(node.kind) === "TypeOperator" && checker.kindName(node.operator) === "KeyOfKeyword") {
    return keysOf(checker, formOf(checker, node.type, scope));
  }
  if (checker.kindName(node.kind) !== "TemplateLiteralType") return undefined;
  let texts = [node.head!.text!];
  for (const span of node.templateSpans!) {
    const fillings = literalsOf(checker, formOf(checker, span.type, scope));
    if (!fillings || texts.length * fillings.length > MAX_TEMPLATE_LITERALS) return undefined;
    texts = texts.flatMap((text) => fillings.map((filling) => text + filling + span.literal!.text!));
  }
  return texts;
}

/** Orders properties as `written` has them, and the others by where they were declared. */
export function sortProperties(checker: Checker, properties: readonly Symbol[], form: Form): readonly Symbol[] {
  if (properties.length < 2) return properties;
  const written = keysOf(checker, form) ?? [];
  if (properties.every(({ name }, i) => name === written[i])) return properties;
  const rank = new Map(written.map((name, i) => [name, i]));
  const ranked = properties.filter(({ name }) => rank.has(name)).sort((a, b) => rank.get(a.name)! - rank.get(b.name)!);
  const others = properties.filter(({ name }) => !rank.has(name));
  return [...ranked, ...sortByDeclaration(checker, others)];
}

function sortByDeclaration(checker: Checker, symbols: readonly Symbol[]): Symbol[] {
  return sortBy(symbols, (symbol) => `${placeOf(checker, symbol)} ${symbol.name}`);
}

/** Orders a union's members: literals as `written` has them, and the others by their content. */
export function sortMembers(checker: Checker, members: readonly Type[], written: readonly string[] = []): Type[] {
  if (members.length < 2) return [...members];
  const rank = new Map(written.map((text, i) => [text, i]));
  return sortBy(members, (member) => {
    const at = shapeOf(checker, member) === "literal" ? rank.get(String(checker.literalValue(member))) : undefined;
    return at === undefined ? `b${sortKey(checker, member, 3)}` : `a${padded(at)}`;
  });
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
      return `4 ${type.texts?.join() ?? checker.symbolOf(type)?.name} ${inner(checker.constituents(type)).join()}`;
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

function sortBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  if (items.length < 2) return [...items];
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ item }) => item);
}
