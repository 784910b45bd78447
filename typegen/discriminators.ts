import { isRecord } from "../runtime/core/index.js";
import { formatPointer, memberOf, parsePointer } from "../runtime/values/index.js";
import { UserError } from "../support/index.js";
import { placeOf, type Located, type Resolver } from "./documents/index.js";

/** OpenAPI's `discriminator`. */
export interface Discriminator {
  readonly place: string;
  readonly key: string;
  /** `target` is the name of a definition, if the document's word for it leads to one. */
  readonly mapping: readonly { readonly value: string; target: string | undefined }[];
}

/** Version 2 has only the key. `nameOf` must know every definition. */
export function readDiscriminator(
  written: unknown,
  located: Located,
  resolver: Resolver,
  nameOf: (target: Located) => string | undefined,
): Discriminator | undefined {
  const key = typeof written === "string" ? written : memberOf(written, "propertyName");
  if (typeof key !== "string") return undefined;
  const follow = (ref: string): string | undefined => {
    try {
      const target = resolver.resolve(ref, located);
      return target && nameOf(target);
    } catch (failure) {
      if (failure instanceof UserError) return undefined;
      throw failure;
    }
  };
  const mapping = memberOf(written, "mapping");
  return {
    place: placeOf(located),
    key,
    mapping: Object.entries(isRecord(mapping) ? mapping : {}).map(([value, to]) => ({
      value,
      target:
        typeof to === "string" ? (follow(`#${formatPointer(["components", "schemas", to])}`) ?? follow(to)) : undefined,
    })),
  };
}

/** The name under which a document lists a schema, which is its tag unless a mapping gives another. */
export function componentKey({ pointer }: Located): string | undefined {
  return /^\/(?:components\/schemas|definitions|\$defs)\/[^/]+$/.test(pointer)
    ? parsePointer(pointer).at(-1)
    : undefined;
}
