import { tagRow } from "../model/index.js";
import { PLAIN_SETTINGS } from "./settings.js";
import { splitComment, type RawTag } from "./split.js";
import { tagNameOf, isKnown } from "./tag-names.js";

const FILE_TAGS = "file|fileoverview|module|packageDocumentation|license";
const MENTIONS_FILE_TAG = new RegExp(`[\\s*{]@(?:${FILE_TAGS})\\b`);
const FILE_TAG = new RegExp(`^(?:${FILE_TAGS})\\b`);
const BEFORE_A_GAP = /[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*[\r\n]|\s*\/\*\*/y;

/** Whether a doc comment is about its file, and not about the declaration that happens to follow it. */
export function isFileHeader(text: string, start: number, end: number, isAtTop: boolean): boolean {
  const written = text.slice(start, end);
  BEFORE_A_GAP.lastIndex = end;
  const isApart = BEFORE_A_GAP.test(text);
  if (!isAtTop && !isApart) return false;

  const { tags } = splitComment(written, (name) => isKnown(name, PLAIN_SETTINGS));
  const hasFileTag = tags.some(({ name }) => FILE_TAG.test(name));
  if (hasFileTag && isApart) return true;
  if (tags.some((tag) => concernsValues(tag) && !isPragma(tag))) return false;
  // A banner such as `lib v1 | @license MIT` has its tag inside a line.
  return hasFileTag || tags.some(isPragma) || (isApart && MENTIONS_FILE_TAG.test(written));
}

/** Prettier marks a file with a `@format` that has no value. */
export function isPragma({ name, text, isBelow }: RawTag): boolean {
  return name === "format" && (text === "" || (isBelow && /\s/.test(text)));
}

function concernsValues(tag: RawTag): boolean {
  const { name } = tagNameOf(tag.name, PLAIN_SETTINGS);
  const role = tagRow(name)?.role;
  return name === "default" || (role !== undefined && role !== "annotation" && name !== "ignore" && name !== "alias");
}
