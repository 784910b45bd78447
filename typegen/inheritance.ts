import { getOwn, jsonEqual, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { nameOfRef, type Definitions } from "./analysis.js";

// What a schema inherits. These end even where a schema is a part of itself.

/** `X`, if the schema is `X` or `null`. That is how `nullable` is read where there is no `type`. */
export function nullableCore({ anyOf }: SchemaObject): SchemaObject | undefined {
  const [core, other] = anyOf?.length === 2 ? anyOf : [];
  return typeof core === "object" && jsonEqual(other, { type: "null" }) ? core : undefined;
}

/** The schema, and the parts written inside it that each of its objects must meet. */
export function ownParts(schema: JsonSchema | undefined): SchemaObject[] {
  return typeof schema === "object"
    ? [schema, ...[nullableCore(schema), ...(schema.allOf ?? [])].flatMap(ownParts)]
    : [];
}

/** The same, past references. */
export function allParts(root: Definitions, schema: JsonSchema): SchemaObject[] {
  const parts = new Set(ownParts(schema));
  for (const { $ref } of parts) if ($ref) for (const part of ownParts(root.$defs[nameOfRef($ref)])) parts.add(part);
  return [...parts];
}

/** The definitions that each of the schema's objects must meet, the nearest first. */
export function ancestorsOf(root: Definitions, schema: JsonSchema): string[] {
  return allParts(root, schema).flatMap(({ $ref }) => ($ref ? nameOfRef($ref) : []));
}

/** The members of a schema's own union. */
export function branchesOf(schema: SchemaObject): JsonSchema[] | undefined {
  return schema.oneOf ?? (nullableCore(schema) ? undefined : schema.anyOf);
}

/** Every schema that the parts give a key. */
export function declarationsOf(parts: readonly SchemaObject[], key: string): JsonSchema[] {
  return parts.map(({ properties = {} }) => getOwn(properties, key)).filter((one) => one !== undefined);
}

export function requires(parts: readonly SchemaObject[], key: string): boolean {
  return parts.some(({ required }) => required?.includes(key));
}

export function refTo(name: string): SchemaObject {
  return { $ref: `#/$defs/${name}` };
}
