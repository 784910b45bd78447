import { chmodSync, mkdirSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cached, UserError } from "../index.js";
import { attempt, readIfPresent, stampOf } from "./disk.js";
import { removeEmptyFolders, removeLeftovers } from "./leftovers.js";
import { showPath } from "./paths.js";
import { discard, replaceFile } from "./replace.js";

/**
 * Files that are first written beside their places and then renamed, so that a failure or a reader never meets half
 * of one. Those whose content is the same are left alone.
 */
export interface Staging {
  add(file: string, content: string | Buffer): void;
  /** Puts all in their places. */
  commit(): void;
}

/** Whatever `use` has not committed is removed, with the folders that were made for it. */
export function withStaging<Result>(use: (staging: Staging) => Result): Result {
  const files: string[] = [];
  const staged: { temporary: string; target: string }[] = [];
  /** For each folder, the outermost one that had to be made for it. */
  const folders = new Map<string, string | undefined>();

  function add(file: string, content: string | Buffer): void {
    files.push(file);
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    const exists = stampOf(file) !== "";
    const present = exists ? readIfPresent(file) : undefined;
    if (present?.equals(bytes)) return;
    if (exists && !present)
      throw new UserError(`Cannot write ${showPath(file)}: it is a folder or a device. Choose another path.`);
    attempt("write", file, () => {
      const target = present ? realpathSync(file) : file;
      const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.schemafor.tmp`);
      cached(folders, dirname(target), (folder) => mkdirSync(folder, { recursive: true }));
      staged.push({ temporary, target });
      writeFileSync(temporary, bytes);
      if (present) chmodSync(temporary, statSync(target).mode);
    });
  }

  function commit(): void {
    while (staged.length > 0) {
      const { temporary, target } = staged.at(-1)!;
      attempt("write", target, () => replaceFile(temporary, target));
      staged.pop();
    }
    folders.clear();
    removeLeftovers(files);
  }

  try {
    return use({ add, commit });
  } finally {
    for (const { temporary } of staged) discard(temporary);
    for (const [folder, outermost] of [...folders].toReversed()) if (outermost) removeEmptyFolders(folder, outermost);
  }
}

/** Writes all the files, or none. */
export function writeFiles(files: ReadonlyMap<string, string | Buffer>): void {
  withStaging(({ add, commit }) => {
    for (const [file, content] of files) add(file, content);
    commit();
  });
}
