import type { JsonSchema, JsonType, SchemaObject } from "../../core/index.js";
import { KEYWORDS } from "../../values/index.js";
import { isNever, typesOf } from "../toolkit/index.js";

export const PRESERVE = "x-kubernetes-preserve-unknown-fields";
export const INT_OR_STRING = "x-kubernetes-int-or-string";
export const EMBEDDED = "x-kubernetes-embedded-resource";
export const LIST_TYPE = "x-kubernetes-list-type";
export const LIST_MAP_KEYS = "x-kubernetes-list-map-keys";
export const MAP_TYPE = "x-kubernetes-map-type";
export const RULES = "x-kubernetes-validations";

/** A CEL rule, as in `x-kubernetes-validations`. */
export interface Rule {
  readonly rule: string;
  readonly message?: string;
  readonly messageExpression?: string;
  readonly reason?: "FieldValueInvalid" | "FieldValueForbidden" | "FieldValueRequired" | "FieldValueDuplicate";
  readonly fieldPath?: string;
  readonly optionalOldSelf?: boolean;
}

/** What a value can be, null aside. */
export type Kind = "string" | "number" | "boolean" | "array" | "object";

/** The standard keywords that the server has fields for. Bounds are written in this order. */
export const SERVER_KEYWORDS = `title description default example externalDocs type format enum pattern minLength
  maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf items minItems maxItems uniqueItems properties
  additionalProperties required minProperties maxProperties allOf anyOf oneOf not`;

/** The server's keywords that bound a value by a number or a pattern. Each lets values of other kinds pass. */
export const BOUNDS: readonly string[] = /* @__PURE__ */ (() =>
  SERVER_KEYWORDS.split(/\s+/).filter((name) =>
    /^(?:number|positive|count|pattern)$/.test(KEYWORDS.get(name)?.value ?? ""),
  ))();

export function boundsOn(kind: Kind): string[] {
  return BOUNDS.filter((name) => KEYWORDS.get(name)!.on === kind);
}

export const KINDS: readonly Kind[] = ["string", "number", "boolean", "array", "object"];

export const ANNOTATIONS: readonly string[] = ["title", "description", "default", "example", "externalDocs"];

export const UNIONS = ["anyOf", "oneOf"] as const;

export function kindsIn(types: readonly JsonType[]): Kind[] {
  return KINDS.filter((kind) => types.includes(kind) || (kind === "number" && types.includes("integer")));
}

function typeOfValue(value: unknown): JsonType {
  if (value === null) return "null";
  if (Number.isInteger(value)) return "integer";
  return Array.isArray(value) ? "array" : (typeof value as JsonType);
}

export function hasType(types: readonly JsonType[], type: JsonType): boolean {
  return types.includes(type) || (type === "integer" && types.includes("number"));
}

/** The types that `type` and `enum` allow. */
export function admittedTypes(schema: SchemaObject): JsonType[] {
  const declared: JsonType[] = schema.type === undefined ? [...KINDS, "null"] : typesOf(schema);
  if (!schema.enum) return declared;
  return tidyTypes(schema.enum.map(typeOfValue).filter((type) => hasType(declared, type)));
}

export function tidyTypes(types: readonly JsonType[]): JsonType[] {
  return [...new Set(types)].filter((type) => type !== "integer" || !types.includes("number"));
}

export function isIntOrString(types: readonly JsonType[]): boolean {
  return kindsIn(types).join() === "string,number" && !types.includes("number");
}

/** Beside a `type`, the server tests null against nothing but that and `enum`. */
export function admitsNull(schema: SchemaObject): boolean {
  if (isNever(schema) || !admittedTypes(schema).includes("null")) return false;
  if (schema.type !== undefined) return true;
  return (
    subschemas(schema.allOf).every(admitsNull) &&
    (!schema.anyOf || subschemas(schema.anyOf).some(admitsNull)) &&
    (!schema.oneOf || subschemas(schema.oneOf).filter(admitsNull).length === 1) &&
    !(schema.not && admitsNull(schema.not as SchemaObject))
  );
}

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
