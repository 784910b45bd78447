import { setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { eachSchema, isAnything, refuse, take, widen, type Conversion } from "../toolkit/index.js";

/** The schemas that judge the same value as some schema, itself included. */
interface Neighbours {
  /** Those that every valid value matches. */
  readonly certain: readonly SchemaObject[];
  /** Those that only some do. */
  readonly possible: readonly SchemaObject[];
  /** Whether a reference leads to others, out of sight. */
  readonly hasHidden: boolean;
}

/** Looks no further than a schema that passes `evaluatesAll`. */
function neighboursOf(
  conversion: Conversion,
  top: SchemaObject,
  evaluatesAll: (schema: SchemaObject) => boolean,
): Neighbours {
  const certain = new Set([top]);
  const possible = new Set<SchemaObject>();
  let hasHidden = false;
  for (const group of [certain, possible]) {
    for (const schema of group) {
      if (evaluatesAll(schema)) continue;
      const target = conversion.links.get(schema)?.target;
      hasHidden ||= schema.$ref !== undefined && !target;
      for (const member of [target, ...(schema.allOf ?? [])]) if (typeof member === "object") group.add(member);
      const dependents = Object.values({ ...schema.dependencies }).concat(Object.values(schema.dependentSchemas ?? {}));
      for (const member of [schema.anyOf, schema.oneOf, schema.if, schema.then, schema.else, dependents].flat()) {
        if (typeof member === "object" && !Array.isArray(member)) possible.add(member);
      }
    }
  }
  return { certain: [...certain], possible: [...possible].filter((schema) => !certain.has(schema)), hasHidden };
}

/** Keywords that say the same as an `unevaluated…` one, or else a little less. */
interface Replacement {
  readonly keywords: SchemaObject;
  readonly isExact: boolean;
}

/**
 * Writes `unevaluatedProperties` and `unevaluatedItems` as `additionalProperties` and `items`, which is exact unless
 * what is evaluated depends on the value. For draft-07 and older.
 */
export function replaceUnevaluated(conversion: Conversion): void {
  // Each is planned on the untouched document, because each looks at the others.
  const plans: [SchemaObject, string, Replacement][] = [];
  eachSchema(conversion, (schema) => {
    if (schema.unevaluatedProperties !== undefined) {
      plans.push([schema, "unevaluatedProperties", planProperties(conversion, schema)]);
    }
    if (schema.unevaluatedItems !== undefined) plans.push([schema, "unevaluatedItems", planItems(conversion, schema)]);
  });
  for (const [schema, keyword, { keywords, isExact }] of plans) {
    const wasIdle = isAnything(take(schema, keyword));
    if (wasIdle) continue;
    Object.assign(schema, keywords);
    if (isExact) continue;
    const cause = `${conversion.label} has no ${keyword}, so whatever some branch could evaluate is let through.`;
    widen(conversion, schema, cause);
  }
}

function planProperties(conversion: Conversion, top: SchemaObject): Replacement {
  const evaluatesAll = (schema: SchemaObject): boolean =>
    schema.additionalProperties !== undefined || (schema !== top && schema.unevaluatedProperties !== undefined);
  const { certain, possible, hasHidden } = neighboursOf(conversion, top, evaluatesAll);
  if (certain.some(evaluatesAll)) return { keywords: {}, isExact: true };
  if (hasHidden || possible.some(evaluatesAll)) return { keywords: {}, isExact: false };

  const keywords: SchemaObject = {};
  let isExact = true;
  for (const keyword of ["properties", "patternProperties"] as const) {
    const keysOf = (schema: SchemaObject): string[] => Object.keys(schema[keyword] ?? {});
    const sure = new Set(certain.flatMap(keysOf));
    const all = new Set([...sure, ...possible.flatMap(keysOf)]);
    isExact &&= all.size === sure.size;
    const map: Record<string, JsonSchema> = { ...top[keyword] };
    for (const key of all) if (!Object.hasOwn(map, key)) setOwn(map, key, {});
    if (all.size > 0) keywords[keyword] = map;
  }
  return { keywords: { ...keywords, additionalProperties: top.unevaluatedProperties }, isExact };
}

function evaluatesAllItemsOf(top: SchemaObject): (schema: SchemaObject) => boolean {
  return (schema) => schema.items !== undefined || (schema !== top && schema.unevaluatedItems !== undefined);
}

function planItems(conversion: Conversion, top: SchemaObject): Replacement {
  const evaluatesAll = evaluatesAllItemsOf(top);
  const { certain, possible, hasHidden } = neighboursOf(conversion, top, evaluatesAll);
  if (certain.some(evaluatesAll)) return { keywords: {}, isExact: true };
  const all = [...certain, ...possible];
  if (hasHidden || all.some((schema) => evaluatesAll(schema) || schema.contains !== undefined)) {
    return { keywords: {}, isExact: false };
  }
  const longest = (schemas: readonly SchemaObject[]): number =>
    schemas.reduce((length, { prefixItems }) => Math.max(length, prefixItems?.length ?? 0), 0);
  const prefixItems = Array.from({ length: longest(all) }, (_, i) => top.prefixItems?.[i] ?? {});
  const keywords = { ...(prefixItems.length > 0 && { prefixItems }), items: top.unevaluatedItems };
  return { keywords, isExact: prefixItems.length === longest(certain) };
}

/** For 2019-09, where the elements that match `contains` do not count as evaluated, and would be rejected. */
export function refuseUnevaluatedAfterContains(conversion: Conversion): void {
  eachSchema(conversion, (top) => {
    if (top.unevaluatedItems === undefined || isAnything(top.unevaluatedItems)) return;
    const evaluatesAll = evaluatesAllItemsOf(top);
    const { certain, possible } = neighboursOf(conversion, top, evaluatesAll);
    const all = [...certain, ...possible];
    if (certain.some(evaluatesAll) || !all.some((schema) => schema.contains !== undefined)) return;
    const message = `In ${conversion.label}, unevaluatedItems also applies to the elements that match contains. Use items with an anyOf of both schemas.`;
    refuse(conversion, top, message);
  });
}
