import { getOwn, jsonEqual, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { cached } from "../support/index.js";
import { constraintsOf, nameOfRef, type Definitions } from "./analysis.js";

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

export interface Lineage {
  inherits(name: string, from: string): boolean;
  /** At any depth. A second name for a definition is no heir of it. */
  heirsOf(name: string): string[];
}

export function lineageOf(root: Definitions): Lineage {
  const ancestors = new Map<string, string[]>();
  const heirs = new Map<string, string[]>();
  for (const [name, schema] of Object.entries(root.$defs)) {
    const above = new Set(allParts(root, schema).flatMap(({ $ref }) => ($ref ? nameOfRef($ref) : [])));
    ancestors.set(name, [...above]);
    if (nameOf(schema) === undefined) for (const one of above) cached(heirs, one, () => []).push(name);
  }
  return {
    inherits: (name, from) => ancestors.get(name)?.includes(from) ?? false,
    heirsOf: (name) => heirs.get(name) ?? [],
  };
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

/** The definition that a schema only refers to. */
export function nameOf(schema: JsonSchema): string | undefined {
  return typeof schema === "object" && schema.$ref && constraintsOf(schema).length === 1
    ? nameOfRef(schema.$ref)
    : undefined;
}
