import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { resolveLocalRef } from "../../runtime/values/index.js";
import { error } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";

/** Refuses a hand-written reference that leads back to itself without going into an object or array. */
export function reportEmptyCycles(lowering: Lowering): void {
  const slots = new Map([...lowering.slots.values()].map(({ ref, schema }) => [ref, schema]));
  const targetOf = (ref: string | undefined): JsonSchema | undefined => {
    const [, slot, rest] = /^(#\/\$defs\/[^/]+)(.*)$/s.exec(ref ?? "") ?? [];
    const schema = slots.get(slot ?? "");
    return schema && resolveLocalRef(schema, `#${rest}`)?.schema;
  };
  const isCycle = (ref: string): boolean => {
    const reached = new Set([targetOf(ref)]);
    for (const schema of reached) {
      if (typeof schema !== "object") continue;
      if (schema.$ref === ref) return true;
      for (const next of [targetOf(schema.$ref), ...ofSameValue(schema)]) reached.add(next);
    }
    return false;
  };
  for (const { schema, at } of lowering.handWrittenRefs) {
    const parts = new Set<JsonSchema | undefined>([schema]);
    for (const part of parts) if (typeof part === "object") for (const next of ofSameValue(part)) parts.add(next);
    if (![...parts].some((part) => typeof part === "object" && part.$ref !== undefined && isCycle(part.$ref))) continue;
    const message =
      "A hand-written $ref leads back to itself without going into an object or array, so a validator would never end. Remove it.";
    report(lowering, error("bad-tag-value", message), at);
  }
}

function ofSameValue(schema: SchemaObject): (JsonSchema | undefined)[] {
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = schema;
  return [
    ...allOf,
    ...anyOf,
    ...oneOf,
    schema.not,
    schema.if,
    schema.then,
    schema.else,
    ...Object.values(dependentSchemas),
  ];
}
