import { cached, memoIn } from "../../support/index.js";
import type { Checker, Symbol, Type } from "./checker.js";

export type LiteralValue = string | number | boolean | bigint;

/** What kind of type the checker has, in the same words for every compiler. */
// prettier-ignore
export type Shape =
  | "any" | "unresolved" | "never" | "undefined" | "null" | "string" | "number" | "bigint" | "symbol" | "nonPrimitive"
  | "literal" | "computedEnum" | "template" | "mapping" | "union" | "intersection" | "array" | "tuple" | "object"
  | "generic";

export const shapeOf = memoIn((checker: Checker, type: Type): Shape => {
  const is = checker.flags.type;
  const { flags } = type;
  if (flags & is.Object) {
    const keys = checker.mappedKeys(type);
    if (keys) return isGeneric(checker, keys) ? "generic" : "object";
    return checker.isArray(type) ? "array" : checker.tupleFlags(type) ? "tuple" : "object";
  }
  if (flags & is.Union) return "union";
  if (flags & (is.StringLiteral | is.NumberLiteral | is.BooleanLiteral | is.BigIntLiteral)) return "literal";
  if (flags & is.String) return "string";
  if (flags & is.Number) return "number";
  if (flags & (is.Undefined | is.Void)) return "undefined";
  if (flags & is.Null) return "null";
  if (flags & (is.Any | is.Unknown)) return checker.isErrorType(type) ? "unresolved" : "any";
  if (flags & is.Intersection) return checker.reducesToNever(type) ? "never" : "intersection";
  if (flags & is.Never) return "never";
  if (flags & is.BigInt) return "bigint";
  if (flags & is.ESSymbolLike) return "symbol";
  if (flags & is.NonPrimitive) return "nonPrimitive";
  if (flags & is.Enum) return "computedEnum";
  if (flags & is.TemplateLiteral) return "template";
  if (flags & is.StringMapping) return "mapping";
  return "generic";
});

/** The checker lists no properties for `Partial<T>`, which must not pass for an empty object. */
function isGeneric(checker: Checker, keys: Type): boolean {
  const shape = shapeOf(checker, keys);
  const hasParts = shape === "union" || shape === "intersection" || shape === "template" || shape === "mapping";
  return hasParts ? checker.constituents(keys).some((part) => isGeneric(checker, part)) : shape === "generic";
}

function unionParts(checker: Checker, type: Type): readonly Type[] {
  const parts = shapeOf(checker, type) === "union" ? checker.constituents(type) : [type];
  if (!parts.some(({ flags }) => flags & checker.flags.type.TypeParameter)) return parts;
  // Nothing is inferred for `toJSON<R = Data>(): R`, so `R` is its default.
  return parts.flatMap((part) => {
    const fallback = isParameterOfToJson(checker, part) && checker.defaultOf(part);
    return fallback ? unionParts(checker, fallback) : part;
  });
}

/** The types that a value of `type` may have, without `undefined`. Equal members are the same object. */
export const membersOf = memoIn((checker: Checker, type: Type): readonly Type[] => {
  const members = new Set<Type>();
  for (const part of unionParts(checker, type)) {
    const shape = shapeOf(checker, part);
    if (shape !== "undefined" && shape !== "never") members.add(representative(checker, part));
  }
  return [...members];
});

export function allowsUndefined(checker: Checker, type: Type): boolean {
  return unionParts(checker, type).some((part) => shapeOf(checker, part) === "undefined");
}

export function mayBeAbsentOnly(checker: Checker, type: Type): boolean {
  const empty = unionParts(checker, type).filter((part) => shapeOf(checker, part) === "undefined");
  return empty.length > 0 && empty.every(checker.isAbsence);
}

export function partsOf(checker: Checker, type: Type): readonly Type[] {
  return shapeOf(checker, type) === "intersection" ? checker.constituents(type) : [type];
}

/** The enum member that a literal type stands for; or the enum, where it has a single member. */
export function enumSymbolOf(checker: Checker, type: Type): Symbol | undefined {
  return type.flags & (checker.flags.type.EnumLiteral | checker.flags.type.Enum) ? checker.symbolOf(type) : undefined;
}

/** The primitive that has swallowed `type` if both were written in one union, as in `"auto" | string`. */
export function primitiveOf(checker: Checker, type: Type): Shape | undefined {
  const shape = shapeOf(checker, type);
  if (shape === "template" || shape === "mapping") return "string";
  if (shape !== "literal") return undefined;
  const primitive = typeof checker.literalValue(type);
  return primitive === "string" || primitive === "number" || primitive === "bigint" ? primitive : undefined;
}

const representatives = memoIn((_: Checker, _owner: Symbol | undefined) => new Map<LiteralValue, Type>());

/** The checker has a fresh and a regular type for each literal, and keeps `string & {}` apart from `string`. */
function representative(checker: Checker, type: Type): Type {
  const shape = shapeOf(checker, type);
  if (shape === "literal") {
    return cached(representatives(checker, enumSymbolOf(checker, type)), checker.literalValue(type), () => type);
  }
  if (shape !== "intersection")
    return (shape === "object" && checker.mappedKeys(type) && disguisedPrimitive(checker, [type])) || type;
  const parts = checker.constituents(type);
  const primitive = parts.find((part) => isOpenPrimitive(checker, part));
  const isEmpty = (part: Type): boolean => shapeOf(checker, part) === "object" && checker.properties(part).length === 0;
  if (primitive) return parts.every((part) => part === primitive || isEmpty(part)) ? primitive : type;
  return disguisedPrimitive(checker, parts) ?? type;
}

function isOpenPrimitive(checker: Checker, type: Type): boolean {
  return ["string", "number", "bigint", "template"].includes(shapeOf(checker, type));
}

/** `Pick<string, never> & { _?: never }` is another way to keep `string` from swallowing the literals beside it. */
function disguisedPrimitive(checker: Checker, parts: readonly Type[]): Type | undefined {
  const source = parts
    .filter((part) => shapeOf(checker, part) === "object" && checker.mappedKeys(part))
    .filter(
      (part) => shapeOf(checker, checker.mappedKeys(part)!) === "never" && checker.aliasOf(part)?.name !== "Record",
    )
    .map((part) => checker.aliasArguments(part)[0])
    .find((argument) => argument && isOpenPrimitive(checker, argument));
  const isNever = (property: Symbol): boolean => membersOf(checker, checker.typeOfSymbol(property)).length === 0;
  const holdsNothing = (part: Type): boolean =>
    shapeOf(checker, part) === "object" &&
    checker.indexes(part).length === 0 &&
    checker.properties(part).every(isNever);
  return source && parts.every(holdsNothing) ? source : undefined;
}

/** For names that do not begin with two underscores, which the compiler escapes. */
export function propertyNamed(checker: Checker, type: Type, name: string): Symbol | undefined {
  return checker.properties(type).find((property) => property.escapedName === name);
}

/** Node declares `URL` for projects that leave out the DOM library. */
export function isPlatformFile(checker: Checker, file: string): boolean {
  return checker.isLibraryFile(file) || file.includes("/@types/node/");
}

export const isStandard = memoIn((checker: Checker, symbol: Symbol): boolean =>
  checker.declaringFiles(symbol).some((file) => isPlatformFile(checker, file)),
);

export function isFunction(checker: Checker, type: Type): boolean {
  const shape = shapeOf(checker, type);
  if (shape === "intersection") return checker.constituents(type).some((part) => isFunction(checker, part));
  if (shape !== "object") return false;
  if (checker.isCallable(type)) return true;
  const symbol = checker.symbolOf(type);
  return symbol !== undefined && /^(?:Callable|Newable)?Function$/.test(symbol.name) && isStandard(checker, symbol);
}

/** Whether a type is a function, or what a deep mapped type leaves of one: an object without members. */
export function isCopiedFunction(checker: Checker, type: Type): boolean {
  const isHollow = (member: Type): boolean =>
    shapeOf(checker, member) === "object" &&
    checker.mappedKeys(member) !== undefined &&
    checker.properties(member).length + checker.indexes(member).length === 0;
  const members = membersOf(checker, type);
  return members.length > 0 && members.every((member) => isFunction(checker, member) || isHollow(member));
}

export function isParameterOfToJson(checker: Checker, type: Type): boolean {
  const symbol = type.flags & checker.flags.type.TypeParameter ? checker.symbolOf(type) : undefined;
  const owner = symbol && checker.declarations(symbol)[0]?.parent;
  const member = owner && checker.kindName(owner.kind) === "FunctionType" ? owner.parent : owner;
  return member?.name?.text === "toJSON";
}
