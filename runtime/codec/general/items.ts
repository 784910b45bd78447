import { TAIL_MARK, type JsonSchema, type SchemaObject } from "../../core/index.js";

// JSON Schema cannot count from the end of an array, so a tuple with items after its rest has them in a part of its own.

export function tailOf({ allOf }: SchemaObject): SchemaObject | undefined {
  return allOf?.find((part) => typeof part === "object" && TAIL_MARK in part) as SchemaObject | undefined;
}

export interface Items {
  readonly leading: readonly JsonSchema[];
  readonly rest?: JsonSchema;
  readonly trailing: readonly JsonSchema[];
}

export function itemsOf(schema: SchemaObject): Items {
  const tail = tailOf(schema)?.contentSchema as SchemaObject | undefined;
  const rest = (tail ?? schema).items as JsonSchema | undefined;
  return { leading: schema.prefixItems ?? [], rest, trailing: tail?.prefixItems ?? [] };
}

/** The schema of one item in a list of that length. */
export function itemAt({ leading, rest, trailing }: Items, index: number, length: number): JsonSchema | undefined {
  const place = index - (length - trailing.length);
  return leading[index] ?? (place < 0 ? rest : (trailing[place] ?? rest));
}
