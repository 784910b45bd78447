import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { bytesOf, isFolder, readLoosely, showPath, writeFiles } from "../../support/files/index.js";
import { memo, UserError } from "../../support/index.js";
import { digest } from "./disk.js";
import { foldersAround, inside } from "./folders.js";
import type { Lookups } from "./lookups.js";
import type { Unit } from "./plan.js";

/** What one build of a project read, wrote and said. Files are listed with the hashes of their contents. */
export interface BuildRecord {
  readonly settings: Settings;
  readonly inputs: Readonly<Record<string, string>>;
  readonly lookups: Lookups;
  readonly outputs: Readonly<Record<string, string>>;
  readonly succeeded: boolean;
  readonly hasCalls: boolean;
  /** In these two, `markPath` stands for each path. */
  readonly warnings: readonly string[];
  /** What to tell a project that derives schemas from its declarations. */
  readonly lostComments: readonly string[];
}

/** All else that a build depends on. Each is a hash. */
export interface Settings {
  readonly compiler: string;
  readonly schemafor: string;
  readonly options: string;
  readonly files: string;
  /** Where outputs go. */
  readonly places: string;
}

/** A message may be repeated in another working folder. */
export const markPath = (file: string): string => `\0${file}\0`;
export const withPaths = (line: string): string => line.replace(/\0([^\0]*)\0/g, (_, file: string) => showPath(file));

/** Of the code itself, since two commits may have one version number. */
const ownHash = memo((folder: string): string => {
  const scripts = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
  return digest(Buffer.concat(scripts.sort().map((name) => bytesOf(join(folder, name))!)));
});

export function settingsOf({ tsconfig, config, references }: Unit, compiler: string): Settings {
  const { options, errors, fileNames } = config;
  const referenced = [...references].map((one) => [one.file, one.config.options]);
  return {
    compiler,
    schemafor: ownHash(join(__dirname, "../..")),
    options: digest(JSON.stringify([options, tsconfig.plugins, errors, referenced])),
    files: digest(JSON.stringify(fileNames)),
    places: digest(
      JSON.stringify([options.outDir, options.declarationDir, options.noEmit, options.emitDeclarationOnly]),
    ),
  };
}

/** It is kept out of the output folder, which people publish. Builds with other flags have records of their own. */
function placeOf({ file, overrides }: Unit): string {
  const modules = [...foldersAround([file])].map((folder) => inside(folder, "node_modules"));
  const name = `${basename(dirname(file))}-${digest(JSON.stringify([file, overrides]))}.json`;
  return inside(modules.find(isFolder) ?? modules[0]!, `.cache/schemafor/${name}`);
}

/** `undefined` if there is none, or it is damaged. */
export function readRecord(unit: Unit): BuildRecord | undefined {
  const [, hash, json = ""] = /^\["([\w-]+)",(.*)\]$/s.exec(readLoosely(placeOf(unit)) ?? "") ?? [];
  return hash === digest(json) ? (JSON.parse(json) as BuildRecord) : undefined;
}

export function writeRecord(unit: Unit, record: BuildRecord): void {
  const json = JSON.stringify(record);
  try {
    writeFiles(new Map([[placeOf(unit), `["${digest(json)}",${json}]`]]));
  } catch (failure) {
    // Where node_modules is read-only, each build is a full one.
    if (!(failure instanceof UserError)) throw failure;
  }
}

export function removeRecord(unit: Unit): void {
  rmSync(placeOf(unit), { force: true });
}
