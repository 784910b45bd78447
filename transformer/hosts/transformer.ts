import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import type { Options } from "../../runtime/options.js";
import { checkOptions, optionsOfEntry } from "../calls/options.js";
import { classicChecker, type Ts } from "../checker/classic.js";
import type { SourceFile } from "../checker/nodes.js";
import { diagnosticOf, formatDiagnostic, messageOf, startOf, type Diagnostic } from "../diagnostics.js";
import { applyEdits } from "../emit/tree.js";
import { createEngine, type Engine } from "../engine.js";
import { isError } from "../model/problem.js";
import { packageOf, showPath } from "./paths.js";

interface Extras {
  readonly ts?: Ts;
  addDiagnostic?(diagnostic: TypeScript.Diagnostic): unknown;
}

interface Session {
  readonly engine: Engine;
  readonly optionsKey: string;
  readonly reported: Set<Diagnostic>;
  readonly optionFaults: readonly Diagnostic[];
}

/** An incremental build calls the plugin once for each file, with the same program. */
const sessions = new WeakMap<TypeScript.Program, Session>();

/** The plugin for ts-patch and ttypescript. What it returns can also be passed to `program.emit` as a `before` transformer. */
function transformer(
  program: TypeScript.Program,
  config?: Options,
  extras?: Extras,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const ts = extras?.ts ?? compilerOf(program);
  return (context) => (file) => {
    const { engine, reported, optionFaults } = sessionOf(ts, program, optionsOfEntry(config));
    const compile = (one: TypeScript.SourceFile) => engine.compile(ts.getOriginalNode(one) as unknown as SourceFile);
    const { edits, diagnostics } = compile(file);
    const fresh = [...optionFaults, ...diagnostics].filter((diagnostic) => !reported.has(diagnostic));

    // With no way to add a diagnostic, the build is stopped by one exception that holds all of them.
    if (!extras?.addDiagnostic && fresh.some(isError)) {
      const sources = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
      const all = [...optionFaults, ...sources.flatMap((one) => compile(one).diagnostics)].filter(isError);
      throw new Error(all.map((diagnostic) => formatDiagnostic(diagnostic, showPath)).join("\n"));
    }
    for (const diagnostic of fresh) {
      reported.add(diagnostic);
      // tsc exits with a failure after any added diagnostic, even a warning.
      if (isError(diagnostic)) extras!.addDiagnostic!(tsDiagnostic(ts, program, diagnostic));
      else console.warn(formatDiagnostic(diagnostic, showPath));
    }
    return edits.length === 0 ? file : applyEdits(ts, context, file, edits);
  };
}

function sessionOf(ts: Ts, program: TypeScript.Program, options: Record<string, unknown>): Session {
  const optionsKey = JSON.stringify(options);
  let session = sessions.get(program);
  if (session?.optionsKey !== optionsKey) {
    const optionFaults = checkOptions(options, "the plugins entry").map((problem) => diagnosticOf(problem, undefined));
    const engine = createEngine(classicChecker(ts, program), optionFaults.length > 0 ? {} : options, packageOf);
    sessions.set(program, (session = { engine, optionsKey, optionFaults, reported: new Set() }));
  }
  return session;
}

function tsDiagnostic(ts: Ts, program: TypeScript.Program, diagnostic: Diagnostic): TypeScript.Diagnostic {
  const { site, code } = diagnostic;
  return {
    category: ts.DiagnosticCategory.Error,
    code: 900_000 + code,
    messageText: `SF${code}: ${messageOf(diagnostic, showPath)}`,
    file: site && program.getSourceFile(site.file),
    start: site && startOf(site),
    length: site && site.end - startOf(site),
  };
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
