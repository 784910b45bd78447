import { readdirSync, rmdirSync } from "node:fs";
import { dirname, join, resolve, toNamespacedPath } from "node:path";
import { discard } from "./replace.js";

/** Removes the temporary files that a killed run left beside these files. */
export function removeLeftovers(files: readonly string[]): void {
  const targets = new Set(files.map((file) => resolve(file)));
  for (const folder of new Set(files.map((file) => dirname(file)))) {
    for (const name of namesIn(folder)) {
      const [, target, pid, mark] = /^\.(.+)\.(\d+)(\.schemafor)?\.tmp$/.exec(name) ?? [];
      // Without the mark, as earlier releases wrote them, only the name shows that one is ours.
      const isOurs = target !== undefined && (mark !== undefined || targets.has(resolve(folder, target)));
      if (isOurs && !isRunning(Number(pid))) discard(join(folder, name));
    }
  }
}

/** Removes `folder` and those above it, up to `outermost`, as far as they are empty. */
export function removeEmptyFolders(folder: string, outermost: string): void {
  // On Windows, `mkdirSync` may give `outermost` in this longer form.
  const lengthOf = (path: string): number => toNamespacedPath(resolve(path)).length;
  try {
    for (let path = resolve(folder); lengthOf(path) >= lengthOf(outermost); path = dirname(path)) rmdirSync(path);
  } catch {
    // Another process has put something there.
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function isRunning(pid: number): boolean {
  try {
    // In a container, each run may have the same number.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === "EPERM";
  }
}
