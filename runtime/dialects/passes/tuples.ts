import type { JsonSchema } from "../../core/index.js";
import {
  eachSchema,
  isAnything,
  isNever,
  renameKeyword,
  take,
  typesOf,
  unionOf,
  widen,
  type Conversion,
} from "../toolkit/index.js";

/** Writes `prefixItems` and `items` as `items` and `additionalItems`. For 2019-09, draft-07 and draft-04. */
export function spellTuplesWithItems(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    // It means nothing in 2020-12, and must not come to life.
    take(schema, "additionalItems");
    if (schema.prefixItems === undefined) return;
    renameKeyword(schema, "items", "additionalItems");
    renameKeyword(schema, "prefixItems", "items");
  });
}

/** Lets each element of a tuple match any of its schemas. For OpenAPI 3.0 and the model APIs, which have no tuples. */
export function widenTuples(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const leading = take(schema, "prefixItems");
    if (leading === undefined) return;
    const rest = (schema.items ?? true) as JsonSchema;
    if (isNever(rest)) schema.maxItems = Math.min(schema.maxItems ?? Infinity, leading.length);
    const members = (schema.maxItems ?? Infinity) > leading.length ? [...leading, rest] : leading;
    const element = unionOf(conversion, members);
    schema.items = element;
    const isUniform = (members.includes(element) && !members.some(isNever)) || members.every(isAnything);
    if (isUniform && !members.some((member) => conversion.widened.has(member as object))) return;
    widen(conversion, schema, `${conversion.label} has no tuples, so each element may match any of the positions.`);
  });
}

/** For OpenAPI 3.0 and OpenAI, which demand `items` of every array. */
export function giveArraysItems(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (typesOf(schema).includes("array")) schema.items ??= {};
  });
}
