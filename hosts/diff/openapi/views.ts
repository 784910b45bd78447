import { isRecord } from "../../../runtime/core/index.js";
import { memberOf } from "../../../runtime/values/index.js";
import { descend, placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { follow, itemsOf, type Edit } from "../base/index.js";

const UNIONS = ["oneOf", "anyOf"];

/** Schemas as one kind of message has them: a request lacks the `readOnly` properties, a response the `writeOnly`. */
export function viewWithout(mark: "readOnly" | "writeOnly" | undefined, resolver: Resolver): Edit {
  /** A schema, and those that it takes in by `$ref` and `allOf`. */
  function partsOf(at: Located): Located[] {
    const parts = new Map<unknown, Located>([[at.value, at]]);
    for (const part of parts.values()) {
      const ref = memberOf(part.value, "$ref");
      const targets = typeof ref === "string" ? [follow(resolver, ref, part)] : [];
      for (const next of [...targets, ...itemsOf(part, "allOf")]) parts.set(next.value, next);
    }
    return [...parts.values()];
  }

  function propertiesOf(at: Located): [string, Located][] {
    return partsOf(at).flatMap((part) => {
      const properties = memberOf(part.value, "properties");
      return Object.keys(isRecord(properties) ? properties : {}).map((name): [string, Located] => [
        name,
        descend(part, ["properties", name]),
      ]);
    });
  }

  const has = (at: Located, keyword: string): boolean =>
    partsOf(at).some(({ value }) => (memberOf(value, keyword) ?? false) !== false);

  /** Members that differ only by their discriminator overlap as plain schemas, and `oneOf` would then admit nothing. */
  function tagged(member: Located, union: Located, tag: string): unknown {
    const ref = memberOf(member.value, "$ref");
    const isFixed = propertiesOf(member).some(([name, at]) => name === tag && (has(at, "const") || has(at, "enum")));
    if (typeof ref !== "string" || isFixed) return member.value;
    const ownName = ref.replace(/^.*\/|\.(?:json|ya?ml)$/g, "");
    const place = placeOf(follow(resolver, ref, member));
    const leadsHere = (to: unknown): boolean =>
      to === ownName || (typeof to === "string" && /[#/]/.test(to) && placeOf(follow(resolver, to, union)) === place);
    const mapping = Object.entries(descend(union, ["discriminator", "mapping"]).value ?? {});
    const values = mapping.filter(([, to]) => leadsHere(to)).map(([value]) => value);
    const properties = { [tag]: { enum: values.length > 0 ? values : [ownName] } };
    return { allOf: [member.value, { properties, required: [tag] }] };
  }

  /** A `Cat` often extends the `Pet` that lists it. It then means the rest of `Pet`, or it would never end. */
  function parentsOf(at: Located): Located[] {
    if (memberOf(at.value, "allOf") === undefined) return [];
    const isThis = (member: Located): boolean => partsOf(member).some(({ value }) => value === at.value);
    return partsOf(at).filter((part) => part !== at && UNIONS.some((keyword) => itemsOf(part, keyword).some(isThis)));
  }

  return (at, inherited) => {
    const value = { ...(at.value as Record<string, unknown>) };
    const marked = mark ? propertiesOf(at).filter(([, property]) => has(property, mark)) : [];
    const names = [...new Set([...inherited.properties, ...marked.map(([name]) => name)])].sort();
    if (names.length > 0 && isRecord(value.properties))
      value.properties = Object.fromEntries(Object.entries(value.properties).filter(([name]) => !names.includes(name)));
    if (names.length > 0 && Array.isArray(value.required))
      value.required = value.required.filter((name: string) => !names.includes(name));

    const unions = [...new Set([...inherited.unions, ...parentsOf(at).map(placeOf)])].sort();
    const tag = memberOf(value.discriminator, "propertyName");
    for (const keyword of UNIONS) {
      if (inherited.unions.includes(placeOf(at))) delete value[keyword];
      else if (typeof tag === "string" && value[keyword])
        value[keyword] = itemsOf(at, keyword).map((member) => tagged(member, at, tag));
    }
    return { value, omitted: { properties: names, unions } };
  };
}
