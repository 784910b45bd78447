import { dirname, join, resolve } from "node:path";
import type * as Jsonc from "jsonc-parser";
import { isFile, isFolder, normalize, readText, showPath } from "../../support/files/index.js";
import { isRecord, type Options } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import { checkOptions } from "../../transformer/options/index.js";
import { isOwnEntry, optionsOfEntry, type Config } from "../../transformer/compiler/index.js";
import { diagnosticOf, formatDiagnostic } from "../../transformer/model/index.js";
import { bestMatch, resolveBase } from "./base-config.js";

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

/** An option as it was written, and the folder of the file that has it. */
type Written = ReadonlyMap<string, { readonly value: unknown; readonly folder: string }>;

/** `onFile` is told of each file before it is read, so that a watcher also knows one that is missing or broken. */
export function readTsconfig(file: string, onFile?: (file: string) => void): Tsconfig {
  const chain: string[] = [];
  function read(current: string, extenders: readonly string[]): { json: Tsconfig["json"]; options: Written } {
    chain.push(current);
    const json = parseTsconfig(readText(current).text, current);
    const inherited = [json.extends].flat().flatMap((name) => {
      const base = typeof name === "string" ? resolveBase(name, current) : undefined;
      if (base === undefined || base === current || extenders.includes(base)) return [];
      onFile?.(base);
      // The compiler reports a missing one.
      return isFile(base) ? [...read(base, [...extenders, current]).options] : [];
    });
    const own = Object.entries(isRecord(json.compilerOptions) ? json.compilerOptions : {});
    const folder = dirname(current);
    return {
      json,
      options: new Map([...inherited, ...own.map(([name, value]) => [name, { value, folder }] as const)]),
    };
  }

  onFile?.(file);
  const { json, options } = read(file, []);
  const [plugins, paths, baseUrl] = ["plugins", "paths", "baseUrl"].map((name) => options.get(name));
  const expand = (path: unknown): string =>
    String(path).replace(/^\$\{configDir\}\/?/, () => `${normalize(dirname(file))}/`);
  const expandAll = (patterns: object): Record<string, unknown> =>
    Object.fromEntries(Object.entries(patterns).map(([pattern, targets]) => [pattern, [targets].flat().map(expand)]));
  return {
    json,
    chain,
    plugins: Array.isArray(plugins?.value) ? plugins.value : undefined,
    paths: isRecord(paths?.value) ? { folder: paths.folder, patterns: expandAll(paths.value) } : undefined,
    baseUrl: typeof baseUrl?.value === "string" ? resolve(baseUrl.folder, expand(baseUrl.value)) : undefined,
  };
}

type Mapping = Pick<Tsconfig, "paths" | "baseUrl">;

/** The compiler's own reading of `paths` and `baseUrl`, for a host that has one at hand. */
export function mappingOf({ file, options }: Config): Mapping {
  const { paths, pathsBasePath, baseUrl } = options as {
    paths?: Record<string, unknown>;
    pathsBasePath?: string;
    baseUrl?: string;
  };
  return { paths: paths && { folder: pathsBasePath ?? dirname(file!), patterns: paths }, baseUrl };
}

/** The files that `paths` and `baseUrl` make of a specifier. */
export function mappedPaths({ paths, baseUrl }: Mapping, specifier: string): string[] {
  const match = paths && bestMatch(paths.patterns, specifier);
  if (!match) return baseUrl ? [resolve(baseUrl, specifier)] : [];
  return [match.value].flat().map((target) =>
    resolve(
      baseUrl ?? paths.folder,
      String(target).replace("*", () => match.star),
    ),
  );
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

/** The tsconfig that `-p` names, or else the nearest. */
export function projectConfig(given: string | undefined): string {
  const file = given === undefined ? nearestTsconfig(process.cwd()) : tsconfigAt(given);
  if (file) return file;
  throw new UserError(
    "There is no tsconfig.json in this folder or above it. Create one with `npx tsc --init`, or name one with -p.",
  );
}
