import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import { showPath } from "../../support/files/index.js";
import type { Options } from "../../runtime/core/index.js";
import { hasSignsOfCalls } from "../candidates/index.js";
import { optionsOfEntry, type Ts } from "../compiler/index.js";
import { applyEdits } from "../emit/index.js";
import { CODES, formatDiagnostic, isError } from "../model/index.js";
import { sessionOf, tsDiagnostic } from "./classic-session.js";
import { keepFresh } from "./freshness.js";
import { warnOfLostTags, warnOfStaleBuilds } from "./stale-builds.js";

interface Extras {
  readonly ts?: Ts;
  addDiagnostic?(diagnostic: TypeScript.Diagnostic): unknown;
}

type Factory = TypeScript.TransformerFactory<TypeScript.SourceFile>;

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
  if (!program || !hasTypes(program) || !program.getSourceFile(file.fileName)) return refuseWithoutTypes(file);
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
  warnOfStaleBuilds(program);
  return applyEdits(ts, context, file, edits);
}

/** A host that transpiles file by file makes a program that resolves no import. */
function hasTypes(program: TypeScript.Program): boolean {
  return !program.getCompilerOptions().noResolve;
}

function refuseWithoutTypes(file: TypeScript.SourceFile): TypeScript.SourceFile {
  if (
    !/\b(?:schemas?For|codecFor|decoderFor|customResource)\b/.test(file.text) ||
    !/["']schemafor/.test(file.text) ||
    !hasSignsOfCalls(file.text)
  )
    return file;
  throw new Error(
    `${showPath(file.fileName)}: error SF${CODES["no-type-information"]}: This host compiles file by file (transpileOnly or isolatedModules), so it has no types to derive a schema from. Turn that off, or use schemafor/webpack, schemafor/jest or schemafor/register, which load the types themselves.`,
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

// `require` and `import` both give the function, and ts-patch looks for it under `default`.
export = Object.assign(transformer, { default: transformer });
