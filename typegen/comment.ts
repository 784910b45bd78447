import { isRecord, jsonEqual, type Json } from "../runtime/core/index.js";
import { keywordsWhere } from "../runtime/values/index.js";
import { readComment } from "../transformer/comments/index.js";

export interface Note {
  readonly description?: string;
  /** Names without their `@`, and values. */
  readonly tags: readonly (readonly [string, Json])[];
}

export const NO_NOTE: Note = { tags: [] };

export function isEmpty({ description, tags }: Note): boolean {
  return !description?.trim() && tags.length === 0;
}

/** A doc comment from which the transformer reads back exactly this note, whatever its text holds. */
export function printComment(note: Note, indent: string, wraps = false): string {
  if (isEmpty(note)) return "";
  const tags = note.tags.map(([name, value]) => printTag(name, value, wraps));
  const text =
    note.description
      ?.replace(/\r\n?|[\u2028\u2029]/g, "\n")
      .replace(/[^\S\n]+$/gm, "")
      .trim() ?? "";
  const closed = text.replaceAll("*/", "*\\/");
  const readsBack = (comment: string): boolean => {
    const doc = readComment(comment);
    return (
      (doc.description ?? "") === text &&
      doc.tags.length === tags.length &&
      doc.problems.every(({ message }) => message.startsWith("@format"))
    );
  };
  const isPlain = !/[@`~#*\\]/.test(text);
  const spellings = [closed, closed.replace(/(?<=^|[\s{])@/g, "\\@")].map((one) =>
    frame([...(one ? one.split("\n") : []), ...tags.flatMap((tag) => tag.split("\n"))], indent),
  );
  const spelt = isPlain ? spellings[0] : spellings.find(readsBack);
  if (spelt !== undefined) return spelt;
  // JSON5 lets a string go on after a backslash at the end of a line.
  const quoted = printJson(text).replace(/\\./g, (escape) => (wraps && escape === "\\n" ? "\\n\\\n" : escape));
  return frame([`@description ${quoted}`, ...tags].join("\n").split("\n"), indent);
}

function frame(lines: readonly string[], indent: string): string {
  if (lines.length === 1) return `${indent}/** ${lines[0]} */\n`;
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join("\n")}\n${indent} */\n`;
}

export function printJson(value: unknown): string {
  const spaced = JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, "")
    .replace(/\n */g, " ");
  return spaced.replaceAll("*/", "*\\/").replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}

const MAX_LINE = 90;

/** JSON on one line where that fits, and else with as many short items a line as fit. */
function wrapped(value: Json, indent: string): string {
  const line = printJson(value);
  if (!value || typeof value !== "object" || indent.length + line.length <= MAX_LINE) return line;
  const inner = `${indent}  `;
  const lines: string[] = [];
  for (const [key, item] of Object.entries(value)) {
    const text = `${Array.isArray(value) ? "" : `${printJson(key)}: `}${wrapped(item, inner)}`;
    const joins = Array.isArray(value) && typeof item !== "object" && `${lines.at(-1)}, ${text}`.length <= MAX_LINE;
    lines.push(joins && lines.length > 0 ? `${lines.pop()}, ${text}` : inner + text);
  }
  return `${line[0]}\n${lines.join(",\n")}\n${indent}${line.at(-1)}`;
}

const FLAG_KEYWORDS: readonly string[] = keywordsWhere(({ role, value }) => value === "flag" && role !== "structure");
const FLAGS = new RegExp(`(?:^|\\.)(?:integer|ignore|${FLAG_KEYWORDS.join("|")})$`);

function printTag(name: string, value: Json, wraps: boolean): string {
  if (value === true && FLAGS.test(name)) return `@${name}`;
  if (name.endsWith("rule") && isRecord(value) && jsonEqual(Object.keys(value), ["rule"]))
    return printTag(name, value.rule as string, wraps);
  const isText = /(?:^|\.)(?:pattern|format|title|rule|\$comment|content(?:Encoding|MediaType))$/.test(name);
  const isWord = /(?:^|\.)x-/.test(name) && /^(?!true|false|null)[a-z]+$/i.test(String(value));
  const isSafe =
    typeof value === "string" &&
    !/^$|^["'\s{@]|[`\r\n\u2028\u2029]|\s$|\s@|\{@|\*\/|^\[.*["']|^\/.*[$^]|\$\s/.test(value);
  return `@${name} ${isSafe && (isText || isWord) ? value : wraps ? wrapped(value, "") : printJson(value)}`;
}
