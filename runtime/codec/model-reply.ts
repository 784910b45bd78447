import { getOwn, isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";
import { possibleBranches, target } from "./branches.js";
import { holds } from "./interpret.js";

/** The `openai` dialect has a model write `null` for an absent property. Removes those that the type does not allow. */
export function withoutNulls(root: SchemaObject, schema: JsonSchema | undefined, value: unknown): unknown {
  if (!isRecord(schema) || !value || typeof value !== "object") return value;
  if (schema.$ref) return withoutNulls(root, target(root, schema.$ref), value);
  const branches = !schema.type && (schema.anyOf ?? schema.oneOf);
  if (branches) {
    const possible = possibleBranches(root, branches, value);
    const readings = possible.map((branch) => withoutNulls(root, branch, value));
    return readings.find((reading, i) => possible.length === 1 || holds(root, possible[i]!, reading)) ?? value;
  }
  if (Array.isArray(value))
    return value.map((item, i) => withoutNulls(root, schema.prefixItems?.[i] ?? (schema.items as JsonSchema), item));
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => {
      const inner = getOwn(schema.properties ?? {}, key);
      const isAbsent = item === null && !schema.required?.includes(key) && !holds(root, inner ?? true, null);
      return isAbsent ? [] : [[key, withoutNulls(root, inner, item)]];
    }),
  );
}
