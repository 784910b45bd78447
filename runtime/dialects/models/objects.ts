import { setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import {
  eachSchema,
  edgesBy,
  isNever,
  refuse,
  renameKeyword,
  splitOff,
  take,
  typesOf,
  type Conversion,
} from "../toolkit/index.js";

/** For both vendors. Closing a record would leave it nothing to hold. */
export function refuseOpenRecords(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const additional = take(schema, "additionalProperties");
    const patterned = Object.values(take(schema, "patternProperties") ?? {});
    const others: (JsonSchema | undefined)[] = [additional, take(schema, "unevaluatedProperties"), ...patterned];
    if (isNever(additional)) schema.additionalProperties = false;
    if (others.every((other) => other === undefined || isNever(other))) return;
    const message = `${conversion.label} needs every key of an object to be named, so it has no records or index signatures. Use an array of { key, value } objects, or name the keys.`;
    refuse(conversion, schema, message);
  });
}

/** For both vendors. */
export function closeObjects(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const mentionsKeys = schema.properties || schema.required || schema.additionalProperties === false;
    if (!mentionsKeys && !typesOf(schema).includes("object")) return;
    const properties = (schema.properties ??= {});
    for (const key of schema.required ?? []) if (!Object.hasOwn(properties, key)) setOwn(properties, key, {});
    schema.additionalProperties = false;
  });
}

/** For OpenAI, where every property is required, and `null` stands for an absent one. */
export function requireAllAsNullable(conversion: Conversion): void {
  const nullable = findNullable(conversion);
  eachSchema(conversion, (schema) => {
    if (schema.properties === undefined) return;
    const required = new Set(schema.required);
    for (const [key, property] of Object.entries(schema.properties as Record<string, SchemaObject>)) {
      if (!required.has(key) && !nullable.has(property)) admitNull(conversion, property);
    }
    schema.required = Object.keys(schema.properties);
  });
}

function findNullable(conversion: Conversion): Set<SchemaObject> {
  const nullable = new Set<SchemaObject>();
  eachSchema(conversion, (schema) => {
    const typeFits = schema.type === undefined || typesOf(schema).includes("null");
    const valueFits = (schema.const ?? null) === null && (schema.enum?.includes(null) ?? true);
    if (typeFits && valueFits && schema.$ref === undefined && !schema.anyOf) nullable.add(schema);
  });
  const incoming = edgesBy(conversion, "to");
  for (const schema of nullable) {
    for (const { from, keyword } of incoming.get(schema) ?? []) {
      if (keyword === "$ref" || keyword === "anyOf") nullable.add(from);
    }
  }
  return nullable;
}

function admitNull(conversion: Conversion, schema: SchemaObject): void {
  if (schema.$ref !== undefined) schema.anyOf = [splitOff(conversion, schema, ["$ref"])];
  if (schema.anyOf) return void schema.anyOf.push({ type: "null" });
  if (schema.type && !typesOf(schema).includes("null")) schema.type = [...typesOf(schema), "null"];
  if (schema.const !== undefined) {
    schema.const = [schema.const];
    renameKeyword(schema, "const", "enum");
  }
  if (schema.enum && !schema.enum.includes(null)) schema.enum.push(null);
}
