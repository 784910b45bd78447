import { isRecord } from "../../../../runtime/core/json.js";
import type { JsonSchema } from "../../../../runtime/core/schema-object.js";
import { isSchema } from "../../../../runtime/values/guards.js";
import { memberOf } from "../../../../runtime/values/pointer.js";
import { memo } from "../../../../support/memo.js";
import { constraintsOf, referencesIn } from "../../../../typegen/analysis.js";
import { createCatalog } from "../../../../typegen/catalog.js";
import { createResolver, descend, topOf, type Document, type Located } from "../../../../typegen/documents/index.js";
import { createNames, shortNames } from "../../../../typegen/names.js";
import { shortened } from "../../../../typegen/parts.js";
import type { Target } from "../protocol.js";

const STRUCTURE = /^(?:\$schema|\$?id|\$defs|definitions|\$comment)$/;

/** The schema as it is read for its types, so that a verdict agrees with them and with their warnings. */
export function targetOf(document: Document): Target | undefined {
  const [first, ...others] = document.values;
  // An OpenAPI document or a CRD holds schemas but is none, and as one it would accept every value.
  const isHolder = ["openapi", "swagger", "apiVersion"].some((key) => memberOf(first, key) !== undefined);
  if (!isSchema(first) || isHolder || others.length > 0) return undefined;

  const catalog = createCatalog(createResolver(new Map([[document.url, document]]), "unstated"), createNames(), {});
  const top = topOf(document, first, "unstated");
  const members = definitionsIn(top);
  // Such a root gets no type, and so must take no name.
  const isBare = members.size > 0 && Object.keys(first).every((key) => STRUCTURE.test(key));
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

function definitionsIn(top: Located): Map<string, Located> {
  const members = [["$defs"], ["definitions"], ["components", "schemas"]].flatMap((path) => {
    const holder = descend(top, path);
    return Object.keys(isRecord(holder.value) ? holder.value : {}).map((key) => [key, descend(holder, [key])] as const);
  });
  return new Map(members.filter(([, { value }]) => isSchema(value)));
}
