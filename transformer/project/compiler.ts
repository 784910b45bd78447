import { createRequire } from "node:module";
import { join } from "node:path";
import type { Callee } from "../calls/candidates.js";
import type { Checker } from "../checker/checker.js";
import type { SourceFile } from "../checker/nodes.js";
import type { Edit } from "../engine.js";
import { UserError } from "./user-error.js";

/** The user's TypeScript, of either kind, as the hosts need it. */
export interface Compiler {
  readonly isNative: boolean;
  /** Without a file, the settings are those that suit most sources. */
  readConfig(file: string | undefined): Config;
  open(config: Config, sources: Sources): Program;
  /** Compiles one file's text by itself, with a source map as JSON. */
  transpile(
    text: string,
    fileName: string,
    config: Config,
    format: "module" | "commonjs",
  ): { code: string; map: string };
  close(): void;
}

export interface Config {
  readonly file: string | undefined;
  readonly fileNames: readonly string[];
  /** The tsconfig files of the referenced projects. */
  readonly references: readonly string[];
  readonly options: { readonly noEmit?: boolean; readonly noEmitOnError?: boolean; readonly removeComments?: boolean };
  readonly errors: readonly Message[];
}

export interface Sources {
  /** Files to compile beside those of the config. */
  readonly extraRoots: readonly string[];
  /** Texts that stand in for files on disk. */
  readonly overlay: ReadonlyMap<string, string>;
  /** Whether referenced projects are read through their declaration files, as a build does. */
  readonly useReferences: boolean;
}

export interface Program {
  readonly checker: Checker;
  /** Every file but the standard library's. */
  readonly fileNames: readonly string[];
  sourceFile(fileName: string): SourceFile | undefined;
  /** Those of the files whose callees are all the standard library's, where that is cheaper to ask than their trees. */
  callingOnlyLibrary?(files: ReadonlyMap<string, readonly Callee[]>): ReadonlySet<string>;
  /** The files that a file's imports resolve to. */
  importsOf(fileName: string): string[];
  /** What `tsc --noEmit` would print. */
  check(): Message[];
  syntaxErrors(fileName: string): Message[];
  /** Returns the output files by name, and writes nothing. Only `dispose` may follow. */
  emit(edits: ReadonlyMap<SourceFile, readonly Edit[]>): { files: Map<string, string>; errors: Message[] };
  dispose(): void;
}

/** One of the compiler's own errors. */
export interface Message {
  readonly code: number;
  readonly text: string;
  readonly place?: { readonly file: string; readonly line: number; readonly column: number };
}

export function formatMessage({ code, text, place }: Message, showPath: (file: string) => string): string {
  return `${place ? `${showPath(place.file)}(${place.line},${place.column}): ` : ""}error TS${code}: ${text}`;
}

export function defaultOptions(major: number): object {
  return {
    strict: true,
    target: "esnext",
    module: "esnext",
    moduleResolution: "bundler",
    jsx: "preserve",
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    noEmit: true,
    ...(major >= 6 && { types: ["*"] }),
  };
}

export interface Installed {
  readonly version: string;
  readonly load: NodeJS.Require;
}

/** The TypeScript that `folder` resolves, or else the one beside schemafor. */
export function findTypeScript(folder: string): Installed {
  for (const load of [createRequire(join(folder, "package.json")), require]) {
    let version: string;
    try {
      ({ version } = load("typescript/package.json") as { version: string });
    } catch {
      continue;
    }
    if (version.startsWith("7.0.")) {
      throw new UserError(
        `TypeScript ${version} has no API for other tools. Install 7.1 or later: npm install -D typescript@latest`,
      );
    }
    if (Number.parseInt(version) < 5)
      throw new UserError(`TypeScript ${version} is too old. Install 5.0 or later: npm install -D typescript@latest`);
    return { version, load };
  }
  throw new UserError(
    `TypeScript is not installed in ${folder}, and schemafor uses your project's own. Install it: npm install -D typescript`,
  );
}

export function loadCompiler(folder: string): Compiler {
  const { version, load } = findTypeScript(folder);
  if (Number.parseInt(version) >= 7) {
    return (require("./native-compiler.js") as typeof import("./native-compiler.js")).nativeCompiler(load, folder);
  }
  return (require("./classic-compiler.js") as typeof import("./classic-compiler.js")).classicCompiler(
    load("typescript"),
    folder,
  );
}

/** The options that change how one file is compiled, with a target that Node runs. */
export function pickTranspileOptions(options: object): object {
  const kept = Object.entries(options).filter(([name]) =>
    /^(?:jsx\w*|reactNamespace|experimentalDecorators|emitDecoratorMetadata|useDefineForClassFields|importHelpers|strict\w*|target)$/.test(
      name,
    ),
  );
  const ES2022 = 9;
  const { target = ES2022, ...others } = Object.fromEntries(kept) as { target?: number };
  return { ...others, target: Math.min(target, ES2022), esModuleInterop: true, sourceMap: true };
}
