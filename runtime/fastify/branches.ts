import { target } from "../codec/base/index.js";
import { isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";

/** The schemas, and all that may apply to the same value through references, unions and intersections. */
export function branchesOf(document: SchemaObject, schemas: readonly JsonSchema[]): SchemaObject[] {
  const all = new Set(schemas);
  for (const schema of all) {
    if (typeof schema === "boolean") continue;
    const { $ref, allOf = [], anyOf = [], oneOf = [] } = schema;
    for (const inner of [$ref && target(document, $ref), ...allOf, ...anyOf, ...oneOf, schema.then, schema.else])
      if (inner) all.add(inner);
  }
  return [...all].filter(isRecord);
}
