import { join } from "node:path";
import { isFile, readText } from "../support/files/index.js";

export function nextConfigIn(folder: string): string | undefined {
  return ["js", "mjs", "ts", "mts"].map((extension) => join(folder, `next.config.${extension}`)).find(isFile);
}

/** The config with its export wrapped; `undefined` if there is none, it is done, or the export's end is in doubt. */
export function editedNextConfig(folder: string): { file: string; bytes: Buffer } | undefined {
  const file = nextConfigIn(folder);
  if (!file) return undefined;
  const { text, encode } = readText(file);
  const [exported, ...others] = text.matchAll(/^(export default|module\.exports\s*=)\s*/gm);
  if (!exported || others.length > 0 || text.includes("schemafor/next")) return undefined;
  const start = exported.index + exported[0].length;
  // The export is the last statement if every later line is indented, or closes a bracket at the very end.
  const value =
    /^(?!function|async function|class)[^\r\n]*?(?:(?:\r?\n(?:[ \t][^\r\n]*)?)*\r?\n[})\]][^\r\n]*?)?(?=;?\s*$)/.exec(
      withoutLastComments(text.slice(start)),
    )?.[0];
  if (!value || /;|\/[/*]/.test(value.split("\n").at(-1)!)) return undefined;

  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const line =
    exported[1] === "export default"
      ? 'import { withSchemafor } from "schemafor/next";'
      : 'const { withSchemafor } = require("schemafor/next");';
  const top = /^(?:\/\/ @ts-check.*\r?\n|["']use strict["'];?\r?\n)*/.exec(text)![0].length;
  const edited = `${text.slice(0, top)}${line}${newline}${text.slice(top, start)}withSchemafor(${value})${text.slice(start + value.length)}`;
  return { file, bytes: encode(edited) };
}

function withoutLastComments(text: string): string {
  const lines = text.split("\n");
  return lines.slice(0, lines.findLastIndex((line) => !/^\s*(?:\/\/|$)/.test(line)) + 1).join("\n");
}
