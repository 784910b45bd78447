import { isRecord } from "../../../runtime/core/index.js";
import { memberOf } from "../../../runtime/values/index.js";
import { descend, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { follow, itemsOf } from "../base/index.js";

/** A schema, and those that it takes in by `$ref` and `allOf`, the nearest first. */
export function partsOf(resolver: Resolver, at: Located): Located[] {
  const parts = new Map<unknown, Located>([[at.value, at]]);
  for (const part of parts.values()) {
    const ref = memberOf(part.value, "$ref");
    const targets = typeof ref === "string" ? [follow(resolver, ref, part)] : [];
    for (const next of [...targets, ...itemsOf(part, "allOf")]) parts.set(next.value, next);
  }
  return [...parts.values()];
}

/** The properties of all those. A name may come several times. */
export function propertiesOf(resolver: Resolver, at: Located): [string, Located][] {
  return partsOf(resolver, at).flatMap((part) => {
    const properties = memberOf(part.value, "properties");
    return Object.keys(isRecord(properties) ? properties : {}).map((name): [string, Located] => [
      name,
      descend(part, ["properties", name]),
    ]);
  });
}
