import { isPattern } from "../../runtime/values/index.js";
import { closest } from "../../support/index.js";
import {
  FORMATS,
  isInstalled,
  JSON_TYPES,
  tagProblem,
  tagRow,
  warning,
  type Problem,
  type Site,
  type Tag,
} from "../model/index.js";
import { candidatesOf } from "./candidates.js";
import { isPragma } from "./header.js";
import { bareRemark, headOf, sequelOf } from "./remarks.js";
import { PLAIN_SETTINGS, type CommentSettings } from "./settings.js";
import { renderText, type RawTag } from "./split.js";
import { tagNameOf, nearMiss, type TagName } from "./tag-names.js";
import { readValue, VALUE_RULES } from "./tag-values.js";

/** What the tags of a comment amount to so far. */
export interface Reading {
  readonly settings: CommentSettings;
  readonly tags: Tag[];
  readonly problems: Problem[];
  /** Prose that followed a value, and belongs to the description. */
  readonly remarks: string[];
}

export function readTag(reading: Reading, raw: RawTag, site: Site): void {
  const { tags, problems } = reading;
  const { name, depth } = tagNameOf(raw.name, reading.settings);
  const row = tagRow(name);
  if (!row) return readUnknownTag(reading, raw, { name, depth }, site);
  if (hasJsDocMeaning(raw, name)) return;
  // What only describes a value, and what was never meant for us, is no reason to stop a build.
  const isProse =
    row.role === "annotation" ||
    row.isForCodec ||
    name === "format" ||
    (name === "schema" && /^[A-Za-z]/.test(raw.text));
  const fault = (message: string, code: Problem["code"] = "bad-tag-value"): void => {
    if (!isProse) problems.push(tagProblem(code, message, site));
    else if (!isInstalled(site)) problems.push(warning(code, `${message} It is ignored.`, site));
  };

  const read = valueOf(reading, raw, name, site);
  if (!read) {
    const found = raw.text === "" ? "but has none" : `not ${JSON.stringify(raw.text.slice(0, 80))}`;
    fault(`@${raw.name} needs ${VALUE_RULES[row.value].expected}, ${found}. Correct the value or remove the tag.`);
  } else if (name === "pattern" && /^\/\^|^\/.*[^\\]\$\/[a-z]*$/.test(raw.text)) {
    fault(`@${raw.name} takes no slashes or flags around it; with them it matches nothing. Remove them.`);
  } else if (name === "format" && !FORMATS.includes(read.value as string)) {
    const problem = unknownFormat(read.value as string, site);
    if (problem) problems.push(problem);
    if (!isInstalled(site)) tags.push({ name, depth, site, ...read });
  } else if (depth > 0 && (row.role === "key" || name === "with")) {
    fault(`@${raw.name} cannot reach the elements. Declare an alias for them, and tag that.`, "misplaced-tag");
  } else if (!row.repeats && tags.some((tag) => tag.name === name && tag.depth === depth)) {
    const message = `@${raw.name} is given twice. Remove one.`;
    if (name === "format") problems.push(tagProblem("bad-tag-value", message, site));
    else if (row.value !== "note") fault(message);
  } else if (read.value !== false || row.role === "constraint" || row.role === "annotation" || row.value === "schema") {
    tags.push({ name, depth, site, ...read });
  }
}

function valueOf(reading: Reading, raw: RawTag, name: string, site: Site): Pick<Tag, "value" | "prose"> | undefined {
  const { text } = raw;
  if (name === "default" || name === "example") {
    const candidates = candidatesOf(text, name === "example");
    const prose = { text: renderText(text), candidates };
    return text === "" ? undefined : { value: candidates[0]?.value ?? text, prose };
  }
  if (name === "pattern") return readValue("pattern", withoutMessage(reading, text, site));
  const { value: kind, role } = tagRow(name)!;
  const read = isPragma(raw) ? undefined : readValue(kind, text);
  if (read || text === "") return read;

  const { text: head, rest } = headOf(text);
  const isOwnName = tagNameOf(raw.name, PLAIN_SETTINGS).name === name;
  if (kind === "flag" && (role === "annotation" || !isOwnName)) {
    const isStated = head === "true" || head === "false";
    if (sequelOf(isStated ? rest : ` ${text}`) === "more") return undefined;
    if (role === "annotation") reading.remarks.push(bareRemark(isStated ? rest : text));
    return { value: head !== "false" };
  }
  const [, number, paragraph] = /^([-+.\d]\S*)\n\s*\n([^]*)$/.exec(text) ?? [];
  const bound = number === undefined ? undefined : readValue(kind, number);
  if (bound) return (reading.remarks.push(paragraph!.trim()), bound);
  const format = head.replace(/[.,;:]$/, "");
  if (name !== "format" || !FORMATS.includes(format) || sequelOf(rest) === "more") return undefined;
  reading.remarks.push(bareRemark(rest));
  return { value: format };
}

/** Nothing can match after a closing `$`, so words there were meant for the reader. */
function withoutMessage(reading: Reading, text: string, site: Site): string {
  const [, pattern, message] = /^([^"'`](?:[^\\\n]|\\.)*?\$)\s+([^\s|)][^]*)$/.exec(text) ?? [];
  if (!pattern || !isPattern(pattern) || (/\||\$$/.test(message!) && isPattern(text))) return text;
  reading.remarks.push(bareRemark(message!));
  const advice = "@pattern has text after its closing $, which is left to the description. Move it above the tag.";
  if (!isInstalled(site)) reading.problems.push(warning("bad-tag-value", advice, site));
  return pattern;
}

function readUnknownTag({ tags, problems }: Reading, raw: RawTag, { name, depth }: TagName, site: Site): void {
  // typescript-json-schema copies any keyword that has its prefix.
  const copied = raw.name.startsWith("TJS-") ? readValue("json", raw.text) : undefined;
  if (copied) return void tags.push({ name: "extend", value: { [name]: copied.value }, depth, site });
  const match = isInstalled(site) ? undefined : nearMiss(name);
  if (match)
    problems.push(warning("misspelt-tag", `@${raw.name} is not a tag and is ignored. Did you mean @${match}?`, site));
}

/** Whether a tag that changes what is accepted has a word before it and words after it, as in "the @default branch is". */
export function readsAsProse(raw: RawTag, { text, start }: Site, settings: CommentSettings): boolean {
  const { name } = tagNameOf(raw.name, settings);
  const row = tagRow(name);
  if (!row || (row.role === "annotation" && name !== "default") || row.value === "rule" || hasJsDocMeaning(raw, name))
    return false;
  return /\p{L},? $/u.test(text.slice(Math.max(0, start - 3), start)) && /^[a-z]+(?:,?\s+\w|\.$)/.test(raw.text);
}

/** A few keywords are also JSDoc tags, which are told apart by their value. */
function hasJsDocMeaning({ name: written, text }: RawTag, name: string): boolean {
  if (written === "type" && name === "asType") return !JSON_TYPES.includes(text);
  if (written === "enum") return text === "" || text.startsWith("{");
  if (written === "required") return !text.startsWith("[");
  if (written === "const") return text === "" || /^\{[^:"']+\}/.test(text);
  return name === "default" ? /^`?undefined`?\.?$/.test(text) : name === "example" && text === "";
}

/** Users can teach their validator a format of their own, but will not know of one that a package made up. */
function unknownFormat(format: string, site: Site): Problem | undefined {
  if (isInstalled(site))
    return tagProblem("bad-tag-value", `@format ${format} is no standard format, and Ajv would refuse it.`, site);
  const match = closest(format, FORMATS, 1);
  return match && !/\d/.test(format)
    ? warning("misspelt-tag", `@format ${format} is no standard format. Did you mean ${match}?`, site)
    : undefined;
}
