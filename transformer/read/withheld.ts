import { docOf } from "../comments/index.js";
import type { Checker, Node, Type } from "../compiler/index.js";
import { traceProperty, withOriginals } from "../forms/computed/index.js";
import { hidesData, type ObjectModel } from "../model/index.js";
import { isPrivate } from "./is-data.js";

/**
 * What a value may have that its type leaves out and that must not be shown. `Omit` and `Pick` leave out properties
 * of their input, but a value of the whole type still has them.
 */
export function unshownNames(
  checker: Checker,
  type: Type,
  { properties, indexes }: Pick<ObjectModel, "properties" | "indexes">,
): Pick<ObjectModel, "withheld" | "privates"> {
  const shown = new Set(properties.map(({ name }) => name));
  const leftOut = withOriginals(checker, type).flatMap((whole) =>
    checker.properties(whole).flatMap((property) => (shown.has(property.name) ? [] : { whole, property })),
  );
  const namesWhere = (holds: (declaration: Node) => boolean): string[] => {
    const found = leftOut.filter(({ whole, property }) => traceProperty(checker, whole, property).sources.some(holds));
    return [...new Set(found.map(({ property }) => property.name))].sort();
  };
  // Beside an index signature, a private member would pass for an entry.
  const withheld = namesWhere(
    (node) => docOf(checker, node).tags.some(hidesData) || (indexes.length > 0 && isPrivate(checker, node)),
  );
  const privates = namesWhere((node) => !checker.kindName(node.kind).startsWith("Method") && isPrivate(checker, node));
  return { ...(withheld.length > 0 && { withheld }), ...(privates.length > 0 && { privates }) };
}
