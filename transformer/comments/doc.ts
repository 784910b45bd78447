import { paragraphs } from "../../support/index.js";
import {
  isInstalled,
  KEYWORD_TAG,
  REMARKS_TAG,
  tagRow,
  warning,
  type Doc,
  type Problem,
  type Site,
  type Tag,
} from "../model/index.js";
import { findDocComments } from "./find.js";
import { isPragma } from "./header.js";
import { PLAIN_SETTINGS, type CommentSettings } from "./settings.js";
import { renderText, splitComment, type RawComment } from "./split.js";
import { isKnown, isOff, tagNameOf } from "./tag-names.js";
import { readsAsProse, readTag, type Reading } from "./tags.js";

export const NO_DOC: Doc = { tags: [], problems: [] };

/** A part of a comment that describes one thing. Its tags' offsets count from the start of `site`. */
export interface Passage extends RawComment {
  readonly site: Site;
  readonly trailing?: boolean;
}

export function passageAt(site: Site, settings: CommentSettings): Passage {
  return { ...splitComment(site.text.slice(site.start, site.end), (name) => isKnown(name, settings)), site };
}

/** The doc of one comment that stands in no file. */
export function readComment(text: string): Doc {
  const passages = findDocComments(text, 0).map((range) => passageAt({ file: "", text, ...range }, PLAIN_SETTINGS));
  return readDoc(passages, PLAIN_SETTINGS);
}

const INHERIT_DOC = /\{@inherit[dD]oc\b\s*([^\s}]*)[^}]*\}/;

export function readDoc(passages: readonly Passage[], settings: CommentSettings): Doc {
  if (passages.length === 0) return NO_DOC;

  let description: string | undefined;
  let inherits: string | undefined;
  const reading: Reading = { settings, tags: [], problems: [], remarks: [] };
  const { tags, problems } = reading;
  for (const passage of passages) {
    const { site } = passage;
    if (site.text.slice(site.start, site.end).includes("\uFFFD") && !isInstalled(site) && site.file !== "") {
      const message = "The comment has bytes that are not UTF-8, and its text is garbled. Save the file as UTF-8.";
      problems.push(warning("bad-tag-value", message, site));
    }
    if (passage.trailing) {
      if (passage.tags.some(({ name }) => tagRow(tagNameOf(name, settings).name))) {
        const message =
          "A doc comment at the end of a line belongs to no member, so its tags are ignored. Put it first.";
        problems.push(warning("misplaced-tag", message, site));
      }
      continue;
    }
    const block = passage.tags.find(({ name }) => /^inherit[dD]oc$/.test(name));
    const inline = site.file === "" ? null : INHERIT_DOC.exec(withoutCode(passage.text));
    inherits = inline?.[1] ?? (block && (/^[\w$#.]+$/.exec(block.text)?.[0] ?? "")) ?? inherits;
    const text = inline ? passage.text.replace(inline[0], "").trim() : passage.text;
    const heading = /^# +(.+)(?:\n+|$)/.exec(text);
    description = renderText(text.slice(heading?.[0].length ?? 0)) || description;
    readTags(reading, passage);
    // As with a `@default` that is no value, such text adds to a description, and makes none.
    if (description !== undefined) reading.remarks.push(...proseOfTags(passage, settings));
    problems.push(...mistypedTags(passage, settings));
    if (heading && !tags.some(({ name }) => name === "title"))
      tags.unshift({ name: "title", value: renderText(heading[1]!), depth: 0, site });
    if (settings.forEditor) tags.push(...tagsForEditor(passage, settings));
  }
  return { description: paragraphs(description, ...reading.remarks.map(renderText)), tags, problems, inherits };
}

function proseOfTags({ tags }: Passage, settings: CommentSettings): string[] {
  return tags.flatMap(({ name, text }) =>
    text && isOff(name, settings)
      ? `${name[0]!.toUpperCase()}${name.slice(1)}:${text.startsWith("```") ? "\n" : " "}${text}`
      : [],
  );
}

function withoutCode(text: string): string {
  return text.replace(/(`+)[^]*?\1/g, "");
}

function readTags(reading: Reading, { tags, site: whole }: Passage): void {
  for (const raw of tags) {
    if (isPragma(raw) && whole.start <= whole.text.search(/\S/)) continue;
    if (isOff(raw.name, reading.settings)) continue;
    const start = whole.start + raw.offset;
    const site = { file: whole.file, text: whole.text, start, end: start + raw.name.length + 1 };
    if (raw === tags[0] && readsAsProse(raw, site, reading.settings)) {
      const message = `@${raw.name} stands inside a sentence, and is ignored with the words after it. Write \\@${raw.name} for prose, or begin a line with the tag.`;
      reading.problems.push(warning("misplaced-tag", message, site));
    } else readTag(reading, raw, site);
  }
}

function mistypedTags({ lookalikes = [], site }: Passage, settings: CommentSettings): Problem[] {
  return lookalikes.flatMap(({ name, written, offset }) => {
    if (isInstalled(site) || !tagRow(tagNameOf(name, settings).name)) return [];
    const message = `"${written}" is not a tag and is read as text. Did you mean @${name}? It takes one @ before it and a space after it. Put prose in backticks.`;
    const start = site.start + offset;
    return warning("misspelt-tag", message, { ...site, start, end: start + written.length });
  });
}

function tagsForEditor({ tags, site }: Passage, settings: CommentSettings): Tag[] {
  const textsOf = (wanted: string): string[] =>
    tags.filter(({ name }) => tagNameOf(name, settings).name === wanted).map(({ text }) => renderText(text));
  const remarks = paragraphs(...textsOf("remarks"), ...textsOf("see").map((text) => text && `See ${text}`));
  const [note] = textsOf("deprecated");
  const deprecation = note === "false" ? undefined : note === "" || note === "true" ? "Deprecated." : note;
  return [
    ...(remarks ? [{ name: REMARKS_TAG, value: remarks, depth: 0, site }] : []),
    ...(deprecation ? [{ name: `${KEYWORD_TAG}deprecationMessage`, value: deprecation, depth: 0, site }] : []),
  ];
}
