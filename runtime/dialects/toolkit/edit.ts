import { isRecord, setOwn, type JsonSchema, type JsonType, type SchemaObject } from "../../core/index.js";
import { originOf, type Conversion } from "./conversion.js";

export function typesOf(schema: SchemaObject): JsonType[] {
  return schema.type === undefined ? [] : [schema.type].flat();
}

export function isNever(schema: JsonSchema | undefined): boolean {
  if (typeof schema !== "object") return schema === false;
  return schema.not === true || (isRecord(schema.not) && Object.keys(schema.not).length === 0);
}

export function isAnything(schema: JsonSchema): boolean {
  return typeof schema === "boolean" ? schema : Object.keys(schema).length === 0;
}

/** Removes a keyword and returns its value. */
export function take<Keyword extends string>(schema: SchemaObject, keyword: Keyword): SchemaObject[Keyword] {
  const value = schema[keyword];
  if (value !== undefined) delete schema[keyword];
  return value;
}

/** Keeps the keyword's place among the others. */
export function renameKeyword(schema: SchemaObject, from: string, to: string): void {
  if (!Object.hasOwn(schema, from)) return;
  take(schema, to);
  for (const [keyword, value] of Object.entries(schema)) {
    delete schema[keyword];
    setOwn(schema, keyword === from ? to : keyword, value);
  }
}

/** Adds keywords that work alone: in place if they are free, and otherwise through `allOf`. */
export function demand(schema: SchemaObject, keywords: SchemaObject): void {
  if (Object.keys(keywords).some((keyword) => Object.hasOwn(schema, keyword))) (schema.allOf ??= []).push(keywords);
  else Object.assign(schema, keywords);
}

/** A schema for the values of any of `members`, without repeats. */
export function unionOf(conversion: Conversion, members: readonly JsonSchema[]): JsonSchema {
  if (members.some(isAnything)) return {};
  // A widened member must stay in sight of `keepWideningsWide`, even if it now looks like another.
  const markWidened = (_: string, value: SchemaObject): unknown =>
    conversion.widened.has(value) ? { ...value, isWidened: true } : value;
  const possible = members.filter((member) => !isNever(member));
  const distinct = [...new Map(possible.map((member) => [JSON.stringify(member, markWidened), member])).values()];
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? false);
}

/** A deep copy that keeps its references and origins. */
export function copySchema<Value>(conversion: Conversion, value: Value): Value {
  if (Array.isArray(value)) return value.map((item) => copySchema(conversion, item)) as Value;
  if (!isRecord(value)) return value;
  const { origins, links, widened, root } = conversion;
  const copy: SchemaObject = {};
  for (const key of Object.keys(value)) {
    if (value !== root || key !== "$defs") setOwn(copy, key, copySchema(conversion, value[key]));
  }
  if (origins.has(value)) origins.set(copy, origins.get(value)!);
  if (links.has(value)) links.set(copy, links.get(value)!);
  if (widened.has(value)) widened.add(copy);
  return copy as Value;
}

/** Makes `holder` refer to `target`. Until it is written out, the text only serves to tell targets apart. */
export function linkTo(conversion: Conversion, target: SchemaObject, holder: SchemaObject = {}): SchemaObject {
  holder.$ref = `#${originOf(conversion, target)}`;
  conversion.links.set(holder, { target });
  return holder;
}

/** Moves some keywords, with the link of a `$ref` among them, into a new schema. */
export function splitOff(conversion: Conversion, schema: SchemaObject, keywords: readonly string[]): SchemaObject {
  const part: SchemaObject = {};
  for (const keyword of keywords) setOwn(part, keyword, take(schema, keyword));
  conversion.origins.set(part, originOf(conversion, schema));
  const link = conversion.links.get(schema);
  if (link && keywords.includes("$ref")) {
    conversion.links.delete(schema);
    conversion.links.set(part, link);
  }
  return part;
}
