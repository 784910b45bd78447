import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { cached, memo, UserError } from "../index.js";
import { removeEmptyFolders, removeLeftovers } from "./leftovers.js";
import { showPath } from "./paths.js";

export interface Decoded {
  readonly text: string;
  /** Encodes other text in the way that this was. */
  encode(text: string): Buffer;
}

const decoderFor = memo((encoding: string) => new TextDecoder(encoding, { fatal: true, ignoreBOM: true }));

/** Decodes a file as editors save them: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decode(bytes: Buffer, name: string): Decoded {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && Boolean(second));
  const isLittleEndian = (first === 0xff && second === 0xfe) || (Boolean(first) && second === 0);
  const encoding = isBigEndian ? "utf-16be" : isLittleEndian ? "utf-16le" : "utf-8";
  let whole: string;
  try {
    whole = decoderFor(encoding).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\uFFFD")[0]!.split("\n").length;
    throw new UserError(`${name}(${line}): the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
  const mark = whole.startsWith("\uFEFF") ? "\uFEFF" : "";
  return {
    text: whole.slice(mark.length),
    encode(text) {
      const encoded = Buffer.from(mark + text, encoding === "utf-8" ? "utf8" : "utf16le");
      return isBigEndian ? encoded.swap16() : encoded;
    },
  };
}

export function readText(file: string): Decoded {
  return decode(
    attempt("read", file, () => readFileSync(file)),
    showPath(file),
  );
}

/** Decodes a source as TypeScript 5 and 6 do: one byte-order mark names the encoding, and a bad byte becomes U+FFFD. */
export function decodeLoosely(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  return new TextDecoder(mark === "feff" ? "utf-16be" : mark === "fffe" ? "utf-16le" : "utf-8").decode(bytes);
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
      attempt("write", target, () => renameSync(temporary, target));
      staged.pop();
    }
    folders.clear();
    removeLeftovers(files);
  }

  try {
    return use({ add, commit });
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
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

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOTDIR: "a part of its path is a file",
  EEXIST: "a part of its path is a file",
};

function attempt<Result>(verb: string, file: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new UserError(`Cannot ${verb} ${showPath(file)}: ${CAUSES[code] ?? message}. Check the path.`, { cause });
  }
}
