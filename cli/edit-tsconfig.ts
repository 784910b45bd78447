import { findNodeAtLocation, parseTree, type Node } from "jsonc-parser";
import { showPath } from "../support/files/index.js";
import { isRecord } from "../runtime/core/index.js";
import { UserError } from "../support/index.js";
import { EDITOR_PLUGIN, isOwnEntry, TRANSFORMER } from "../transformer/compiler/index.js";

/** Only inserts text, so that comments and layout stay as they are. */
export function withEntries(text: string, plugins: readonly unknown[], file: string): string {
  const own = plugins.filter(isOwnEntry);
  const missing = [
    ...(own.some(({ transformProgram }) => !transformProgram) ? [] : [{ transform: TRANSFORMER }]),
    ...(own.some(({ transformProgram }) => transformProgram)
      ? []
      : [{ transform: TRANSFORMER, transformProgram: true }]),
    ...(plugins.some((entry) => isRecord(entry) && entry.name === EDITOR_PLUGIN) ? [] : [{ name: EDITOR_PLUGIN }]),
  ];
  if (missing.length === 0) return text;
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root) return withEntries(`${text}${text === "" || text.endsWith("\n") ? "" : "\n"}{\n}\n`, plugins, file);

  const options = findNodeAtLocation(root, ["compilerOptions"]);
  const list = options && findNodeAtLocation(options, ["plugins"]);
  if ((options && options.type !== "object") || (list && list.type !== "array")) {
    throw new UserError(
      `${showPath(file)}: compilerOptions must be an object, and its plugins an array. Mend that first.`,
    );
  }
  if (list)
    return append(
      text,
      list,
      missing.map((entry) => [oneLine(entry)]),
    );
  // A list of its own would hide the one that it inherits.
  const entries = [...plugins, ...missing].map(oneLine);
  const property = [
    '"plugins": [',
    ...entries.map((entry, i) => `\t${entry}${i < entries.length - 1 ? "," : ""}`),
    "]",
  ];
  return options
    ? append(text, options, [property])
    : append(text, root, [['"compilerOptions": {', ...property.map((line) => `\t${line}`), "}"]]);
}

function oneLine(entry: unknown): string {
  return JSON.stringify(entry, null, 1).replace(/\n */g, " ");
}

/** Adds items, each given as lines with a tab for each level, to the end of an object or array. */
function append(text: string, container: Node, items: readonly string[][]): string {
  const close = container.offset + container.length - 1;
  const last = container.children?.at(-1);
  const afterLast = last ? last.offset + last.length : container.offset + 1;
  const hasTrailingComma = text
    .slice(afterLast, close)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
    .includes(",");
  const closingLine = /(\r\n|\n|\r)([ \t]*)$/.exec(text.slice(afterLast, close));

  let at = afterLast + text.slice(afterLast, close).trimEnd().length;
  let added = `${last ? " " : ""}${items.map((lines) => lines.join(" ").replaceAll("\t", "")).join(", ")}`;
  if (closingLine) {
    const [, newline, outer] = closingLine;
    const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
    const indented = (line: string): string => `${newline}${outer}${unit}${line.replaceAll("\t", unit)}`;
    at = afterLast + closingLine.index;
    added = items.map((lines) => lines.map(indented).join("")).join(",") + (hasTrailingComma ? "," : "");
  }
  const comma = last && !hasTrailingComma ? "," : "";
  return `${text.slice(0, afterLast)}${comma}${text.slice(afterLast, at)}${added}${text.slice(at)}`;
}
