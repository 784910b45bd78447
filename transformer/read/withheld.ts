import { docOf } from "../comments/index.js";
import type { Node } from "../compiler/index.js";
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
): string[] {
  const isHidden = (member: Node): boolean =>
    docOf(checker, member).tags.some(hidesData) || (indexes.length > 0 && isPrivate(checker, member));
  const parts = partsOf(checker, form, false);
  // `Record<Key, Account>` only holds its argument. Beside an index signature, `keyof T` has lost T's names.
  const isCopied = (argument: Form, declarations: readonly Node[]): boolean =>
    declarations.some((declaration) => lenders.has(declaration)) ||
    (indexes.length === 0
      ? properties.length === 0
      : parts.some((part) => part.kind === "mapped" && copiedFrom(checker, part) === argument));
  const names = new Set<string>();
  for (const argument of argumentsOf(parts)) {
    const declarations = partsOf(checker, argument, true).flatMap((part) =>
      part.kind === "reference" ? typeDeclarations(checker, part.symbol) : part.kind === "members" ? part.node : [],
    );
    if (!isCopied(argument, declarations)) continue;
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
