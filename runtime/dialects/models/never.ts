import type { JsonSchema } from "../../core/index.js";
import { eachSchema, explore, isNever, refuse, typesOf, type Conversion } from "../toolkit/index.js";

/** Says `never[]` and `[]` with `maxItems`. For both vendors, which want a type for the elements even of those. */
export function spellEmptyArrays(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const isBare = schema.maxItems === 0 && schema.items === undefined && typesOf(schema).includes("array");
    if (isBare || isNever(schema.items as JsonSchema)) Object.assign(schema, { items: { type: "null" }, maxItems: 0 });
  });
}

/**
 * Drops forbidden keys, which a closed object forbids anyway, and branches that nothing matches.
 * For both vendors, which have no `not`.
 */
export function dropImpossibleParts(conversion: Conversion): void {
  const { reached } = explore(conversion);
  const impossible = new Set<JsonSchema | undefined>();
  for (const schema of reached.keys()) {
    if (schema.anyOf) schema.anyOf = schema.anyOf.filter((branch) => !impossible.has(branch));
    for (const [key, property] of Object.entries(schema.properties ?? {})) {
      if (impossible.has(property) && !schema.required?.includes(key)) delete schema.properties![key];
    }
    const target = conversion.links.get(schema)?.target;
    if (isNever(schema) || schema.anyOf?.length === 0 || schema.enum?.length === 0 || impossible.has(target)) {
      impossible.add(schema);
    }
  }
  if (impossible.size === 0) return;
  for (const schema of explore(conversion).reached.keys()) {
    if (!impossible.has(schema) || conversion.links.has(schema)) continue;
    const message = `No value is valid here, which ${conversion.label} cannot say. Make the property optional, or give it a type that has values.`;
    refuse(conversion, schema, message);
  }
}
