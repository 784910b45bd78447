import { createHash } from "node:crypto";
import { readdirSync, realpathSync, statSync } from "node:fs";
import { bytesOf, normalize, stampOf } from "../../support/files/index.js";

/** What is on disk now. Each file is read again only once its stamp has changed. */
export interface Disk {
  /** Of the content, since a timestamp may be old, or new for nothing. A missing file has one too. */
  hashOf(file: string): string;
}

export function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 22);
}

export const MISSING = "missing";

export function createDisk(): Disk {
  return {
    hashOf: byStamp((file) => {
      const bytes = bytesOf(file);
      return bytes ? digest(bytes) : MISSING;
    }),
  };
}

function byStamp<Value>(read: (path: string) => Value): (path: string) => Value {
  const known = new Map<string, { readonly stamp: string; readonly value: Value }>();
  return (path) => {
    const stamp = stampOf(path);
    if (known.get(path)?.stamp !== stamp) known.set(path, { stamp, value: read(path) });
    return known.get(path)!.value;
  };
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Past every link on the way. */
export function realPathOf(path: string): string {
  try {
    return normalize(realpathSync.native(path));
  } catch {
    return MISSING;
  }
}

/** No program can set this time, as it can a file's usual one. */
export function hasChangedSince(path: string, time: number): boolean {
  try {
    return statSync(path).ctimeMs > time;
  } catch {
    return false;
  }
}
