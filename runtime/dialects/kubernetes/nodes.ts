import type { JsonSchema, SchemaObject } from "../../core/index.js";
import { ANNOTATIONS, INT_OR_STRING } from "./vocabulary.js";

// Booleans have been spelled as objects by the time these are used, except under `additionalProperties`.

export function subschemas(list: readonly JsonSchema[] | undefined): SchemaObject[] {
  return (list ?? []) as SchemaObject[];
}

export function propertiesOf(schema: SchemaObject): Record<string, SchemaObject> {
  return (schema.properties ?? {}) as Record<string, SchemaObject>;
}

export function itemsOf(schema: SchemaObject): SchemaObject | undefined {
  return schema.items as SchemaObject | undefined;
}

export function mapValuesOf(schema: SchemaObject): SchemaObject | undefined {
  return typeof schema.additionalProperties === "object" ? schema.additionalProperties : undefined;
}

export function childrenOf(schema: SchemaObject): SchemaObject[] {
  return [...Object.values(propertiesOf(schema)), itemsOf(schema), mapValuesOf(schema)].filter((child) => !!child);
}

export function branchesOf(schema: SchemaObject): SchemaObject[] {
  return subschemas([schema.allOf, schema.anyOf, schema.oneOf, schema.not].flatMap((junctor) => junctor ?? []));
}

/** Whether the server takes the schema as a branch of `allOf`, `anyOf`, `oneOf` or `not`. */
export function isPureConstraint(schema: SchemaObject): boolean {
  const isStructure = (keyword: string): boolean =>
    /^(?:type|additionalProperties|uniqueItems|x-.*)$/.test(keyword) || ANNOTATIONS.includes(keyword);
  return (
    !Object.keys(schema).some(isStructure) && [...childrenOf(schema), ...branchesOf(schema)].every(isPureConstraint)
  );
}

/** The nodes that give a value its structure, parents first. Branches are not among them. */
export function* nodesOf(root: SchemaObject): Generator<SchemaObject> {
  const nodes = [root];
  for (const node of nodes) {
    yield node;
    for (const child of childrenOf(node)) nodes.push(child);
  }
}

/** The one union whose branches may have a type. */
export function spellsIntOrString(schema: SchemaObject): boolean {
  return schema[INT_OR_STRING] === true && JSON.stringify(schema.anyOf) === '[{"type":"integer"},{"type":"string"}]';
}
