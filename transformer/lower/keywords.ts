import { getOwn, jsonEqual, MESSAGE_MARK, setOwn, type JsonType, type SchemaObject } from "../../runtime/core/index.js";
import { keywordsWhere } from "../../runtime/values/index.js";
import { NUMBER_FORMATS, STRING_FORMATS, tagRow, type Tag } from "../model/index.js";

/** The kinds of value that a tag concerns; `undefined` if it concerns the value whatever its kind. */
export function concernedTypes(tag: Tag): readonly JsonType[] | undefined {
  if (tag.depth > 0) return ["array"];
  if (tag.name === "format") {
    if (NUMBER_FORMATS.includes(tag.value as string)) return ["number", "string"];
    return STRING_FORMATS.includes(tag.value as string) ? ["string"] : ["string", "number"];
  }
  if (tag.name === "asType") return tag.value === "integer" ? ["number"] : undefined;
  const { on } = tagRow(tag.name)!;
  return on && [on];
}

export function concerns(tag: Tag, types: ReadonlySet<JsonType>): boolean {
  return concernedTypes(tag)?.some((type) => types.has(type)) ?? true;
}

const DESCRIPTIVE = new Set([
  ...keywordsWhere(({ role, on, from }) => role === "annotation" && !on && !from),
  MESSAGE_MARK,
  "markdownDescription",
  "deprecationMessage",
  "enumDescriptions",
  "markdownEnumDescriptions",
]);

export function isDescriptive(keyword: string): boolean {
  return DESCRIPTIVE.has(keyword);
}

/** Makes `schema` demand all of `keywords` as well. What only describes is replaced. */
export function mergeKeywords(schema: SchemaObject, keywords: SchemaObject): void {
  const constraints: SchemaObject = {};
  let clashes = false;
  for (const [keyword, value] of Object.entries(keywords)) {
    const present = getOwn(schema, keyword);
    const joined = present === undefined ? undefined : join(keyword, present, value);
    if (isDescriptive(keyword) || keyword.startsWith("x-")) setOwn(schema, keyword, joined ?? value);
    else if (joined !== undefined) setOwn(schema, keyword, joined);
    else {
      setOwn(constraints, keyword, value);
      clashes ||= present !== undefined && !jsonEqual(present, value);
    }
  }
  // Keywords such as `if` and `then` work together, so after one clash they all move.
  if (clashes) (schema.allOf ??= []).push(constraints);
  else for (const [keyword, value] of Object.entries(constraints)) setOwn(schema, keyword, value);
}

/** One value that demands what both do, where the keyword has one. */
function join(keyword: string, present: unknown, added: unknown): unknown {
  if (typeof present === "number" && typeof added === "number" && !keyword.startsWith("x-")) {
    if (/^(?:min|exclusiveMin)/.test(keyword)) return Math.max(present, added);
    if (/^(?:max|exclusiveMax)/.test(keyword)) return Math.min(present, added);
  }
  if (keyword === "type" && [present, added].sort().join() === "integer,number") return "integer";
  if (keyword === "uniqueItems") return present === true || added === true;
  if (keyword === "items" && jsonEqual(present, {})) return added;
  if (Array.isArray(present) && Array.isArray(added) && /^(?:required|allOf|x-kubernetes-validations)$/.test(keyword)) {
    return [...present, ...added.filter((item) => !present.some((other) => jsonEqual(other, item)))];
  }
  return undefined;
}
