// A validator lets a `Cat` that stands alone have any tag. A sample of it should have the one that means `Cat`.

import type { Json } from "../../../runtime/core/index.js";
import { compatibility } from "../../../runtime/diff/index.js";
import type { Located, Resolver } from "../../../typegen/documents/index.js";
import { createBundler, itemsOf, withPlaces, type Edit } from "../base/index.js";
import { createDiscriminators, tagOf } from "./discriminators.js";
import { partsOf, propertiesOf } from "./parts.js";

/** A mapping's values are all text, even for a key that holds numbers. */
function readingsOf(name: unknown): unknown[] {
  return typeof name === "string" && /^(?:true|false|0|-?[1-9]\d*)$/.test(name) ? [name, JSON.parse(name)] : [name];
}

/** Adds to a view that each subtype has its own tag, unless a schema around it has chosen one. */
export function withOwnTags(view: Edit, top: Located, resolver: Resolver): Edit {
  const { namesInLineOf } = createDiscriminators(top, resolver);
  const bundle = createBundler(resolver);

  function allows(at: Located, tag: string, value: unknown): boolean {
    return propertiesOf(resolver, at).every(([name, property]) => {
      if (name !== tag) return true;
      const own = bundle(property);
      const { backward } = withPlaces({ before: own, after: own }, () =>
        compatibility({ const: value as Json }, own.schema),
      );
      return backward.verdict === "yes";
    });
  }

  return (at, inherited) => {
    const { value, omitted } = view(at, inherited);
    const chosen = inherited.tags ?? [];
    const tags = new Set(partsOf(resolver, at).flatMap((part) => tagOf(part) ?? []));
    const open = [...tags].filter((tag) => !chosen.includes(tag));
    const rules = open.flatMap((tag) => {
      const values = namesInLineOf(at, tag)
        .map((names) => names.flatMap((name) => readingsOf(name).find((one) => allows(at, tag, one)) ?? []))
        .find(({ length }) => length > 0);
      return values ? { properties: { [tag]: { enum: values } } } : [];
    });
    const allOf = [...itemsOf({ ...at, value }, "allOf").map((part) => part.value), ...rules];
    return {
      value: rules.length > 0 ? { ...value, allOf } : value,
      omitted: { ...omitted, tags: [...chosen, ...open].sort() },
    };
  };
}
