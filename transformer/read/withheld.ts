import { docOf } from "../comments/index.js";
import type { Node } from "../compiler/index.js";
import { alternatives, basesOf, ownMembers, typeDeclarations, type Form, type FormChecker } from "../forms/index.js";
import { hidesData, type Property } from "../model/index.js";
import { isPrivate } from "./is-data.js";

/**
 * The hidden properties of the types that a mapped type has taken its own from, which it has left out, as `Omit` and
 * `Pick` do. A value of the whole type still has them. `lenders` are the declarations of the properties that it has.
 * With `isIndexed`, private ones count too, since they would pass for entries.
 */
export function withheldNames(
  checker: FormChecker,
  form: Form,
  properties: readonly Property[],
  lenders: ReadonlySet<Node>,
  isIndexed: boolean,
): string[] {
  const isHidden = (member: Node): boolean =>
    docOf(checker, member).tags.some(hidesData) || (isIndexed && isPrivate(checker, member));
  const names = new Set<string>();
  for (const argument of argumentsOf(partsOf(checker, form, false))) {
    const declarations = partsOf(checker, argument, true).flatMap((part) =>
      part.kind === "reference" ? typeDeclarations(checker, part.symbol) : part.kind === "members" ? part.node : [],
    );
    // `Record<Key, Account>` only holds its argument.
    if ((properties.length > 0 || isIndexed) && !declarations.some((declaration) => lenders.has(declaration))) continue;
    for (const [name, member] of declarations.flatMap((declaration) => [...ownMembers(checker, declaration).named]))
      if (!properties.some((one) => one.name === name) && isHidden(member)) names.add(name);
  }
  return [...names];
}

function argumentsOf(forms: readonly Form[]): Form[] {
  return forms.flatMap((form) => (form.kind === "mapped" ? [...form.scope.values()] : []));
}

/** The form, and those that it extends or intersects; with `entersMapped`, also those that it maps. */
function partsOf(checker: FormChecker, form: Form, entersMapped: boolean): Form[] {
  const parts = new Set(alternatives(checker, form));
  const entered = new Set<unknown>();
  for (const part of parts) {
    if (part.kind === "reference" && entered.has(part.symbol)) continue;
    if (part.kind === "reference") entered.add(part.symbol);
    const inner = part.kind === "reference" ? basesOf(checker, part) : part.kind === "intersection" ? part.parts : [];
    for (const next of [...inner, ...(entersMapped ? argumentsOf([part]) : [])])
      for (const one of alternatives(checker, next)) parts.add(one);
  }
  return [...parts];
}
