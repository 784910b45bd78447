import { paragraphs } from "../../support/index.js";
import type { Node } from "../compiler/index.js";
import { tagRow, warning, type Problem, type Site } from "../model/index.js";
import { passageAt, type Passage } from "./doc.js";
import { bareRemark } from "./remarks.js";
import type { CommentSettings } from "./settings.js";
import type { RawTag } from "./split.js";
import { tagNameOf } from "./tag-names.js";

// In JSDoc one comment may describe several things: a function's parameters, or a `@typedef` and its properties.

export const PARAMETER = /^(?:param|arg|argument)$/;
const PROPERTY = /^prop(?:erty)?$/;
const DECLARING = /^(?:typedef|callback)$/;

export function isJavaScript(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

/** Such a comment declares something of its own, and says nothing of the code after it. */
export function declaresType({ tags }: Passage): boolean {
  return tags.some(({ name }) => DECLARING.test(name) || name === "import");
}

/** The name and the description in `{type} [name=value] - description`. */
export function declared({ text }: RawTag): { name: string; description: string } {
  const [, name = "", description = ""] = /^(\[(?:[^[\]]|\[[^\]]*\])*\]|\S*)([^]*)$/.exec(afterType(text)) ?? [];
  return { name: /[^\s[\]=]+/.exec(name)?.[0] ?? "", description: bareRemark(description) };
}

/** The description in `{type} - description`. */
export function withoutType({ text }: RawTag): string {
  return bareRemark(afterType(text));
}

function afterType(text: string): string {
  let at = 0;
  for (let depth = 0; text.startsWith("{") && !text.startsWith("{@") && at < text.length;) {
    depth += text[at] === "{" ? 1 : text[at] === "}" ? -1 : 0;
    at++;
    if (depth === 0) break;
  }
  return text.slice(at).trimStart();
}

/** The tags that follow one on its line. */
export function tagsOnLine(tags: readonly RawTag[], at: number): RawTag[] {
  const end = tags.findIndex(({ name, startsLine }, i) => i > at && (startsLine || /^(?:param|prop)/.test(name)));
  return tags.slice(at + 1, end < 0 ? undefined : end);
}

/** What a function's comment says of one parameter. */
export function parameterPassage({ tags, site }: Passage, name: string): Passage | undefined {
  const at = tags.findIndex((tag) => PARAMETER.test(tag.name) && declared(tag).name === name);
  return at < 0 ? undefined : { text: declared(tags[at]!).description, tags: tagsOnLine(tags, at), site };
}

/** In `@type {number} The port`, the words after the type describe the field. */
export function withTypeDescription(passage: Passage): Passage {
  const tag = passage.tags.find(({ name, text }) => name === "type" && text.startsWith("{"));
  return tag && passage.text === "" ? { ...passage, text: withoutType(tag) } : passage;
}

/** What a comment says of the `@typedef` or `@property` that begins at `position`, if one does. */
export function declaringPassage(
  { file, text }: Pick<Site, "file" | "text">,
  position: number,
  settings: CommentSettings,
): Passage | undefined {
  if (!/^@(?:typedef|prop|property)\b/.test(text.slice(position, position + 10))) return undefined;
  const site = { file, text, start: startOfComment(text, position), end: text.indexOf("*/", position) + 2 };
  const whole = passageAt(site, settings);
  const { tags } = whole;
  const at = tags.findIndex(({ offset }) => site.start + offset === position);
  if (at < 0) return undefined;

  const owners = ownersOf(tags, settings);
  const own = tags.filter((_, i) => owners[i] === at);
  const { description } = declared(tags[at]!);
  const isFirstType = at === tags.findIndex(({ name }) => DECLARING.test(name));
  return { text: paragraphs(isFirstType ? whole.text : undefined, description) ?? "", tags: own, site };
}

/** The text of a comment may hold what looks like its start, as the glob `src/**` does. */
function startOfComment(text: string, position: number): number {
  const from = text.lastIndexOf("*/", text.lastIndexOf("/**", position)) + 1;
  const first = /^[^\S\n]*\/\*\*/m.exec(text.slice(from, position));
  return first ? from + first.index + first[0].length - 3 : text.lastIndexOf("/**", position);
}

/** For each tag, the index of the `@typedef` or `@property` that it is about. */
function ownersOf(tags: readonly RawTag[], settings: CommentSettings): number[] {
  let type = tags.findIndex(({ name }) => DECLARING.test(name));
  let property: number | undefined;
  return tags.map(({ name: written, startsLine }, i) => {
    if (DECLARING.test(written)) [type, property] = [i, undefined];
    if (PROPERTY.test(written)) property = i;
    const { name } = tagNameOf(written, settings);
    const row = tagRow(name);
    const isOfObject = row?.on === "object" || (row?.role === "annotation" && !/^(?:default|\w+Only)$/.test(name));
    return property === undefined || (startsLine && isOfObject) ? type : property;
  });
}

/** The compiler stops reading a `@typedef`'s properties at the first other tag, and says nothing of it. */
export function unreadProperties({ site }: Passage, typedef: Node, settings: CommentSettings): Problem[] {
  const later = passageAt(site, settings).tags.filter(({ offset }) => site.start + offset > typedef.pos);
  const next = later.find(({ name }) => DECLARING.test(name))?.offset ?? Infinity;
  const lost = later.find(
    ({ name, offset }) => PROPERTY.test(name) && offset < next && site.start + offset >= typedef.end,
  );
  if (!lost) return [];
  const message = `The compiler stops reading @property at the first other tag, so ${declared(lost).name} is not in the type. Put the other tags on a @typedef of the property's type, or above this @typedef.`;
  const start = site.start + lost.offset;
  return [warning("misplaced-tag", message, { ...site, start, end: start + lost.name.length + 1 })];
}
