import { isRecord } from "../../../runtime/core/index.js";
import { memberOf } from "../../../runtime/values/index.js";
import { UserError } from "../../../support/index.js";
import { placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { createBundler, follow, malformed, type Bundle } from "../base/index.js";
import { viewWithout } from "./views.js";

/** What is needed to read any part of one document. */
export interface Reader {
  readonly top: Located;
  readonly isSwagger: boolean;
  readonly request: Bundle;
  readonly response: Bundle;
  /** An object, and then each that its `$ref` leads to. */
  chain(at: Located): Located[];
  /** The last of those. */
  resolved(at: Located): Located;
}

export function createReader(top: Located, resolver: Resolver): Reader {
  function chain(start: Located): Located[] {
    const links = [start];
    for (const at of links) {
      if (!isRecord(at.value)) throw malformed(at, "an object");
      if (typeof at.value.$ref !== "string") break;
      const next = follow(resolver, at.value.$ref, at);
      if (links.some(({ value }) => value === next.value))
        throw new UserError(`${placeOf(at)}: error: this $ref leads back to itself. Correct the reference.`);
      links.push(next);
    }
    return links;
  }

  const bundler = (mark: "readOnly" | "writeOnly"): Bundle => {
    const bundle = createBundler(resolver, viewWithout(mark, top, resolver));
    return (at) => bundle({ ...at, value: at.value ?? true });
  };
  return {
    top,
    isSwagger: memberOf(top.value, "swagger") !== undefined,
    request: bundler("readOnly"),
    response: bundler("writeOnly"),
    chain,
    resolved: (at) => chain(at).at(-1)!,
  };
}

export function isSet({ value }: Located, key: string): boolean {
  return memberOf(value, key) === true;
}
