// Values made from the compiler's types, and so without any help from the schemas that they are to judge.
import { ts } from "../../helpers/typescript.js";

const OTHERS = [null, true, 7, "other", [7], {}];
const MAX_DEPTH = 6;
const NONE = Symbol("no plain value");
/** Tags make a schema differ from its type on purpose. */
const TAG =
  /^(?:default|hidden|ignore|min|max|pattern|format|nullable|integer|TJS-|asType|additionalProperties|items|uniqueItems|type$)/;

/**
 * Returns a function from a type to a value of it, followed by copies with one thing changed.
 * They keep clear of the differences from assignability that docs/types.md lists.
 */
export function createSampler(checker, { below, chance, pick, times }, optionalDepth) {
  const { TypeFlags: is, SymbolFlags } = ts;
  const membersOf = (type) => (type.isUnion() ? type.types : [type]);
  const isTagged = (symbol) => symbol?.getJsDocTags().some(({ name }) => TAG.test(name));
  const isOptional = ({ flags }) => flags & SymbolFlags.Optional;
  const isList = (type) => checker.isArrayType(type) || checker.isTupleType(type);
  const isObject = (type) =>
    type.isIntersection() ? type.types.every((part) => isObject(part)) : type.flags & is.Object && !isList(type);
  const mayBeAbsent = (symbol) =>
    membersOf(checker.getTypeOfSymbol(symbol)).some(
      (one) => one.flags & (is.Undefined | is.Void | is.Any | is.Unknown) || !isPlain(one),
    );

  /** Whether the compiler and JSON Schema tell values of this type from others in the same way. */
  function isPlain(type) {
    if (isTagged(type.symbol) || isTagged(type.aliasSymbol)) return false;
    if (type.flags & (is.BigIntLike | is.ESSymbolLike | is.TemplateLiteral | is.StringMapping | is.NonPrimitive))
      return false;
    if (!isObject(type)) return !type.isIntersection();
    const properties = type.getProperties();
    // The empty object in an open union stands for any string.
    const isForbidden = (one) => checker.getTypeOfSymbol(one).flags & is.Undefined;
    if (type.isIntersection() && properties.every(isForbidden)) return false;
    const indexes = checker.getIndexInfosOfType(type);
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return false;
    if (indexes.some(({ keyType }) => !(keyType.flags & is.String))) return false;
    return !properties.some(
      ({ flags, name }) => flags & SymbolFlags.Method || /^(?:__@|toJSON$|forEach$|stack$)/.test(name),
    );
  }

  /** The compiler lets a string be a `{}`, and wants a key in common with a type whose keys are all optional. */
  const isLoose = (type) =>
    isObject(type) &&
    type.getProperties().every((one) => isOptional(one) || mayBeAbsent(one) || isTagged(one) || one.name === "length");

  const requiresUndefined = (type) =>
    isObject(type) &&
    type.getProperties().some((one) => !isOptional(one) && checker.getTypeOfSymbol(one).flags & is.Undefined);

  function sample(type, path, spots, mayMutate) {
    const members = membersOf(type).filter(({ flags }) => !(flags & (is.Undefined | is.Void | is.Never)));
    const plain = members.filter(isPlain);
    if (plain.length === 0 || path.length > MAX_DEPTH || isTagged(type.aliasSymbol)) return NONE;
    const isClear = mayMutate && plain.length === members.length;
    const hasLoose = members.some(isLoose) || (members.length > 1 && members.some(requiresUndefined));
    if (isClear && !hasLoose) spots.push({ path, kind: "replace" });
    return sampleMember(pick(plain), path, spots, isClear && !(hasLoose && members.length > 1));
  }

  function sampleMember(type, path, spots, mayMutate) {
    const inner = (part, key) => sample(part, [...path, key], spots, mayMutate);
    if (type.isLiteral()) return type.value;
    if (type.flags & is.BooleanLiteral) return checker.typeToString(type) === "true";
    if (type.flags & is.Null) return null;
    if (type.flags & is.String) return "text";
    if (type.flags & is.Number) return 1;
    if (type.flags & (is.Any | is.Unknown)) return pick(OTHERS);
    if (isList(type)) {
      const args = checker.getTypeArguments(type);
      const parts = checker.isTupleType(type)
        ? args.slice(0, type.target.minLength)
        : times(path.length < optionalDepth ? below(3) : 0, () => args[0]);
      const items = parts.map(inner);
      return items.includes(NONE) ? NONE : items;
    }
    if (!isObject(type)) return NONE;
    const entries = [];
    const properties = type.getProperties();
    for (const property of properties) {
      const isSkipped = isTagged(property) || path.length >= optionalDepth || !chance(3 / properties.length);
      if (isOptional(property) && isSkipped) continue;
      const value = isTagged(property) ? NONE : inner(checker.getTypeOfSymbol(property), property.name);
      if (value === NONE && !isOptional(property)) return NONE;
      if (value === NONE) continue;
      entries.push([property.name, value]);
      if (mayMutate && !mayBeAbsent(property)) spots.push({ path: [...path, property.name], kind: "delete" });
    }
    const index = properties.length === 0 && path.length < optionalDepth && type.getStringIndexType();
    const value = index ? inner(index, "key") : NONE;
    return Object.fromEntries(value === NONE ? entries : [["key", value]]);
  }

  function mutated(value, { path, kind }) {
    const root = { value: structuredClone(value) };
    const keys = ["value", ...path];
    const holder = keys.slice(0, -1).reduce((outer, key) => outer?.[key], root);
    if (typeof holder !== "object" || holder === null || !(keys.at(-1) in holder)) return value;
    if (kind === "delete") delete holder[keys.at(-1)];
    else holder[keys.at(-1)] = pick(OTHERS);
    return root.value;
  }

  return (type) => {
    // A name that only a default export leads to cannot be written as a type.
    if (type.intrinsicName === "error" || type.intrinsicName === "unresolved") return [];
    const spots = [];
    const value = sample(type, [], spots, true);
    if (value === NONE) return [];
    return [value, ...times(spots.length > 0 ? 3 : 0, () => mutated(value, pick(spots)))];
  };
}
