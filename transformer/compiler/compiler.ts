import type * as TypeScript from "typescript";
import type { Checker } from "./checker.js";
import type { SourceFile } from "./nodes.js";

/** The user's TypeScript, of either kind, as the hosts need it. */
export interface Compiler {
  readonly version: string;
  /** Without a file, the settings are those that suit most sources. */
  readConfig(file: string | undefined, overrides?: object): Config;
  beginOpen(config: Config, sources: Sources): Begun<Program>;
  /** Compiles one file's text by itself, with a source map as JSON. */
  transpile(
    text: string,
    fileName: string,
    config: Config,
    format: "module" | "commonjs",
  ): { code: string; map: string };
  /** Compiles one file's text with the types of its project at hand, as a build does. */
  emitFile(file: FileToEmit, config: Config): Script;
  close(): void;
}

export interface FileToEmit {
  readonly fileName: string;
  readonly text: string;
  /** Compiler options, over the config's. */
  readonly overrides: object;
}

/** JavaScript, and its source map as JSON. */
export interface Script {
  readonly code: string;
  readonly map: string;
}

/** Work that a compiler may do while Node goes on. A call waits for its result, and is made once. */
export type Begun<Result> = () => Result;

export interface Config {
  readonly file: string | undefined;
  readonly fileNames: readonly string[];
  /** The tsconfig files of the referenced projects. */
  readonly references: readonly string[];
  readonly options: ConfigOptions;
  readonly errors: readonly CompilerDiagnostic[];
}

/** The options that hosts look at. The object has all the others too. */
export type ConfigOptions = Readonly<
  Pick<
    TypeScript.CompilerOptions,
    | "noEmit"
    | "noEmitOnError"
    | "removeComments"
    | "composite"
    | "incremental"
    | "declaration"
    | "emitDeclarationOnly"
    | "outDir"
    | "declarationDir"
  >
> & { readonly typeRoots?: readonly string[] };

export interface Sources {
  /** Files to compile beside those of the config. */
  readonly extraRoots: readonly string[];
  /** Texts that stand in for files on disk. */
  readonly overlay: ReadonlyMap<string, string>;
  /** Whether referenced projects are read through their declaration files, as a build does. */
  readonly useReferences: boolean;
  /** Hears of the compiler's lookups, until the next program is opened. */
  readonly onLookup?: OnLookup;
}

/** What a compiler asks about a path to resolve an import: is it a file, is it a folder, and where do its links lead? */
export type Lookup = "file" | "folder" | "realPath";
/** Called before the compiler gets its answer. */
export type OnLookup = (lookup: Lookup, path: string) => void;

export interface Program {
  readonly checker: Checker;
  /** Every file but the standard library's. */
  readonly fileNames: readonly string[];
  sourceFile(fileName: string): SourceFile | undefined;
  /** A hint that `sourceFile` is about to be asked for these. */
  fetchTrees?(fileNames: readonly string[]): void;
  /** Whether only the standard library declares this global function or class. Absent where syntax trees are at hand. */
  readonly isLibraryGlobal?: (name: string) => boolean;
  /** The files that a file's imports resolve to. */
  importsOf(fileName: string): string[];
  /** What `tsc --noEmit` would print. With `only`, the types of other files are not checked. */
  beginCheck(only?: readonly string[]): Begun<CompilerDiagnostic[]>;
  syntaxErrors(fileName: string): CompilerDiagnostic[];
  /** `expected` is a guess at the changes, from which a compiler may start. Its generated code need not be right. */
  beginEmit(expected: () => Changes, textOf: TextOf, only?: readonly string[]): Emitter;
  dispose(): void;
}

/** A source's text; `undefined` if it cannot be read. */
export type TextOf = (fileName: string) => string | undefined;

export interface Emitted {
  readonly files: Map<string, string>;
  readonly errors: readonly CompilerDiagnostic[];
}

export interface Emitter {
  /** Keeps the work going. To be called now and then. */
  advance(): void;
  /** Returns the output files by name, and writes nothing. */
  finish(changes: Changes): Emitted;
}

/** What schemafor changes in a program before it is emitted. A compiler takes it in the way that it can. */
export interface Changes {
  asTransformer(ts: Ts): TypeScript.TransformerFactory<TypeScript.SourceFile>;
  asTexts(): ChangedTexts;
}

export interface ChangedTexts {
  /** The sources to compile in place of the user's, by file name. */
  readonly texts: ReadonlyMap<string, string>;
  /** Completes the JavaScript that was compiled from `source`, and its map if that is a file of its own. */
  finish(source: string, code: string, map: string | undefined): { code: string; map: string | undefined };
}

/** The module of TypeScript 5 or 6. */
export type Ts = typeof TypeScript;

/** One of the compiler's own errors. */
export interface CompilerDiagnostic {
  readonly code: number;
  readonly text: string;
  readonly place?: { readonly file: string; readonly line: number; readonly column: number };
}

export function formatCompilerDiagnostic(
  { code, text, place }: CompilerDiagnostic,
  showPath: (file: string) => string,
): string {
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
