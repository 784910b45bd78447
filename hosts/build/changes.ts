import { showPath } from "../../support/files/index.js";
import { hasChangedSince, MISSING, type Disk } from "./disk.js";
import { foldersAround, inside } from "./folders.js";
import { changedLookup } from "./lookups.js";
import type { Unit } from "./plan.js";
import type { BuildRecord, Settings } from "./record.js";

// Compares a project's record with the disk. Each reason completes "…, because".

const OF_SETTINGS: Readonly<Record<keyof Settings, string>> = {
  compiler: "TypeScript's version has changed",
  schemafor: "schemafor has changed",
  options: "its options have changed",
  places: "its options have changed",
  files: "its list of files has changed",
};

export function changedFiles(disk: Disk, hashes: Readonly<Record<string, string>>): string[] {
  return Object.keys(hashes).filter((file) => disk.hashOf(file) !== hashes[file]);
}

export function changeOfSettings(record: BuildRecord, settings: Settings): string | undefined {
  return Object.entries(OF_SETTINGS).find(([name]) => record.settings[name as never] !== settings[name as never])?.[1];
}

export function changeOfLookups(disk: Disk, unit: Unit, { lookups }: BuildRecord): string | undefined {
  const path = changedLookup(disk, unit, lookups);
  return path && `an import may now mean another file, as ${showPath(path)} has changed`;
}

export function changeOfFiles(disk: Disk, hashes: Readonly<Record<string, string>>): string | undefined {
  const [file] = changedFiles(disk, hashes);
  return file && `${showPath(file)} ${disk.hashOf(file) === MISSING ? "is missing" : "has changed"}`;
}

/** Matches no hash, so the next build is not skipped. */
const UNSURE = "";

/**
 * To be called before the compiler reads anything. What it returns describes the files that were read, and is unsure of
 * each that may have changed meanwhile.
 */
export function beginInputs(
  disk: Disk,
  unit: Unit,
  last: BuildRecord | undefined,
): (read: readonly string[]) => BuildRecord["inputs"] {
  const start = Date.now() + 1;
  const before = new Map(
    [...unit.config.fileNames, ...Object.keys(last?.inputs ?? {})].map((file) => [file, disk.hashOf(file)]),
  );
  return (read) => {
    const folders = [...foldersAround([...read, unit.file])];
    // A manifest says which kind of module a file is, and names its package.
    const files = [
      ...new Set([...unit.config.fileNames, ...read, ...folders.map((folder) => inside(folder, "package.json"))]),
    ];
    const hashes = files.map((file): [string, string] => {
      const hash = disk.hashOf(file);
      return [file, (before.has(file) ? before.get(file) === hash : !hasChangedSince(file, start)) ? hash : UNSURE];
    });
    return Object.fromEntries(hashes);
  };
}
