import type * as TypeScript from "typescript";
import type { OnLookup } from "../index.js";

export function reportingLookups(host: TypeScript.CompilerHost, onLookup: OnLookup): TypeScript.CompilerHost {
  return {
    ...host,
    fileExists: (path) => (onLookup("file", path), host.fileExists(path)),
    directoryExists: (path) => (onLookup("folder", path), host.directoryExists!(path)),
    realpath: (path) => (onLookup("realPath", path), host.realpath!(path)),
    // The file of a `/// <reference path>` is read without asking whether it is there.
    getSourceFile: (path, ...rest) => (onLookup("file", path), host.getSourceFile(path, ...rest)),
  };
}
