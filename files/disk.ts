import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { memo, UserError } from "../support/index.js";
import { removeLeftovers } from "./leftovers.js";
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

/** For a look at a file whose faults are the compiler's to report. */
export function readLoosely(file: string): string | undefined {
  try {
    return decode(readFileSync(file), file).text;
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
 * Writes the files whose content differs. All are first written beside their places and then renamed, so that a
 * failure or a reader never meets half a file.
 */
export function writeFiles(files: ReadonlyMap<string, string | Buffer>): void {
  const staged: { temporary: string; target: string }[] = [];
  const folders = new Set<string>();
  removeLeftovers([...files.keys()]);
  try {
    for (const [file, content] of files) {
      const bytes = typeof content === "string" ? Buffer.from(content) : content;
      const exists = stampOf(file) !== "";
      const present = exists ? readIfPresent(file) : undefined;
      if (present?.equals(bytes)) continue;
      if (exists && !present)
        throw new UserError(`Cannot write ${showPath(file)}: it is a folder or a device. Choose another path.`);
      attempt("write", file, () => {
        const target = present ? realpathSync(file) : file;
        const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.schemafor.tmp`);
        if (!folders.has(dirname(target))) mkdirSync(dirname(target), { recursive: true });
        folders.add(dirname(target));
        staged.push({ temporary, target });
        writeFileSync(temporary, bytes);
        if (present) chmodSync(temporary, statSync(target).mode);
      });
    }
    while (staged.length > 0) {
      const { temporary, target } = staged.at(-1)!;
      attempt("write", target, () => renameSync(temporary, target));
      staged.pop();
    }
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
  }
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
