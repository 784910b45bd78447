import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import { showPath } from "../../support/files/index.js";
import type { Options } from "../../runtime/core/index.js";
import { withoutStack } from "../../support/index.js";
import { hasSignsOfCalls, mayHaveCalls } from "../candidates/index.js";
import { optionsOfEntry, type Ts } from "../compiler/index.js";
import { applyEdits } from "../emit/index.js";
import { CODES, formatDiagnostic, isError } from "../model/index.js";
import { sessionOf, tsDiagnostic } from "./classic-session.js";
import { keepFresh } from "./freshness.js";
import { editedSince } from "./old-programs.js";
import { warnOfLostTags, warnOfStaleBuilds } from "./stale-builds.js";
import { isTsLoader, isWebpackWatching, TS_LOADER_WAY_OUT } from "./ts-loader.js";

interface Extras {
  readonly ts?: Ts;
  addDiagnostic?(diagnostic: TypeScript.Diagnostic): unknown;
}

type Factory = TypeScript.TransformerFactory<TypeScript.SourceFile>;

const OTHER_HOSTS = "use schemafor/webpack, schemafor/jest or schemafor/register, which load the types themselves.";
const FILE_BY_FILE = `This host compiles file by file (transpileOnly or isolatedModules), so it has no types to derive a schema from. Turn that off, or ${OTHER_HOSTS}`;
const CURRENT_PROGRAM = `Pass it the current program for each emit, or ${OTHER_HOSTS}`;

/** The plugin for ts-patch and ttypescript. What it returns can also be passed to `program.emit` as a `before` transformer. */
function transformer(program: TypeScript.Program, config?: Options, extras?: Extras): Factory;
function transformer(program: TypeScript.Program, ...rest: unknown[]): Factory | TypeScript.Program {
  // With `transformProgram`, ts-patch passes the compiler host before the config.
  const isSecondEntry = (rest[1] as { transformProgram?: boolean } | undefined)?.transformProgram;
  if (isSecondEntry) return hasTypes(program) ? keepFresh((rest[2] as Required<Extras>).ts, program) : program;
  const [config, extras] = rest as [Options?, Extras?];
  const options = optionsOfEntry(config);
  return (context) => (file) => transformFile(program, context, file, options, extras ?? {});
}

function transformFile(
  program: TypeScript.Program | undefined,
  context: TypeScript.TransformationContext,
  file: TypeScript.SourceFile,
  options: Record<string, unknown>,
  extras: Extras,
): TypeScript.SourceFile {
  if (!program || !hasTypes(program)) return refuseWithoutTypes(file, FILE_BY_FILE);
  if (!program.getSourceFile(file.fileName))
    return refuseWithoutTypes(file, `The program that the transformer was given lacks this file. ${CURRENT_PROGRAM}`);
  const edited = editedSince(program, context);
  if (edited && mayHaveCalls(file.text)) {
    const wayOut = isTsLoader(program) ? TS_LOADER_WAY_OUT : CURRENT_PROGRAM;
    throw refusal(file, `The transformer was given a program from before ${showPath(edited)} changed. ${wayOut}`);
  }
  const ts = extras.ts ?? compilerOf(program);
  const session = sessionOf(ts, program, options);
  const { edits, diagnostics } = session.compile(file);
  const fresh = [...session.optionDiagnostics, ...diagnostics].filter(
    (diagnostic) => !session.reported.has(diagnostic),
  );

  // With no way to add a diagnostic, the build is stopped by one exception that holds all of them.
  if (!extras.addDiagnostic && fresh.some(isError)) {
    const sources = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
    const all = [...session.optionDiagnostics, ...sources.flatMap((one) => session.compile(one).diagnostics)].filter(
      isError,
    );
    throw new Error(all.map((diagnostic) => formatDiagnostic(diagnostic, showPath)).join("\n"));
  }
  for (const diagnostic of fresh) {
    session.reported.add(diagnostic);
    // tsc exits with a failure after any added diagnostic, even a warning.
    if (!isError(diagnostic)) console.warn(formatDiagnostic(diagnostic, showPath));
    else if (!session.reportsErrors) extras.addDiagnostic!(tsDiagnostic(ts, program, diagnostic));
  }
  warnOfLostTags(program);
  if (edits.length === 0) return file;
  // Through ts-patch the program at least is current, and a warning says what may still be missed.
  if (!extras.ts && isWebpackWatching() && isTsLoader(program))
    throw refusal(file, `ts-loader's getCustomTransformers keeps old schemas while it watches. ${TS_LOADER_WAY_OUT}`);
  warnOfStaleBuilds(program);
  return applyEdits(ts, context, file, edits);
}

/** A host that transpiles file by file makes a program that resolves no import. */
function hasTypes(program: TypeScript.Program): boolean {
  return !program.getCompilerOptions().noResolve;
}

function refuseWithoutTypes(file: TypeScript.SourceFile, message: string): TypeScript.SourceFile {
  if (
    !/\b(?:schemas?For|codecFor|decoderFor|toolsFor|customResource)\b/.test(file.text) ||
    !/["']schemafor/.test(file.text) ||
    !hasSignsOfCalls(file.text)
  )
    return file;
  throw refusal(file, message);
}

function refusal(file: TypeScript.SourceFile, message: string): Error {
  return withoutStack(`${showPath(file.fileName)}: error SF${CODES["no-type-information"]}: ${message}`);
}

/** What ts-jest calls for an entry of `astTransformers`. Its program and Jest's cache both outlive an edit to a type. */
function refuseTsJest(): never {
  throw withoutStack(
    `error SF${CODES["no-type-information"]}: ts-jest's astTransformers would keep old schemas. Remove schemafor/transformer there, and write "schemafor/jest" in place of "ts-jest", with the same options.`,
  );
}

/** The compiler whose library files the program uses is the one that made it. */
function compilerOf(program: TypeScript.Program): Ts {
  const library = program.getSourceFiles().find((file) => program.isSourceFileDefaultLibrary(file));
  const load = createRequire(join(program.getCurrentDirectory(), "package.json"));
  try {
    return load(join(dirname(library!.fileName), "typescript.js")) as Ts;
  } catch {
    return load("typescript") as Ts;
  }
}

// `require` and `import` both give the function, and ts-patch looks for it under `default`. ts-jest wants the rest.
const entry: typeof transformer & { default: typeof transformer } = Object.assign(transformer, {
  default: transformer,
  factory: refuseTsJest,
  version: 1,
});
export = entry;
