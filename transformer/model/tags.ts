import type { JsonType } from "../../runtime/core/index.js";
import type { Tag } from "./model.js";
import { error, warning, type Problem, type Site } from "./problem.js";

/** How a tag's text is read; see comments/tag-values.ts. */
// prettier-ignore
export type ValueKind =
  | "flag" | "note" | "number" | "positive" | "count" | "text" | "word" | "pattern" | "json" | "typed" | "list"
  | "strings" | "object" | "schema" | "schemas" | "schemaMap" | "case" | "typeName" | "rule";

export interface TagRow {
  readonly value: ValueKind;
  /**
   * A `constraint` limits values, and holds for every type derived from its own. An `annotation` describes one place.
   * A `key` tag concerns a property's presence or name. A `directive` changes how the schema is made.
   */
  readonly role: "constraint" | "annotation" | "key" | "directive";
  /** The kind of value that it concerns, if only one. */
  readonly on?: JsonType;
  readonly repeats?: true;
}

const constraint = (value: ValueKind, on?: JsonType): TagRow => ({ value, role: "constraint", on });
const annotation = (value: ValueKind): TagRow => ({ value, role: "annotation" });
const key = (value: ValueKind): TagRow => ({ value, role: "key" });
const directive = (value: ValueKind, on?: JsonType): TagRow => ({ value, role: "directive", on });

/** Every tag. A constraint or annotation becomes the keyword of its name, unless lower/keywords.ts says otherwise. */
export const TAGS: ReadonlyMap<string, TagRow> = new Map(
  Object.entries({
    minimum: constraint("number", "number"),
    maximum: constraint("number", "number"),
    exclusiveMinimum: constraint("number", "number"),
    exclusiveMaximum: constraint("number", "number"),
    multipleOf: constraint("positive", "number"),
    integer: constraint("flag", "number"),
    minLength: constraint("count", "string"),
    maxLength: constraint("count", "string"),
    pattern: { ...constraint("pattern", "string"), repeats: true },
    format: constraint("word", "string"),
    contentEncoding: constraint("word", "string"),
    contentMediaType: constraint("text", "string"),
    contentSchema: constraint("schema", "string"),
    minItems: constraint("count", "array"),
    maxItems: constraint("count", "array"),
    uniqueItems: constraint("flag", "array"),
    items: constraint("schema", "array"),
    prefixItems: constraint("schemas", "array"),
    contains: constraint("schema", "array"),
    minContains: constraint("count", "array"),
    maxContains: constraint("count", "array"),
    unevaluatedItems: constraint("schema", "array"),
    minProperties: constraint("count", "object"),
    maxProperties: constraint("count", "object"),
    required: constraint("strings", "object"),
    propertyNames: constraint("schema", "object"),
    patternProperties: constraint("schemaMap", "object"),
    additionalProperties: constraint("schema", "object"),
    unevaluatedProperties: constraint("schema", "object"),
    dependentRequired: constraint("object", "object"),
    dependentSchemas: constraint("schemaMap", "object"),
    const: constraint("typed"),
    enum: constraint("list"),
    not: constraint("schema"),
    allOf: constraint("schemas"),
    anyOf: constraint("schemas"),
    oneOf: constraint("schemas"),
    if: constraint("schema"),
    then: constraint("schema"),
    else: constraint("schema"),
    rule: { ...constraint("rule"), repeats: true },
    extend: { ...constraint("object"), repeats: true },

    title: annotation("text"),
    description: annotation("text"),
    default: annotation("typed"),
    example: { ...annotation("typed"), repeats: true },
    examples: { ...annotation("list"), repeats: true },
    deprecated: annotation("note"),
    readOnly: annotation("flag"),
    writeOnly: annotation("flag"),
    message: annotation("text"),
    $comment: annotation("text"),
    $id: annotation("word"),

    rename: key("text"),
    alias: { ...key("text"), repeats: true },
    flatten: key("flag"),
    ignore: key("note"),
    skipSerializing: key("flag"),
    skipDeserializing: key("flag"),

    renameAll: directive("case", "object"),
    discriminator: directive("text"),
    nullable: directive("flag"),
    inline: directive("flag"),
    with: directive("text"),
    schema: directive("schema"),
    asType: directive("typeName"),
    $ref: directive("word"),
  } satisfies Record<string, TagRow>),
);

export const JSON_TYPES: readonly string[] = ["null", "boolean", "integer", "number", "string", "array", "object"];

const EXTENSION: TagRow = constraint("json");
const COPIED: TagRow = annotation("json");

/** Begins the name of a tag that only becomes the keyword after it. No comment can spell such a name. */
export const KEYWORD_TAG = "keyword:";
/** What an editor shows below the description. */
export const REMARKS_TAG = `${KEYWORD_TAG}markdownDescription`;

export function tagRow(name: string): TagRow | undefined {
  return TAGS.get(name) ?? (name.startsWith("x-") ? EXTENSION : name.startsWith(KEYWORD_TAG) ? COPIED : undefined);
}

/** Whether a tag limits or reshapes values, as opposed to describing them. */
export function isBinding(tag: Tag): boolean {
  const { role } = tagRow(tag.name)!;
  return role === "constraint" || (role === "directive" && tag.name !== "inline") || tag.depth > 0;
}

/** Whether a tag changes what is read or written. A package's `@default` is nearly always only documentation. */
export function concernsData(tag: Tag): boolean {
  return isBinding(tag) || tagRow(tag.name)!.role === "key" || (tag.name === "default" && !isInstalled(tag.site));
}

export function hidesData({ name }: Tag): boolean {
  return name === "ignore" || name === "skipSerializing";
}

export function tagLabel({ name, depth }: Pick<Tag, "name" | "depth">): string {
  return `@${"items.".repeat(depth)}${name}`;
}

export function isInstalled(site: Site): boolean {
  return site.file.includes("/node_modules/");
}

/** Nobody can mend a comment in an installed package, so a fault there only costs the tag. */
export function tagProblem(code: Problem["code"], message: string, site: Site): Problem {
  if (!isInstalled(site)) return error(code, message, site);
  return warning(code, `${message} The tag is in an installed package, so it is ignored.`, site);
}

/** In a schema that a tag holds, `{ "$ref": "type:User" }` stands for the schema of the type `User`. */
export const TYPE_REFERENCE = "type:";
