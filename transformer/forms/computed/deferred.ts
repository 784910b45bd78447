import { memoIn } from "../../../support/index.js";
import { isStandard, membersOf, partsOf, shapeOf, type Checker, type Symbol, type Type } from "../../compiler/index.js";
import { freeParameters, sortMembers, STRING_MAPPINGS } from "../index.js";

// The checker has worked out all of a mapped type's value that does not depend on the key, and deferred the rest.
// These are the few questions that are asked of what it deferred.

/** A mapped type's parameter, while it stands for one key. */
export interface Binding {
  readonly checker: Checker;
  readonly parameter: Type;
  readonly name: string | undefined;
  /** The key's own type. It is an object in `[E in Entries as E["name"]]`. */
  readonly key: Type | undefined;
  /** The conditional types that have been entered, for what they infer. */
  readonly conditions: readonly Type[];
}

/** Deferred types are made on demand, and a recursive alias makes them without end. */
const MAX_DEPTH = 24;
const MAX_PARTS = 200;

export const propertiesByName = memoIn(
  (checker: Checker, type: Type): ReadonlyMap<string, Symbol> =>
    new Map(checker.properties(type).map((property) => [property.name, property])),
);

export function isObject(checker: Checker, type: Type): boolean {
  return partsOf(checker, type).every((part) => /^(?:object|array|tuple|nonPrimitive)$/.test(shapeOf(checker, part)));
}

/** The types that were put into a type, as opposed to those that its declaration names. */
export const inputsOf = memoIn((checker: Checker, type: Type): readonly Type[] => {
  const shape = shapeOf(checker, type);
  if (/^(?:union|intersection|template|mapping)$/.test(shape)) return checker.constituents(type);
  if (!/^(?:generic|object|array|tuple)$/.test(shape)) return [];
  if ((type.objectFlags ?? 0) & checker.flags.object.Reference) {
    // The last argument of a class or interface may be its `this`.
    return checker.typeArguments(type).filter((argument) => !isThis(checker, argument, type));
  }
  if (checker.aliasOf(type)) return checker.aliasArguments(type);
  const deferred = checker.deferred(type);
  if (deferred) return deferred.operands;
  const mapping = checker.mapping(type);
  if (shape === "generic") return mapping ? [checker.mappedKeys(type)!, mapping.value] : [];
  const symbol = checker.symbolOf(type);
  const node =
    symbol?.name === "__type" && (mapping || !isStandard(checker, symbol)) && checker.declarations(symbol)[0];
  if (!node || freeParameters(checker, node).length === 0) return [];
  return [
    ...checker.properties(type).map(checker.typeOfSymbol),
    ...checker.indexes(type).map((one) => one.valueType),
    ...(checker.isCallable(type) ? checker.callSignatures(type) : []).flatMap((one) =>
      one.isGeneric ? [] : one.returnType,
    ),
  ];
});

function isThis(checker: Checker, argument: Type, type: Type): boolean {
  return (
    Boolean(argument.flags & checker.flags.type.TypeParameter) && checker.symbolOf(argument) === checker.symbolOf(type)
  );
}

/** A type and all that was put into it. The search goes on only where it `enters`. */
export function allInputs(checker: Checker, root: Type, enters = (_: Type): boolean => true): Type[] {
  const types = new Set([root]);
  for (const type of types)
    if (types.size < MAX_PARTS && enters(type)) for (const input of inputsOf(checker, type)) types.add(input);
  return [...types];
}

/** Whether a type still waits for a parameter. */
export const isOpen = memoIn((checker: Checker, type: Type): boolean =>
  allInputs(checker, type, (one) => shapeOf(checker, one) !== "generic").some(
    (one) => shapeOf(checker, one) === "generic",
  ),
);

/** What an `infer` takes its type from, whether it takes all of that, and the conditions around it. */
export function inferenceOf({ checker, conditions }: Binding, inferred: Type) {
  const operands = (conditional: Type) => checker.deferred(conditional)!.operands as readonly [Type, Type];
  const isParameter = Boolean(inferred.flags & checker.flags.type.TypeParameter);
  // A later condition may mention it too.
  const at = isParameter ? conditions.findIndex((one) => allInputs(checker, operands(one)[1]).includes(inferred)) : -1;
  if (at < 0) return undefined;
  // `[T] extends [infer U]` only keeps T from being distributed.
  const written = operands(conditions[at]!);
  const isWrapped = written.every((type) => checker.tupleFlags(type)?.length === 1);
  const [subject, pattern] = written.map((type) => (isWrapped ? inputsOf(checker, type)[0]! : type));
  return { subject: subject!, isWhole: pattern === inferred, conditions: conditions.slice(0, at) };
}

/** The type that `type` is only another name for. */
function standsFor(at: Binding, type: Type): Type | undefined {
  const deferred = at.checker.deferred(type);
  if (deferred?.kind === "narrowed") return deferred.operands[0];
  const inference = inferenceOf(at, type);
  return inference?.isWhole ? inference.subject : undefined;
}

/** What a deferred type is at one key, if that is only a matter of looking properties up. */
export function typeAt(at: Binding, type: Type, depth = 0): Type | undefined {
  const { checker } = at;
  if (type === at.parameter) return at.key;
  if (!isOpen(checker, type)) return type;
  if (depth >= MAX_DEPTH) return undefined;
  const original = standsFor(at, type);
  if (original) return typeAt(at, original, depth + 1);
  const deferred = checker.deferred(type);
  if (deferred?.kind !== "access") return undefined;
  const object = typeAt(at, deferred.operands[0], depth + 1);
  const [name, other] = namesAt(at, deferred.operands[1], depth + 1) ?? [];
  const property = object && name !== undefined && other === undefined && propertiesByName(checker, object).get(name);
  return property ? checker.typeOfSymbol(property) : undefined;
}

/** The branches that a conditional type may take at one key: both, unless the checker can be asked. */
export function branchesAt(at: Binding, conditional: Type, depth = 0): readonly Type[] {
  const { checker } = at;
  const [checked, target] = checker.deferred(conditional)!.operands.map((one) => typeAt(at, one, depth + 1));
  const branches = checker.branches(conditional);
  if (!checked || !target || shapeOf(checker, checked) === "any") return branches;
  if (checker.isAssignable(checked, target)) return [branches[0]];
  // A union may be distributed.
  return shapeOf(checker, checked) === "union" ? branches : [branches[1]];
}

/** The keys that a deferred type may spell at one key; `undefined` if that cannot be told. */
export function namesAt(at: Binding, type: Type, depth = 0): readonly string[] | undefined {
  const { checker } = at;
  if (type === at.parameter) return at.name === undefined ? undefined : [at.name];
  if (depth >= MAX_DEPTH) return undefined;
  const names = (inner: Type): readonly string[] | undefined => namesAt(at, inner, depth + 1);
  switch (shapeOf(checker, type)) {
    case "never":
    case "undefined":
      return [];
    case "literal":
      return [String(checker.literalValue(type))];
    case "union":
      return allOf(checker.constituents(type), names);
    case "intersection": {
      // The other parts, such as `string` or `keyof T`, only narrow it.
      const open = checker.constituents(type).filter((part) => isOpen(checker, part));
      return open.map(names).find((found) => found !== undefined);
    }
    case "mapping":
      return names(checker.constituents(type)[0]!)?.map(STRING_MAPPINGS.get(checker.symbolOf(type)!.name)!);
    case "template": {
      const [head, ...tails] = checker.templateTexts(type);
      return checker
        .constituents(type)
        .reduce<readonly string[] | undefined>(
          (texts, hole, i) => texts && allOf(texts, (text) => names(hole)?.map((name) => text + name + tails[i])),
          [head!],
        );
    }
    case "generic": {
      const original = standsFor(at, type);
      if (original) return names(original);
      if (checker.deferred(type)?.kind === "conditional") {
        const inside = { ...at, conditions: [...at.conditions, type] };
        return allOf(branchesAt(at, type, depth), (branch) => namesAt(inside, branch, depth + 1));
      }
      const known = typeAt(at, type, depth);
      return known && !isOpen(checker, known) ? names(known) : undefined;
    }
    default:
      return undefined;
  }
}

function allOf<Item>(
  items: readonly Item[],
  namesOf: (item: Item) => readonly string[] | undefined,
): string[] | undefined {
  const all = new Set<string>();
  for (const item of items) {
    const names = namesOf(item);
    if (!names || all.size > MAX_PARTS) return undefined;
    for (const name of names) all.add(name);
  }
  return [...all];
}

/** A mapped type's parameter, bound to each of its keys. */
export const bindingsOf = memoIn((checker: Checker, mapped: Type): readonly Binding[] => {
  const { parameter } = checker.mapping(mapped)!;
  return sortMembers(checker, membersOf(checker, checker.mappedKeys(mapped)!)).map((key) => {
    const name = shapeOf(checker, key) === "literal" ? String(checker.literalValue(key)) : undefined;
    return { checker, parameter, key, name, conditions: [] };
  });
});
