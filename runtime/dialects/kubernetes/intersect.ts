import { getOwn, jsonEqual, setOwn, type JsonType, type SchemaObject } from "../../core/index.js";
import { copySchema, isNever, typesOf, type Conversion } from "../toolkit/index.js";
import { hasType, tidyTypes } from "./kinds.js";
import { mapValuesOf, propertiesOf } from "./nodes.js";
import { ANNOTATIONS, RULES, type Rule } from "./vocabulary.js";

export function setTypes(schema: SchemaObject, types: readonly JsonType[]): void {
  if (types.length === 0) schema.not = {};
  else schema.type = types.length === 1 ? types[0] : [...types];
}

/** Makes `schema` demand what `part` does too, using `part` up. Where annotations differ, those of `schema` win. */
export function intersect(conversion: Conversion, schema: SchemaObject, part: SchemaObject): void {
  declareKeysOf(conversion, part, schema);
  declareKeysOf(conversion, schema, part);
  if (isNever(part)) schema.not = {};
  const clashes: SchemaObject = {};
  for (const [keyword, added] of Object.entries(part)) {
    const present = schema[keyword];
    if (present === undefined) schema[keyword] = added;
    else if (jsonEqual(present, added) || ANNOTATIONS.includes(keyword)) continue;
    else if (keyword === RULES) schema[RULES] = distinct<Rule>([...added, ...present]);
    else if (keyword.startsWith("x-")) continue;
    else if (keyword === "required" || keyword === "allOf") schema[keyword] = distinct([...present, ...added]);
    else if (keyword === "type") setTypes(schema, commonTypes(typesOf(schema), typesOf(part)));
    else if (keyword === "properties") intersectProperties(conversion, present, added);
    else if (keyword === "items" || keyword === "additionalProperties") {
      if (present && added) intersect(conversion, present, added);
      else schema.additionalProperties = false;
    } else if (/^(?:min|exclusiveMin)/.test(keyword)) schema[keyword] = Math.max(present, added);
    else if (/^(?:max|exclusiveMax)/.test(keyword)) schema[keyword] = Math.min(present, added);
    else clashes[keyword] = added;
  }
  if (Object.keys(clashes).length > 0) (schema.allOf ??= []).push(clashes);
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

/** `additionalProperties` must go on applying to the keys that only the other schema declares. */
function declareKeysOf(conversion: Conversion, other: SchemaObject, schema: SchemaObject): void {
  if (schema.additionalProperties === undefined) return;
  for (const key of Object.keys(propertiesOf(other))) {
    if (Object.hasOwn(propertiesOf(schema), key)) continue;
    setOwn((schema.properties ??= {}), key, copySchema(conversion, mapValuesOf(schema) ?? { not: {} }));
  }
}

function intersectProperties(
  conversion: Conversion,
  present: Record<string, SchemaObject>,
  added: Record<string, SchemaObject>,
): void {
  for (const [key, property] of Object.entries(added)) {
    const other = getOwn(present, key);
    if (other) intersect(conversion, other, property);
    else setOwn(present, key, property);
  }
}

function commonTypes(left: JsonType[], right: JsonType[]): JsonType[] {
  return tidyTypes([...left, ...right].filter((type) => hasType(left, type) && hasType(right, type)));
}
