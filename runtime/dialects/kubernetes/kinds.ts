import type { JsonType, SchemaObject } from "../../core/index.js";
import { isNever, typesOf } from "../toolkit/index.js";
import { subschemas } from "./nodes.js";
import { KINDS, type Kind } from "./vocabulary.js";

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
