import { getOwn, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { assertSchema } from "./guards.js";

/** The value of a keyword; `undefined` if it is absent or the schema is a boolean. */
export function get(schema: JsonSchema, key: string): unknown {
  assertSchema(schema, "get");
  return typeof schema === "boolean" ? undefined : getOwn(schema, key);
}

/** Sets a keyword in place and returns its previous value. Throws for a boolean schema or an `undefined` value. */
export function insert(schema: SchemaObject, key: string, value: unknown): unknown {
  assertSchema(schema, "insert");
  if (typeof schema === "boolean") {
    throw new TypeError("insert() cannot change a boolean schema. Use ensureObject(schema) or Schema.from(schema).");
  }
  if (value === undefined) {
    throw new TypeError(`insert() cannot set "${key}" to undefined, which is not JSON. Use remove() to delete it.`);
  }
  const previous: unknown = getOwn(schema, key);
  setOwn(schema, key, value);
  return previous;
}

/** Deletes a keyword in place and returns its previous value. */
export function remove(schema: JsonSchema, key: string): unknown {
  assertSchema(schema, "remove");
  if (typeof schema === "boolean") return undefined;
  const previous: unknown = getOwn(schema, key);
  delete schema[key];
  return previous;
}
