import type { JsonType } from "../core/index.js";

/** `components` is OpenAPI's: an object whose `schemas` member is a map. */
export type SubschemaShape = "one" | "list" | "one-or-list" | "map" | "components";

/** What a keyword's own value is. `typed` is an instance of the schema, and `list` a list of instances. */
// prettier-ignore
export type KeywordValue =
  | "flag" | "number" | "positive" | "count" | "text" | "word" | "pattern" | "json" | "typed" | "list" | "strings"
  | "object" | "schema" | "schemas" | "schemaMap";

export interface Keyword {
  /** Only a `constraint`, or the target of a `reference`, can refuse a value. `structure` organises a document. */
  readonly role: "constraint" | "reference" | "annotation" | "structure";
  readonly value: KeywordValue;
  /** The one kind of value that it concerns; all others pass. `number` includes the integers. */
  readonly on?: JsonType;
  /** How it holds subschemas, if it does. */
  readonly holds?: SubschemaShape;
  /** Its subschemas judge the same value as their parent (`self`), or lay out its `members` by key or position. */
  readonly judges?: "self" | "members";
  /** Where it comes from, if not from draft 2020-12. */
  readonly from?: "older" | "openapi";
}

// The order of the rows is that of the tags in an editor.
// prettier-ignore
const ROWS: Readonly<Record<string, Keyword>> = {
  minimum:               { role: "constraint", value: "number",    on: "number" },
  maximum:               { role: "constraint", value: "number",    on: "number" },
  exclusiveMinimum:      { role: "constraint", value: "number",    on: "number" },
  exclusiveMaximum:      { role: "constraint", value: "number",    on: "number" },
  multipleOf:            { role: "constraint", value: "positive",  on: "number" },

  minLength:             { role: "constraint", value: "count",     on: "string" },
  maxLength:             { role: "constraint", value: "count",     on: "string" },
  pattern:               { role: "constraint", value: "pattern",   on: "string" },
  format:                { role: "constraint", value: "word",      on: "string" },
  contentEncoding:       { role: "annotation", value: "word",      on: "string" },
  contentMediaType:      { role: "annotation", value: "text",      on: "string" },
  contentSchema:         { role: "annotation", value: "schema",    on: "string", holds: "one" },

  minItems:              { role: "constraint", value: "count",     on: "array" },
  maxItems:              { role: "constraint", value: "count",     on: "array" },
  uniqueItems:           { role: "constraint", value: "flag",      on: "array" },
  items:                 { role: "constraint", value: "schema",    on: "array", holds: "one-or-list", judges: "members" },
  prefixItems:           { role: "constraint", value: "schemas",   on: "array", holds: "list", judges: "members" },
  additionalItems:       { role: "constraint", value: "schema",    on: "array", holds: "one", from: "older" },
  contains:              { role: "constraint", value: "schema",    on: "array", holds: "one" },
  minContains:           { role: "constraint", value: "count",     on: "array" },
  maxContains:           { role: "constraint", value: "count",     on: "array" },
  unevaluatedItems:      { role: "constraint", value: "schema",    on: "array", holds: "one" },

  minProperties:         { role: "constraint", value: "count",     on: "object" },
  maxProperties:         { role: "constraint", value: "count",     on: "object" },
  required:              { role: "constraint", value: "strings",   on: "object" },
  propertyNames:         { role: "constraint", value: "schema",    on: "object", holds: "one" },
  properties:            { role: "constraint", value: "schemaMap", on: "object", holds: "map", judges: "members" },
  patternProperties:     { role: "constraint", value: "schemaMap", on: "object", holds: "map", judges: "members" },
  additionalProperties:  { role: "constraint", value: "schema",    on: "object", holds: "one", judges: "members" },
  unevaluatedProperties: { role: "constraint", value: "schema",    on: "object", holds: "one" },
  dependentRequired:     { role: "constraint", value: "object",    on: "object" },
  dependentSchemas:      { role: "constraint", value: "schemaMap", on: "object", holds: "map", judges: "self" },
  // A member may instead be a list of names, which is no schema.
  dependencies:          { role: "constraint", value: "object",    on: "object", holds: "map", from: "older" },

  type:                  { role: "constraint", value: "json" },
  const:                 { role: "constraint", value: "typed" },
  enum:                  { role: "constraint", value: "list" },
  not:                   { role: "constraint", value: "schema",    holds: "one", judges: "self" },
  allOf:                 { role: "constraint", value: "schemas",   holds: "list", judges: "self" },
  anyOf:                 { role: "constraint", value: "schemas",   holds: "list", judges: "self" },
  oneOf:                 { role: "constraint", value: "schemas",   holds: "list", judges: "self" },
  if:                    { role: "constraint", value: "schema",    holds: "one", judges: "self" },
  then:                  { role: "constraint", value: "schema",    holds: "one", judges: "self" },
  else:                  { role: "constraint", value: "schema",    holds: "one", judges: "self" },

  title:                 { role: "annotation", value: "text" },
  description:           { role: "annotation", value: "text" },
  default:               { role: "annotation", value: "typed" },
  example:               { role: "annotation", value: "typed",     from: "openapi" },
  examples:              { role: "annotation", value: "list" },
  deprecated:            { role: "annotation", value: "flag" },
  readOnly:              { role: "annotation", value: "flag" },
  writeOnly:             { role: "annotation", value: "flag" },
  $comment:              { role: "annotation", value: "text" },

  $ref:                  { role: "reference",  value: "word" },
  $dynamicRef:           { role: "reference",  value: "word" },
  $recursiveRef:         { role: "reference",  value: "word",      from: "older" },

  $schema:               { role: "structure",  value: "word" },
  $vocabulary:           { role: "structure",  value: "object" },
  $id:                   { role: "structure",  value: "word" },
  id:                    { role: "structure",  value: "word",      from: "older" },
  $anchor:               { role: "structure",  value: "word" },
  $dynamicAnchor:        { role: "structure",  value: "word" },
  $recursiveAnchor:      { role: "structure",  value: "flag",      from: "older" },
  $defs:                 { role: "structure",  value: "schemaMap", holds: "map" },
  definitions:           { role: "structure",  value: "schemaMap", holds: "map", from: "older" },
  components:            { role: "structure",  value: "object",    holds: "components", from: "openapi" },
};

/** Every keyword from draft 04 to 2020-12, and those of OpenAPI that hold schemas or instances. */
export const KEYWORDS: ReadonlyMap<string, Keyword> = /* @__PURE__ */ new Map(/* @__PURE__ */ Object.entries(ROWS));

/** In the order of the table. At the top of a module in `runtime/`, mark the call as pure, or every bundle has the table. */
export function keywordsWhere(test: (keyword: Keyword, name: string) => boolean): string[] {
  return [...KEYWORDS].filter(([name, keyword]) => test(keyword, name)).map(([name]) => name);
}

export function subschemaShape(name: string): SubschemaShape | undefined {
  return KEYWORDS.get(name)?.holds;
}

/** Whether a keyword holds instances, however much those look like schemas. */
export function holdsInstances(name: string): boolean {
  const value = KEYWORDS.get(name)?.value;
  return value === "typed" || value === "list";
}
