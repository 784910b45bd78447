import { memoIn } from "../../../support/index.js";
import { membersOf, type Checker, type Node, type Type } from "../../compiler/index.js";
import { allInputs, isObject, isOpen } from "./deferred.js";
import { lendersOf, traceProperty } from "./sources.js";

/** A type, and those that it has taken its properties from, at any remove. */
export function withOriginals(checker: Checker, root: Type): Type[] {
  const types = new Set([root]);
  for (const type of types)
    for (const next of checker.mapping(type) ? mappedFrom(checker, type) : lendersOf(checker, type)) types.add(next);
  return [...types];
}

const mappedFrom = memoIn((checker: Checker, mapped: Type): readonly Type[] => {
  const { value } = checker.mapping(mapped)!;
  const objectsAmong = (types: readonly (Type | undefined)[]): Type[] =>
    types
      .flatMap((type) => (type ? membersOf(checker, type) : []))
      .filter((type) => isObject(checker, type) && !isOpen(checker, type));
  const access = checker.deferred(value);
  const copied = objectsAmong([
    checker.mappedSource(mapped),
    access?.kind === "access" ? access.operands[0] : undefined,
  ]);
  // `Record<Key, Account>` only holds its argument, but a helper in the value may read from one of its own.
  const inputs = copied.length === 0 && isOpen(checker, value) ? objectsAmong(allInputs(checker, value)) : [];
  const sourcesOf = (type: Type): Node[] =>
    checker.properties(type).flatMap((one) => traceProperty(checker, type, one).sources);
  const taken = new Set(inputs.length > 0 ? sourcesOf(mapped) : []);
  return [...copied, ...inputs.filter((input) => sourcesOf(input).some((node) => taken.has(node)))];
});
