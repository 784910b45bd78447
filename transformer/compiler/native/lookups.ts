import type * as NativeFs from "typescript7/fs";
import type { Lookup, OnLookup } from "../index.js";

// TypeScript 7 tells where it looks only by calling back. Each answer here sends it on to the disk.

export const LOOKUPS: Readonly<Record<string, Lookup>> = {
  fileExists: "file",
  directoryExists: "folder",
  realpath: "realPath",
};

/** `serverFS.useOS`, as our own connection sends it. */
export const USE_DISK = { kind: "useOS" };

type UseOs = typeof NativeFs.serverFS.useOS;

export function callbacksFor(load: NodeJS.Require, onLookup: OnLookup): NativeFs.FileSystemCallbacks {
  const useOS: UseOs = (load("typescript/fs") as typeof NativeFs).serverFS.useOS;
  const reporting =
    (name: string) =>
    (path: string): UseOs => (onLookup(LOOKUPS[name]!, path), useOS);
  return {
    fileExists: reporting("fileExists"),
    directoryExists: reporting("directoryExists"),
    realpath: reporting("realpath"),
    getAccessibleEntries: useOS,
    readFile: useOS,
    stat: useOS,
    writeFile: useOS,
    removeFile: useOS,
  };
}
