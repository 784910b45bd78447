import { getOwn } from "../../runtime/core/index.js";
import { closest } from "../../support/index.js";
import { KEYWORD_TAG, keywordRow, tagRow, TAGS } from "../model/index.js";
import type { CommentSettings } from "./settings.js";

/** The names that ts-json-schema-generator and typescript-json-schema use. */
const OTHER_SPELLINGS = new Map(
  Object.entries({ hidden: "ignore", type: "asType", comment: "$comment", id: "$id", ref: "$ref" }),
);

/** JSDoc and TSDoc tags: they end a description, and are never taken for a misspelling. */
const DOCUMENTATION_TAGS = new Set(
  `abstract access alpha author beta category class constant constructor copyright defaultValue experimental extends
  group implements inheritDoc inheritdoc internal link member memberof name note override param private prop
  property protected public readonly remarks return returns schemafor see since summary template throws todo typeParam
  typedef version`.split(/\s+/),
);

/** In the option `tags`, and as the name of what that option makes of a tag. */
export const OFF = "off";
const PROSE = "prose()";

export function isOff(written: string, settings: CommentSettings): boolean {
  return tagNameOf(written, settings).name === PROSE;
}

export interface TagName {
  readonly name: string;
  /** How many `items.` prefixes it has. */
  readonly depth: number;
}

export function tagNameOf(written: string, { tags }: CommentSettings): TagName {
  let name = written.replace(/^TJS-/, "");
  let depth = 0;
  for (; name.startsWith("items."); depth++) name = name.slice("items.".length);
  const mapped = tags && getOwn(tags, name);
  if (mapped === OFF) return { name: PROSE, depth };
  if (typeof mapped === "string") {
    const ours = tagNameOf(mapped, {});
    return { name: ours.name, depth: depth + ours.depth };
  }
  if (mapped === true && !keywordRow(name)) return { name: KEYWORD_TAG + name, depth };
  return { name: OTHER_SPELLINGS.get(name) ?? name, depth };
}

/** Whether a name begins a tag even in the middle of a line. */
export function isKnown(written: string, settings: CommentSettings): boolean {
  const { name } = tagNameOf(written, settings);
  if (tagRow(name) || name === PROSE || DOCUMENTATION_TAGS.has(name) || written.startsWith("TJS-")) return true;
  return name.length >= 5 && closest(name, TAGS.keys(), 1) !== undefined;
}

/** The tag that an unknown one may be a misspelling of. */
export function nearMiss(name: string): string | undefined {
  if (DOCUMENTATION_TAGS.has(name)) return undefined;
  return closest(name, TAGS.keys(), name.length < 5 ? 0 : name.length < 9 ? 1 : 2);
}
