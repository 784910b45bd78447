import { lstatSync, mkdirSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isFolder } from "../../../support/files/index.js";
import { isInside, link, type Mirror } from "./copy.js";

/** Gives the copy of each folder, and of those above it, the packages that are installed there now. */
export function linkPackages(root: string, folders: ReadonlySet<string>, mirror: Mirror): void {
  function linkEach(installed: string): void {
    // What is committed stays as it was.
    if (lstatSync(mirror(installed), { throwIfNoEntry: false })?.isSymbolicLink()) return;
    mkdirSync(mirror(installed), { recursive: true });
    for (const name of readdirSync(installed)) {
      const path = join(installed, name);
      if (!isFolder(path)) continue;
      if (name.startsWith("@")) linkEach(path);
      else link(oldPlaceOf(realpathSync.native(path)), mirror(path));
    }
  }

  /** A workspace's own package must be the old one too, or a change in it would be on both sides. */
  function oldPlaceOf(real: string): string {
    const isOwn = isInside(root, real) && !relative(root, real).split(/[/\\]/).includes("node_modules");
    return isOwn ? mirror(real) : real;
  }

  const all = new Set(folders);
  for (const folder of all) all.add(dirname(folder));
  for (const folder of all) if (isFolder(join(folder, "node_modules"))) linkEach(join(folder, "node_modules"));
}
