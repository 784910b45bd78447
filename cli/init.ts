import { dirname, resolve } from "node:path";
import { findNodeAtLocation, parseTree, type Node } from "jsonc-parser";
import { readText, showPath, writeFiles } from "../files/index.js";
import { isRecord } from "../runtime/core/index.js";
import { UserError } from "../support/index.js";
import { isOwnEntry, TRANSFORMER } from "../transformer/compiler/index.js";
import { findTypeScript, projectConfig, readTsconfig, tsconfigAt } from "../transformer/project/index.js";
import { PROJECT_FLAG, type Command } from "./command.js";

export const command: Command = {
  flags: { project: PROJECT_FLAG },
  run(args) {
    const root = projectConfig(args.one("project"));
    const { version, load } = findTypeScript(dirname(root));
    const changes = new Map<string, Buffer>();
    const configs = new Set([root]);
    for (const file of configs) {
      const { json, plugins } = readTsconfig(file);
      const references = Array.isArray(json.references) ? json.references.filter(isRecord) : [];
      for (const { path } of references) configs.add(tsconfigAt(resolve(dirname(file), String(path))));
      const onlyListsProjects =
        references.length > 0 && Array.isArray(json.files) && json.files.length === 0 && !json.include;
      const { text, encode } = readText(file);
      const edited = onlyListsProjects ? text : withEntries(text, plugins ?? [], file);
      if (edited !== text) changes.set(file, encode(edited));
    }
    writeFiles(changes);
    for (const file of changes.keys()) console.log(`Added schemafor to ${showPath(file)}.`);
    if (changes.size === 0) console.log(`${showPath(root)} is already set up.`);

    const where = showPath(root) === "tsconfig.json" ? "" : ` -p ${showPath(root)}`;
    const major = Number.parseInt(version);
    const tspc = `npx tspc${configs.size > 1 ? ` -b${where.replace(" -p", "")}` : where}`;
    console.log(`\nBuild with TypeScript ${version}:\n  npx schemafor build${where}`);
    if (major < 7)
      console.log(
        isInstalled(load, "ts-patch")
          ? `or:\n  ${tspc}`
          : `or, after npm install -D ts-patch@${major === 5 ? 3 : 4}:\n  ${tspc}`,
      );
    return true;
  },
};

function isInstalled(load: NodeJS.Require, name: string): boolean {
  try {
    return Boolean(load.resolve(name));
  } catch {
    return false;
  }
}

/** Only inserts text, so that comments and layout stay as they are. */
function withEntries(text: string, plugins: readonly unknown[], file: string): string {
  const own = plugins.filter(isOwnEntry);
  const missing = [
    ...(own.some(({ transformProgram }) => !transformProgram) ? [] : [{ transform: TRANSFORMER }]),
    ...(own.some(({ transformProgram }) => transformProgram)
      ? []
      : [{ transform: TRANSFORMER, transformProgram: true }]),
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
