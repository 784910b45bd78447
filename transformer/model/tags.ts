import type { JsonType } from "../../runtime/core/index.js";
import { KEYWORDS, type Keyword, type KeywordValue } from "../../runtime/values/index.js";
import type { Tag } from "./model.js";
import { error, warning, type Problem } from "./problem.js";
import type { Site } from "./site.js";

/** How a tag's text is read; see comments/tag-values.ts. */
export type ValueKind = KeywordValue | "note" | "case" | "typeName" | "rule" | "size";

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
  /** It is no keyword. Comments may have its name for other readers, so a fault in it is only a warning. */
  readonly isForCodec?: true;
}

const constraint = (value: ValueKind, on?: JsonType): TagRow => ({ value, role: "constraint", on });
const forCodec = (value: ValueKind, on?: JsonType): TagRow => ({ ...constraint(value, on), isForCodec: true });
const annotation = (value: ValueKind): TagRow => ({ value, role: "annotation" });
const key = (value: ValueKind): TagRow => ({ value, role: "key" });
const directive = (value: ValueKind, on?: JsonType): TagRow => ({ value, role: "directive", on });

/** The type itself says these. */
const UNTAGGED: readonly string[] = ["type", "properties"];

/** The tags named after keywords. What describes a string's content holds for derived types, as a constraint does. */
function keywordTags(test: (keyword: Keyword) => boolean): Record<string, TagRow> {
  return Object.fromEntries(
    [...KEYWORDS]
      .filter(([name, keyword]) => test(keyword) && keyword.from !== "older" && !UNTAGGED.includes(name))
      .map(([name, { role, value, on }]) => [
        name,
        role === "constraint" || on ? constraint(value, on) : annotation(value),
      ]),
  );
}

/** Every tag. A constraint or annotation becomes the keyword of its name, unless lower/keywords.ts says otherwise. */
export const TAGS: ReadonlyMap<string, TagRow> = new Map(
  Object.entries({
    ...keywordTags(({ on }) => on === "number"),
    integer: constraint("flag", "number"),
    ...keywordTags(({ role, on }) => (on ? on !== "number" : role === "constraint")),
    pattern: { ...constraint("pattern", "string"), repeats: true },
    rule: { ...constraint("rule"), repeats: true },
    extend: { ...constraint("object"), repeats: true },
    trim: forCodec("flag", "string"),
    lowercase: forCodec("flag", "string"),
    uppercase: forCodec("flag", "string"),
    maxSize: forCodec("size", "string"),

    ...keywordTags(({ role, on }) => role === "annotation" && !on),
    example: { ...annotation("typed"), repeats: true },
    examples: { ...annotation("list"), repeats: true },
    deprecated: annotation("note"),
    message: annotation("text"),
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

/** Stands for one of a codec's checks, by its index, and so goes wherever a constraint would. No comment can spell it. */
export const CHECK_TAG = "check()";
const CHECK: TagRow = forCodec("count");

export function tagRow(name: string): TagRow | undefined {
  if (name === CHECK_TAG) return CHECK;
  return TAGS.get(name) ?? (name.startsWith("x-") ? EXTENSION : name.startsWith(KEYWORD_TAG) ? COPIED : undefined);
}

/** The row of the tag that a schema's keyword is written as. */
export function keywordRow(keyword: string): TagRow | undefined {
  const row = tagRow(keyword);
  return row?.isForCodec ? undefined : row;
}

export function checkTag(index: number, site: Site): Tag {
  return { name: CHECK_TAG, value: index, depth: 0, site };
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
