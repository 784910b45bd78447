import { holds } from "../runtime/codec/general/index.js";
import { getOwn, isRecord, type Json, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { nameOfRef, type Definitions } from "./analysis.js";

/** Whether a codec could fill in this default. A source's need not be valid, nor end when its own keys are filled in. */
export function isUsableDefault(root: Definitions, schema: SchemaObject, value: Json): boolean {
  const filling = new Map<JsonSchema, boolean>([[schema, true]]);

  const partsOf = (start: JsonSchema): SchemaObject[] => {
    const parts = new Set([start]);
    for (const part of parts) {
      if (typeof part === "boolean") continue;
      const target = part.$ref === undefined ? undefined : getOwn(root.$defs, nameOfRef(part.$ref));
      for (const inner of [target, part.allOf, part.anyOf, part.oneOf].flat()) if (inner) parts.add(inner);
    }
    return [...parts].filter((part) => typeof part === "object");
  };

  const defaultRecurs = (property: JsonSchema): boolean => {
    if (filling.has(property)) return filling.get(property)!;
    filling.set(property, true);
    const result = recurs(property, partsOf(property).find((part) => "default" in part)?.default);
    filling.set(property, result);
    return result;
  };

  const recurs = (at: JsonSchema, held: unknown): boolean =>
    partsOf(at).some(({ properties = {}, items = true }) => {
      if (Array.isArray(held)) return held.some((item) => recurs(items as JsonSchema, item));
      if (!isRecord(held)) return false;
      return Object.entries(properties).some(([key, property]) =>
        Object.hasOwn(held, key) ? recurs(property, held[key]) : defaultRecurs(property),
      );
    });

  return holds(root, schema, value) && !recurs(schema, value);
}
