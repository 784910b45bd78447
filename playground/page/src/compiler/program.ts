import { files, libraries } from "embedded:declarations";
import ts from "typescript";
import { memo } from "../../../../support/memo.js";

export const SOURCE_PATH = "/playground.ts";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  // In a script, an interface named like a global one would merge with it.
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: libraries,
  types: [],
  skipLibCheck: true,
  noEmit: true,
};

const embedded = new Map(Object.entries(files));

const embeddedSource = memo((path: string): ts.SourceFile | undefined => {
  const text = embedded.get(path);
  return text === undefined ? undefined : ts.createSourceFile(path, text, ts.ScriptTarget.ES2023);
});

/** A program of one file. The declarations around it are parsed once. */
export function programOf(source: string): ts.Program {
  return ts.createProgram([SOURCE_PATH], OPTIONS, {
    getSourceFile: (path, options) =>
      path === SOURCE_PATH ? ts.createSourceFile(path, source, options) : embeddedSource(path),
    fileExists: (path) => path === SOURCE_PATH || embedded.has(path),
    readFile: (path) => embedded.get(path),
    writeFile() {},
    getDefaultLibLocation: () => "/lib",
    getDefaultLibFileName: () => `/lib/${libraries[0]}`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  });
}

export function packageOf(path: string): string | undefined {
  return /^\/node_modules\/([^/]+)/.exec(path)?.[1];
}
