import { isRecord } from "../../../runtime/core/index.js";
import { memberOf } from "../../../runtime/values/index.js";
import { cached } from "../../../support/index.js";
import { placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { itemsOf, type Edit } from "../base/index.js";
import { createDiscriminators, UNIONS } from "./discriminators.js";
import { partsOf, propertiesOf } from "./parts.js";

/** Schemas as one kind of message has them: a request lacks the `readOnly` properties, a response the `writeOnly`. */
export function viewWithout(mark: "readOnly" | "writeOnly" | undefined, top: Located, resolver: Resolver): Edit {
  const { membersOf, subtypesOf, choicesOf } = createDiscriminators(top, resolver);
  const has = (at: Located, keyword: string): boolean =>
    partsOf(resolver, at).some(({ value }) => (memberOf(value, keyword) ?? false) !== false);

  const below = new Map<unknown, Set<unknown>>();
  /** The parts of all the schemas that this one offers a choice of. */
  const choosableFrom = (at: Located): Set<unknown> =>
    cached(below, at.value, () => {
      const members = [...UNIONS.flatMap((keyword) => itemsOf(at, keyword)), ...subtypesOf(at)];
      return new Set(members.flatMap((member) => partsOf(resolver, member)).map(({ value }) => value));
    });

  /** A `Cat` often extends the `Pet` that leads to it. It then means the rest of `Pet`, or it would never end. */
  function parentsOf(at: Located): Located[] {
    if (memberOf(at.value, "allOf") === undefined) return [];
    return partsOf(resolver, at).filter((part) => part !== at && choosableFrom(part).has(at.value));
  }

  return (at, inherited) => {
    const value = { ...(at.value as Record<string, unknown>) };
    const marked = mark ? propertiesOf(resolver, at).filter(([, property]) => has(property, mark)) : [];
    const names = [...new Set([...inherited.properties, ...marked.map(([name]) => name)])].sort();
    if (names.length > 0 && isRecord(value.properties))
      value.properties = Object.fromEntries(Object.entries(value.properties).filter(([name]) => !names.includes(name)));
    if (names.length > 0 && Array.isArray(value.required))
      value.required = value.required.filter((name: string) => !names.includes(name));

    const unions = new Set([...inherited.unions, ...parentsOf(at).map(placeOf)]);
    const isChosen = inherited.unions.includes(placeOf(at));
    const hasSubtypes = subtypesOf(at).length > 0;
    for (const keyword of UNIONS) {
      if (isChosen && !hasSubtypes) delete value[keyword];
      else if (Array.isArray(value[keyword])) value[keyword] = membersOf(at, keyword);
    }
    if (hasSubtypes && !isChosen) {
      value.allOf = [...itemsOf(at, "allOf").map((part) => part.value), { anyOf: choicesOf(at) }];
      unions.add(placeOf(at));
    }
    return { value, omitted: { properties: names, unions: [...unions].sort() } };
  };
}
