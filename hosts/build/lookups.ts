import { isFile, isFolder, normalize } from "../../support/files/index.js";
import type { Lookup, OnLookup } from "../../transformer/compiler/index.js";
import { digest, MISSING, namesIn, realPathOf, type Disk } from "./disk.js";
import type { Unit } from "./plan.js";

// An import may come to mean another file though no file that was read has changed: a package is installed nearer, a
// link is pointed elsewhere, or `a.ts` appears beside `a.d.ts`. It means the same for as long as each question that the
// compiler asked of the disk has the same answer.

/** The answers, by path. */
export type Lookups = Readonly<Record<Lookup, Record<string, string>>>;

/** An answer is noted before the compiler gets its own, so a change in between means another build. */
export function beginLookups(disk: Disk, unit: Unit): { lookups: Lookups; onLookup: OnLookup } {
  const lookups: Lookups = { file: {}, folder: {}, realPath: {} };
  const answers = answersOn(disk, unit);
  return { lookups, onLookup: (lookup, path) => void (lookups[lookup][path] ??= answers[lookup](path)) };
}

/** The first path that has another answer now. */
export function changedLookup(disk: Disk, unit: Unit, lookups: Lookups): string | undefined {
  const answers = answersOn(disk, unit);
  for (const lookup of Object.keys(answers) as Lookup[])
    for (const [path, answer] of Object.entries(lookups[lookup])) if (answers[lookup](path) !== answer) return path;
  return undefined;
}

function answersOn(disk: Disk, { config, references }: Unit): Record<Lookup, (path: string) => string> {
  // A reference's source stands for its declaration file, and any other for itself.
  const referenced = new Set([...references].flatMap((one) => one.config.fileNames));
  const roleOf = (file: string): string => (referenced.has(file) ? "referenced" : "file");
  const typeRoots = config.options.typeRoots?.map(normalize);
  const isTypeRoot = (folder: string): boolean =>
    typeRoots?.includes(normalize(folder)) ?? folder.endsWith("/node_modules/@types");
  return {
    file: (path) => (!isFile(path) ? MISSING : path.endsWith("/package.json") ? disk.hashOf(path) : roleOf(path)),
    // A package in a type root may be taken with no import.
    folder: (path) => (!isFolder(path) ? MISSING : isTypeRoot(path) ? digest(namesIn(path).join("/")) : "folder"),
    realPath(path) {
      const real = realPathOf(path);
      return `${roleOf(real)} ${real === path ? "" : real}`;
    },
  };
}
