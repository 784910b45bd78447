import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isFolder } from "../../../support/files/index.js";
import { UserError } from "../../../support/index.js";
import { git } from "./run.js";

/** Gives the place in the copy for a real path. */
export type Mirror = (real: string) => string;

const LINK = "120000";
const SUBMODULE = "160000";
/** Files in one request, so that a large repository is never in memory at once. */
const BATCH = 1000;

interface Entry {
  readonly mode: string;
  readonly id: string;
  readonly file: string;
}

function read(root: string, args: readonly string[], input?: string): Buffer {
  const { output, complaint } = git(root, args, input);
  if (output) return output;
  throw new UserError(`Git cannot read the old side: ${complaint}\nRun git fetch, or name the old side's path.`);
}

function entriesOf(root: string, commit: string): Entry[] {
  const lines = read(root, ["ls-tree", "-r", "-z", "--full-tree", commit]).toString().split("\0");
  return lines.flatMap((line) => {
    const [, mode, id, file] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
    return file && !file.split(/[/\\]/).includes("..") ? [{ mode: mode!, id: id!, file }] : [];
  });
}

function* contentsOf(root: string, entries: readonly Entry[]): Iterable<[Entry, Buffer]> {
  for (let first = 0; first < entries.length; first += BATCH) {
    const batch = entries.slice(first, first + BATCH);
    const output = read(root, ["cat-file", "--batch"], batch.map(({ id }) => `${id}\n`).join(""));
    let offset = 0;
    for (const entry of batch) {
      const start = output.indexOf("\n", offset) + 1;
      const size = Number(output.toString("latin1", offset, start).split(" ")[2]);
      if (Number.isNaN(size))
        throw new UserError(`This clone lacks the old contents of ${entry.file}. Run git fetch --refetch.`);
      yield [entry, output.subarray(start, start + size)];
      offset = start + size + 1;
    }
  }
}

/** Writes a commit's files as they are stored, so no hook or filter runs. Returns the real folders that have any. */
export function copyTree(
  root: string,
  commit: string,
  mirror: Mirror,
  isNeeded: (file: string) => boolean,
): Set<string> {
  const folders = new Set<string>();
  const links: [target: string, path: string][] = [];
  const entries = entriesOf(root, commit);
  const blobs = entries.filter(({ mode, file }) => mode === LINK || (mode !== SUBMODULE && isNeeded(file)));
  for (const [{ mode, file }, content] of contentsOf(root, blobs)) {
    const real = join(root, file);
    if (!folders.has(dirname(real))) mkdirSync(mirror(dirname(real)), { recursive: true });
    folders.add(dirname(real));
    if (mode === LINK) links.push([resolve(dirname(real), content.toString()), mirror(real)]);
    else writeFileSync(mirror(real), content);
  }
  for (const { id, file } of entries.filter(({ mode }) => mode === SUBMODULE)) {
    const inner = join(root, file);
    // One that was never fetched is missed only by what imports it.
    if (existsSync(join(inner, ".git")) && git(inner, ["cat-file", "-e", id]).output)
      for (const folder of copyTree(inner, id, mirror, isNeeded)) folders.add(folder);
  }
  // Links come last, so that nothing is written through one.
  for (const [target, path] of links) link(isInside(root, target) ? mirror(target) : target, path);
  return folders;
}

export function isInside(folder: string, path: string): boolean {
  return join(path, "/").startsWith(join(folder, "/"));
}

export function link(target: string, path: string): void {
  try {
    symlinkSync(target, path, process.platform === "win32" && isFolder(target) ? "junction" : undefined);
  } catch {
    // Windows may refuse a link to a file. Whatever needs it then reports that it is missing.
  }
}
