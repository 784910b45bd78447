import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type * as Jsonc from "jsonc-parser";
import { isFile, isFolder, normalize, readText, showPath } from "../../support/files/index.js";
import { isRecord, type Options } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import { checkOptions } from "../../transformer/options/index.js";
import { isOwnEntry, optionsOfEntry } from "../../transformer/compiler/index.js";
import { diagnosticOf, formatDiagnostic } from "../../transformer/model/index.js";

// TypeScript 7 drops the keys of a `plugins` entry that it does not know, so the entries are read here.

export interface Tsconfig {
  readonly json: Record<string, unknown>;
  /** The file and all that it extends. */
  readonly chain: readonly string[];
  /** Its own list, or else the one that it inherits. */
  readonly plugins: readonly unknown[] | undefined;
  /** The same, with the folder of the file that has them. */
  readonly paths: { readonly folder: string; readonly patterns: Record<string, unknown> } | undefined;
  readonly baseUrl: string | undefined;
}

export function nearestTsconfig(folder: string): string | undefined {
  const file = join(folder, "tsconfig.json");
  if (isFile(file)) return normalize(file);
  return dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder));
}

/** The file that a `-p` argument or a project reference means. */
export function tsconfigAt(path: string): string {
  const file = normalize(isFolder(path) ? join(path, "tsconfig.json") : path);
  if (!isFile(file))
    throw new UserError(`Cannot find ${showPath(file)}. Name a tsconfig file, or a folder that has a tsconfig.json.`);
  return file;
}

export function readTsconfig(file: string, extenders: readonly string[] = []): Tsconfig {
  const json = parseTsconfig(readText(file).text, file);
  const bases = [json.extends ?? []]
    .flat()
    .flatMap((name) => (typeof name === "string" ? (resolveBase(name, file) ?? []) : []))
    .filter((base) => base !== file && !extenders.includes(base))
    .map((base) => readTsconfig(base, [...extenders, file]));
  const {
    plugins: own,
    paths,
    baseUrl,
  } = isRecord(json.compilerOptions) ? json.compilerOptions : ({} as Record<string, unknown>);
  return {
    json,
    chain: [file, ...bases.flatMap(({ chain }) => chain)],
    plugins: Array.isArray(own) ? own : bases.findLast(({ plugins }) => plugins)?.plugins,
    paths: isRecord(paths) ? { folder: dirname(file), patterns: paths } : bases.findLast((base) => base.paths)?.paths,
    baseUrl:
      typeof baseUrl === "string" ? resolve(dirname(file), baseUrl) : bases.findLast((base) => base.baseUrl)?.baseUrl,
  };
}

/** The files that `paths` and `baseUrl` make of a specifier. As in the compiler, the longest prefix wins. */
export function mappedPaths({ paths, baseUrl, chain }: Tsconfig, specifier: string): string[] {
  const [best] = Object.keys(paths?.patterns ?? {})
    .map((pattern) => ({ pattern, parts: pattern.split("*") as [string, string?] }))
    .filter(({ parts: [start, end] }) =>
      end === undefined ? start === specifier : specifier.startsWith(start) && specifier.endsWith(end),
    )
    .sort((a, b) => a.parts.length - b.parts.length || b.parts[0].length - a.parts[0].length);
  if (!best) return baseUrl ? [resolve(baseUrl, specifier)] : [];
  const matched = specifier.slice(best.parts[0].length, specifier.length - (best.parts[1]?.length ?? 0));
  return [paths!.patterns[best.pattern]].flat().map((target) => {
    const path = String(target)
      .replace("${configDir}", () => dirname(chain[0]!))
      .replace("*", () => matched);
    return resolve(baseUrl ?? paths!.folder, path);
  });
}

/** The defaults that the `plugins` entry gives. */
export function pluginOptions(tsconfig: Tsconfig | undefined): Options {
  const entry = tsconfig?.plugins?.find((one) => isOwnEntry(one) && !one.transformProgram);
  return checkedOptions(
    optionsOfEntry(entry as object | undefined),
    `the plugins entry of ${showPath(tsconfig?.chain[0] ?? "")}`,
  );
}

export function checkedOptions(options: Record<string, unknown>, where: string): Options {
  const faults = checkOptions(options, where).map((problem) =>
    formatDiagnostic(diagnosticOf(problem, undefined), showPath),
  );
  if (faults.length > 0) throw new UserError(faults.join("\n"));
  return options;
}

function parseTsconfig(text: string, file: string): Record<string, unknown> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    const jsonc = require("jsonc-parser") as typeof Jsonc;
    const errors: Jsonc.ParseError[] = [];
    json = jsonc.parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
    if (errors[0]) {
      const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
      const cause = jsonc
        .printParseErrorCode(errors[0].error)
        .replace(/(?<=.)[A-Z]/g, " $&")
        .toLowerCase();
      throw new UserError(
        `${showPath(file)}(${lines.length},${lines.at(-1)!.length + 1}): error: ${cause}. Mend the JSON.`,
      );
    }
  }
  if (!isRecord(json)) throw new UserError(`${showPath(file)}(1,1): error: a tsconfig must be a JSON object.`);
  return json;
}

/** A base that cannot be found is left for the compiler to report. */
function resolveBase(name: string, from: string): string | undefined {
  const isPath = name.startsWith(".") || isAbsolute(name);
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const file = isPath ? resolve(dirname(from), candidate) : createRequire(from).resolve(candidate);
      if (isFile(file) && (isPath || file.endsWith(".json"))) return normalize(file);
    } catch {
      // The next spelling may resolve.
    }
  }
  return undefined;
}

/** The tsconfig that `-p` names, or else the nearest. */
export function projectConfig(given: string | undefined): string {
  const file = given === undefined ? nearestTsconfig(process.cwd()) : tsconfigAt(given);
  if (file) return file;
  throw new UserError(
    "There is no tsconfig.json in this folder or above it. Create one with `npx tsc --init`, or name one with -p.",
  );
}
