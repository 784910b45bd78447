import type { JsonSchema } from "../../../../runtime/core/schema-object.js";
import { isSchema } from "../../../../runtime/values/guards.js";
import { memberOf } from "../../../../runtime/values/pointer.js";
import { memo } from "../../../../support/memo.js";
import { constraintsOf, referencesIn } from "../../../../typegen/analysis.js";
import { createCatalog } from "../../../../typegen/catalog.js";
import { createResolver, topOf, type Document } from "../../../../typegen/documents/index.js";
import { definitionsIn, isBareRoot } from "../../../../typegen/file.js";
import { createNames, shortNames } from "../../../../typegen/names.js";
import { shortened } from "../../../../typegen/parts.js";
import type { Target } from "../protocol.js";

/** The schema as it is read for its types, so that a verdict agrees with them and with their warnings. */
export function targetOf(document: Document): Target | undefined {
  const [first, ...others] = document.values;
  // An OpenAPI document or a CRD holds schemas but is none, and as one it would accept every value.
  const isHolder = ["openapi", "swagger", "apiVersion"].some((key) => memberOf(first, key) !== undefined);
  if (!isSchema(first) || isHolder || others.length > 0) return undefined;

  const catalog = createCatalog(createResolver(new Map([[document.url, document]]), "unstated"), createNames(), {});
  const top = topOf(document, first, "unstated");
  const members = new Map([...definitionsIn(top)].filter(([, { value }]) => isSchema(value)));
  // Such a root gets no type, and so must take no name.
  const isBare = members.size > 0 && isBareRoot(first);
  const roots = isBare ? [] : [catalog.add(top)];
  const wishes = shortNames([...members.keys()]);
  const listed = [...members].map(([key, one]) => catalog.add(one, shortened(wishes.get(key)!, catalog.names, 64)));
  catalog.finish(roots);

  const reach = memo((name: string) => {
    const reached = new Set([name]);
    for (const one of reached) for (const next of referencesIn(catalog.definitions.get(one)!)) reached.add(next);
    return reached;
  });
  // A root that only lists definitions accepts every value too. No other uses the one of those that reaches most.
  const hasRules = (schema: JsonSchema): boolean => typeof schema === "boolean" || constraintsOf(schema).length > 0;
  const [widest] = listed.toSorted((left, right) => reach(right).size - reach(left).size);
  const name = roots.find((root) => !widest || hasRules(catalog.definitions.get(root)!)) ?? widest!;
  const $defs = Object.fromEntries([...reach(name)].map((one) => [one, catalog.definitions.get(one)!]));
  return { schema: { $ref: `#/$defs/${name}`, $defs }, name };
}
