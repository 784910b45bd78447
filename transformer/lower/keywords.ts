import {
  cloneJson,
  getOwn,
  jsonEqual,
  MESSAGE_MARK,
  setOwn,
  type JsonType,
  type SchemaObject,
} from "../../runtime/core/index.js";
import { keywordsWhere } from "../../runtime/values/index.js";
import { NUMBER_FORMATS, STRING_FORMATS, tagRow, warning, type Tag } from "../model/index.js";
import { checkHandWritten } from "./hand-written.js";
import { report, type Lowering, type TypePath } from "./lowering.js";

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

/** Adds those of the pending tags that concern the schema's type. Tags that shape an object or reach elements are spent by then. */
export function applyTags(
  lowering: Lowering,
  schema: SchemaObject,
  pending: readonly Tag[],
  at: TypePath,
): SchemaObject {
  const own = schema.type === undefined ? undefined : [schema.type].flat();
  const types = own && new Set(own.map((type) => (type === "integer" ? "number" : type)));
  for (const tag of pending.toSorted((a, b) => a.site.start - b.site.start)) {
    if (tag.depth > 0 || tag.name === "renameAll" || (types && !concerns(tag, types))) continue;
    if (tag.name === "integer" || tag.name === "asType") {
      if (tag.value !== false) makeInteger(schema);
    } else if (tag.name !== "additionalProperties" || !types) {
      mergeKeywords(schema, keywordsOf(lowering, tag, at));
    }
  }
  return schema;
}

function makeInteger(schema: SchemaObject): void {
  const { type } = schema;
  if (type === undefined) schema.multipleOf ??= 1;
  else schema.type = Array.isArray(type) ? type.map((one) => (one === "number" ? "integer" : one)) : "integer";
}

const UNCHECKED_RULE =
  'A codec does not check @rule, which only a Kubernetes API server runs. Check it in your own code, or give the codec `dialect: "kubernetes"` if a server does.';

/** The keywords that a constraint stands for. */
export function keywordsOf(lowering: Lowering, tag: Tag, at: TypePath): SchemaObject {
  if (tag.name === "rule") {
    if (lowering.options.warnsOfRules) report(lowering, warning("widened", UNCHECKED_RULE, tag.site), at);
    return { "x-kubernetes-validations": [typeof tag.value === "string" ? { rule: tag.value } : cloneJson(tag.value)] };
  }
  const keywords = cloneJson(tag.name === "extend" ? tag.value : { [tag.name]: tag.value }) as SchemaObject;
  if (/^(?:schema|object)/.test(tagRow(tag.name)!.value) && typeof tag.value === "object") {
    checkHandWritten(lowering, keywords, tag, at);
  }
  return keywords;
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
