import type { SchemaObject } from "../../core/index.js";
import { target } from "./schemas.js";

/** In characters. Each use of a type repeats it, and a model's prompt pays for that. */
const MAX_GROWTH = 20_000;

/**
 * Writes definitions in place, for the AI SDK, whose `Output.array` nests a schema without moving its references. A
 * recursive type keeps them, as does one that would grow too much.
 */
export function withoutDefinitions(schema: SchemaObject): SchemaObject {
  const { definitions, $defs, ...root } = schema;
  if (!definitions && !$defs) return schema;
  let room = JSON.stringify(schema).length + MAX_GROWTH;
  function inPlace(key: string, part: SchemaObject | string | null): unknown {
    room -= key.length + (typeof part === "string" ? part.length : 0) + 5;
    if (room < 0) throw new RangeError();
    const { $ref } = (part ?? {}) as SchemaObject;
    if (typeof $ref !== "string") return part;
    const inner = (target(schema, $ref) || { not: {} }) as SchemaObject;
    return inPlace(key, { ...inner, ...(part as SchemaObject), $ref: inner.$ref });
  }
  try {
    return JSON.parse(JSON.stringify(root, inPlace)) as SchemaObject;
  } catch {
    return schema;
  }
}
