import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { UserError } from "../index.js";
import { decode, decodeLoosely, type Decoded } from "./encodings.js";
import { showPath } from "./paths.js";

export function readText(file: string): Decoded {
  return decode(
    attempt("read", file, () => readFileSync(file)),
    showPath(file),
  );
}

/** For a look at a file whose faults are the compiler's to report. */
export function readLoosely(file: string): string | undefined {
  const bytes = bytesOf(file);
  return bytes && decodeLoosely(bytes);
}

/** `undefined` if the file cannot be read. */
export function bytesOf(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  return isFile(file) ? attempt("read", file, () => readFileSync(file)) : undefined;
}

/** A generated file's text, for comparing. Git may have changed its line endings. */
export function textOnDisk(file: string): string | undefined {
  const bytes = readIfPresent(file);
  return bytes && decode(bytes, showPath(file)).text.replaceAll("\r\n", "\n");
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function isFolder(path: string): boolean {
  return !isFile(path) && stampOf(path) !== "";
}

/** Changes when the file does; empty if there is none. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats ? `${stats.mtimeNs} ${stats.ctimeNs} ${stats.size} ${stats.ino}` : "";
  } catch {
    return "";
  }
}

/** An absolute path as the compilers write it. */
export function normalize(path: string): string {
  return resolve(path).replaceAll("\\", "/");
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOTDIR: "a part of its path is a file",
  EEXIST: "a part of its path is a file",
};

export function attempt<Result>(verb: string, file: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new UserError(`Cannot ${verb} ${showPath(file)}: ${CAUSES[code] ?? message}. Check the path.`, { cause });
  }
}
