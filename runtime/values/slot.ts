import { setOwn, type JsonSchema } from "../core/index.js";
import { memberOf, parsePointer, valueAt } from "./pointer.js";
import { classifyPath } from "./subschemas.js";

/** Where a schema is kept. A boolean can only be changed through its holder. */
export interface SchemaSlot {
  read(): JsonSchema;
  write(schema: JsonSchema): void;
}

export function detachedSlot(schema: JsonSchema): SchemaSlot {
  return { read: () => schema, write: (replacement) => void (schema = replacement) };
}

/** Throws if the path leads to something else: `uniqueItems: true` is a boolean, but no schema. */
export function findSlot(root: JsonSchema, path: string): SchemaSlot | undefined {
  const tokens = parsePointer(path);
  const key = tokens.at(-1);
  if (key === undefined) return detachedSlot(root);
  const container = valueAt(root, tokens.slice(0, -1)) as Record<string, JsonSchema>;
  if (memberOf(container, key) === undefined) return undefined;
  if (classifyPath(root, tokens) !== "subschema") {
    throw new TypeError(
      `"${path}" is not a subschema. Give a path such as "/properties/name" or "/items", or read it with pointer().`,
    );
  }
  return {
    read() {
      const schema = memberOf(container, key);
      if (schema === undefined) throw new Error(`The subschema at "${path}" has been removed. Insert it again first.`);
      return schema as JsonSchema;
    },
    write: (schema) => setOwn(container, key, schema),
  };
}
