import { docOf } from "../comments/index.js";
import type { Node, Type } from "../compiler/index.js";
import {
  alternatives,
  basesOf,
  copiedFrom,
  ownMembers,
  typeDeclarations,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import { hidesData, type ObjectModel } from "../model/index.js";
import { isPrivate } from "./is-data.js";

/**
 * The hidden properties of the types that a mapped type has taken its own from, which it has left out, as `Omit` and
 * `Pick` do. A value of the whole type still has them. `lenders` are the declarations of the properties that it has.
 * Beside an index signature, private ones count too, since they would pass for entries.
 */
export function withheldNames(
  checker: FormChecker,
  form: Form,
  { properties, indexes }: Pick<ObjectModel, "properties" | "indexes">,
  lenders: ReadonlySet<Node>,
  isHidden = (member: Node): boolean =>
    docOf(checker, member).tags.some(hidesData) || (indexes.length > 0 && isPrivate(checker, member)),
): string[] {
  // Beside an index signature `keyof T` has lost T's names, so no property shows what was copied and what is only held.
  const isIndexed = indexes.length > 0;
  const inputsOf = (part: Form): Form[] =>
    part.kind !== "mapped" ? [] : isIndexed ? [copiedFrom(checker, part) ?? []].flat() : [...part.scope.values()];
  const names = new Set<string>();
  for (const input of partsOf(checker, form, () => []).flatMap(inputsOf)) {
    const declarations = partsOf(checker, input, inputsOf).flatMap((part) =>
      part.kind === "reference" ? typeDeclarations(checker, part.symbol) : part.kind === "members" ? part.node : [],
    );
    // `Record<Key, Account>` only holds its argument.
    if (!isIndexed && properties.length > 0 && !declarations.some((declaration) => lenders.has(declaration))) continue;
    for (const [name, member] of declarations.flatMap((declaration) => [...ownMembers(checker, declaration).named]))
      if (!properties.some((one) => one.name === name) && isHidden(member)) names.add(name);
  }
  return [...names];
}

/** The private and protected fields that a value may have: those of the type, and of a class that it maps. */
export function privateFields(
  checker: FormChecker,
  type: Type,
  form: Form,
  properties: ObjectModel["properties"],
  lenders: ReadonlySet<Node>,
): string[] {
  if (![...lenders].some(({ kind }) => checker.kindName(kind).startsWith("Class"))) return [];
  const isField = (member: Node): boolean =>
    !checker.kindName(member.kind).startsWith("Method") && isPrivate(checker, member);
  const own = checker.properties(type).filter((symbol) => checker.declarations(symbol).some(isField));
  const mapped = withheldNames(checker, form, { properties, indexes: [] }, lenders, isField);
  return [...new Set([...own.map(({ name }) => name), ...mapped])];
}

/** The form, and those that it extends, intersects or has as inputs. */
function partsOf(checker: FormChecker, form: Form, inputsOf: (part: Form) => Form[]): Form[] {
  const parts = new Set(alternatives(checker, form));
  const entered = new Set<unknown>();
  for (const part of parts) {
    if (part.kind === "reference" && entered.has(part.symbol)) continue;
    if (part.kind === "reference") entered.add(part.symbol);
    const inner = part.kind === "reference" ? basesOf(checker, part) : part.kind === "intersection" ? part.parts : [];
    for (const next of [...inner, ...inputsOf(part)]) for (const one of alternatives(checker, next)) parts.add(one);
  }
  return [...parts];
}
