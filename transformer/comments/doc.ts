import type { Json } from "../../runtime/core/index.js";
import { closest } from "../../support/index.js";
import { sourceOf, type Node } from "../compiler/index.js";
import {
  FORMATS,
  isInstalled,
  JSON_TYPES,
  tagProblem,
  tagRow,
  TAGS,
  warning,
  type Doc,
  type Problem,
  type Site,
  type Tag,
} from "../model/index.js";
import { findDocComments, mayHaveComment, type CommentRange } from "./find.js";
import { renderText, splitComment, type RawTag } from "./split.js";
import { readValue, VALUE_RULES } from "./tag-values.js";

export const NO_DOC: Doc = { tags: [], problems: [] };

/** The names that ts-json-schema-generator and typescript-json-schema use. */
const OTHER_SPELLINGS = new Map(
  Object.entries({ hidden: "ignore", type: "asType", comment: "$comment", id: "$id", ref: "$ref" }),
);

/** JSDoc and TSDoc tags: they end a description, and are never taken for a misspelling. */
const DOCUMENTATION_TAGS = new Set(
  `abstract access alpha author beta category class constant constructor copyright defaultValue experimental extends
  group implements inheritDoc inheritdoc internal license link member memberof name note override param private prop
  property protected public readonly remarks return returns schemafor see since summary template throws todo typeParam
  typedef version`.split(/\s+/),
);

/** The doc comment of a declaration, or of a union member if `from` says where the text before its `|` begins. */
export function docOf(node: Node, from?: number): Doc {
  const { file, text } = sourceOf(node);
  return readDoc(file, text, findDocComments(text, from ?? node.pos, from !== undefined));
}

/** A quick look, which rules out most declarations that have no comment. */
export function mayHaveDoc(node: Node): boolean {
  return mayHaveComment(sourceOf(node).text, node.pos);
}

/** The doc of one comment that stands in no file. */
export function readComment(text: string): Doc {
  return readDoc("", text, findDocComments(text, 0));
}

function readDoc(file: string, text: string, ranges: readonly CommentRange[]): Doc {
  if (ranges.length === 0) return NO_DOC;

  let description: string | undefined;
  const tags: Tag[] = [];
  const problems: Problem[] = [];
  for (const { start, end, trailing } of ranges) {
    const written = text.slice(start, end);
    const comment = splitComment(written, isKnown);
    if (written.includes("\uFFFD") && !isInstalled({ file, text, start, end }) && file !== "") {
      problems.push(
        warning(
          "bad-tag-value",
          "The comment has bytes that are not UTF-8, and its text is garbled. Save the file as UTF-8.",
          { file, text, start, end },
        ),
      );
    }
    if (trailing) {
      if (comment.tags.some(({ name }) => tagRow(canonical(name).name))) {
        const message =
          "A doc comment at the end of a line belongs to no member, so its tags are ignored. Put it first.";
        problems.push(warning("misplaced-tag", message, { file, text, start, end }));
      }
      continue;
    }
    const heading = /^# +(.+)(?:\n+|$)/.exec(comment.text);
    description = renderText(comment.text.slice(heading?.[0].length ?? 0)) || description;
    for (const raw of comment.tags) {
      const site = { file, text, start: start + raw.offset, end: start + raw.offset + raw.name.length + 1 };
      if (raw === comment.tags[0] && readsAsProse(raw, site)) {
        const message = `@${raw.name} stands inside a sentence, and is ignored with the words after it. Write \\@${raw.name} for prose, or begin a line with the tag.`;
        problems.push(warning("misplaced-tag", message, site));
      } else readTag(raw, site, tags, problems);
    }
    if (heading && !tags.some(({ name }) => name === "title")) {
      tags.unshift({ name: "title", value: renderText(heading[1]!), depth: 0, site: { file, text, start, end } });
    }
  }
  return { description, tags, problems };
}

/** The doc that the keywords of a `With<T, {…}>` amount to. */
export function docOfKeywords(keywords: Readonly<Record<string, Json>>, site: Site): Doc {
  const tags: Tag[] = [];
  const problems: Problem[] = [];
  for (const [written, value] of Object.entries(keywords)) {
    const { name, depth } = canonical(written);
    const row = tagRow(name);
    if (!row || row.role === "key" || name === "with") {
      const match = closest(name, TAGS.keys());
      const hint = row
        ? "Write it as a tag instead."
        : match
          ? `Did you mean "${match}"?`
          : `Extensions begin with "x-".`;
      problems.push(tagProblem("bad-tag-value", `With<…> has no keyword "${written}". ${hint}`, site));
    } else if (VALUE_RULES[row.value].accepts(value)) {
      tags.push({ name, value, depth, site });
    } else {
      const message = `"${written}" in With<…> needs ${VALUE_RULES[row.value].expected}, not ${JSON.stringify(value)}.`;
      problems.push(tagProblem("bad-tag-value", message, site));
    }
  }
  return { tags, problems };
}

/** What a declaration of this package is to the transformer: the word after its `@schemafor`. */
export function intrinsicRole(node: Node): string | undefined {
  const { text } = sourceOf(node);
  const comment = findDocComments(text, node.pos).at(-1);
  return comment && /@schemafor (\w+)/.exec(text.slice(comment.start, comment.end))?.[1];
}

function readTag(raw: RawTag, site: Site, tags: Tag[], problems: Problem[]): void {
  const { name, depth } = canonical(raw.name);
  const row = tagRow(name);
  if (!row) {
    // typescript-json-schema copies any keyword that has its prefix.
    const copied = raw.name.startsWith("TJS-") ? readValue("json", raw.text) : undefined;
    if (copied) tags.push({ name: "extend", value: { [name]: copied.value }, depth, site });
    else warnOfNearMiss(raw.name, name, site, problems);
    return;
  }
  if (hasJsDocMeaning(raw)) return;
  const read = readValue(row.value, raw.text);
  if (!read) {
    const found = raw.text === "" ? "but has none" : `not ${JSON.stringify(raw.text.slice(0, 80))}`;
    const message = `@${raw.name} needs ${VALUE_RULES[row.value].expected}, ${found}. Correct the value or remove the tag.`;
    problems.push(tagProblem("bad-tag-value", message, site));
  } else if (name === "pattern" && /^\/\^|^\/.*[^\\]\$\/[a-z]*$/.test(raw.text)) {
    const message = `@${raw.name} takes no slashes or flags around it; with them it matches nothing. Remove them.`;
    problems.push(tagProblem("bad-tag-value", message, site));
  } else if (name === "format" && !FORMATS.includes(read.value as string)) {
    const problem = unknownFormat(read.value as string, site);
    if (problem) problems.push(problem);
    if (!isInstalled(site)) tags.push({ name, depth, site, ...read });
  } else if (depth > 0 && (row.role === "key" || name === "with")) {
    const message = `@${raw.name} cannot reach the elements. Declare an alias for them, and tag that.`;
    problems.push(tagProblem("misplaced-tag", message, site));
  } else if (!row.repeats && tags.some((tag) => tag.name === name && tag.depth === depth)) {
    problems.push(tagProblem("bad-tag-value", `@${raw.name} is given twice. Remove one.`, site));
  } else if (read.value !== false || row.role === "constraint" || row.role === "annotation" || row.value === "schema") {
    tags.push({ name, depth, site, ...read });
  }
}

/** Whether a tag that changes what is accepted has a word before it and words after it, as in "the @default branch is". */
function readsAsProse(raw: RawTag, { text, start }: Site): boolean {
  const { name } = canonical(raw.name);
  const row = tagRow(name);
  if (!row || (row.role === "annotation" && name !== "default") || row.value === "rule" || hasJsDocMeaning(raw))
    return false;
  return /\p{L},? $/u.test(text.slice(Math.max(0, start - 3), start)) && /^[a-z]+(?:,?\s+\w|\.$)/.test(raw.text);
}

/** A few keywords are also JSDoc tags, which are told apart by their value. */
function hasJsDocMeaning({ name, text }: RawTag): boolean {
  if (name === "type") return !JSON_TYPES.includes(text);
  if (name === "enum") return text === "" || text.startsWith("{");
  if (name === "required") return !text.startsWith("[");
  if (name === "default" && /^`?undefined`?$/.test(text)) return true;
  return text === "" && (name === "const" || name === "example");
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

function warnOfNearMiss(written: string, name: string, site: Site, problems: Problem[]): void {
  if (DOCUMENTATION_TAGS.has(name) || isInstalled(site)) return;
  const match = closest(name, TAGS.keys(), name.length < 5 ? 0 : name.length < 9 ? 1 : 2);
  if (match)
    problems.push(warning("misspelt-tag", `@${written} is not a tag and is ignored. Did you mean @${match}?`, site));
}

function canonical(written: string): { name: string; depth: number } {
  let name = written.replace(/^TJS-/, "");
  let depth = 0;
  for (; name.startsWith("items."); depth++) name = name.slice("items.".length);
  return { name: OTHER_SPELLINGS.get(name) ?? name, depth };
}

function isKnown(written: string): boolean {
  const { name } = canonical(written);
  if (tagRow(name) || DOCUMENTATION_TAGS.has(name) || written.startsWith("TJS-")) return true;
  return name.length >= 5 && closest(name, TAGS.keys(), 1) !== undefined;
}
