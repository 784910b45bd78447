import type { JsonSchema, SchemaObject } from "../core/index.js";
import { assertSchema } from "./guards.js";
import { findSlot } from "./slot.js";

/**
 * The schema as an object of the same meaning: itself, `{}` for `true` or `{ not: {} }` for `false`.
 * With a path, converts that subschema in place and returns it.
 */
export function ensureObject(schema: JsonSchema, path = ""): SchemaObject {
  assertSchema(schema, "ensureObject");
  const slot = findSlot(schema, path);
  if (slot === undefined) {
    throw new Error(`ensureObject() found nothing at "${path}". Check the path, or insert a schema there first.`);
  }
  const current = slot.read();
  if (typeof current === "object") return current;
  const converted = current ? {} : { not: {} };
  slot.write(converted);
  return converted;
}
