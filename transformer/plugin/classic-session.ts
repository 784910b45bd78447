import type * as TypeScript from "typescript";
import { packageOf, showPath } from "../../support/files/index.js";
import { checkOptions } from "../options/index.js";
import { classicChecker } from "../compiler/classic/index.js";
import type { SourceFile, Ts } from "../compiler/index.js";
import { createEngine, type Engine, type FileResult } from "../engine/index.js";
import { diagnosticOf, messageOf, startOf, type Diagnostic } from "../model/index.js";

/** What the two `plugins` entries share for one program. An incremental build calls the plugin once for each file. */
export interface Session {
  readonly optionsKey: string;
  readonly optionDiagnostics: readonly Diagnostic[];
  readonly reported: Set<Diagnostic>;
  /** Set once the program transformer has taken over the reporting of errors. */
  reportsErrors: boolean;
  compile(file: TypeScript.SourceFile): FileResult;
}

const sessions = new WeakMap<TypeScript.Program, Session>();

export function sessionOf(ts: Ts, program: TypeScript.Program, options: Record<string, unknown>): Session {
  const optionsKey = JSON.stringify(options);
  let session = sessions.get(program);
  if (session?.optionsKey !== optionsKey) {
    const optionDiagnostics = checkOptions(options, "the plugins entry").map((problem) =>
      diagnosticOf(problem, undefined),
    );
    const engine = createEngine(classicChecker(ts, program), optionDiagnostics.length > 0 ? {} : options, packageOf);
    const compile = compileInBatches(ts, program, engine);
    sessions.set(
      program,
      (session = { optionsKey, optionDiagnostics, reported: new Set(), reportsErrors: false, compile }),
    );
  }
  return session;
}

/**
 * Work that alternates with the compiler's finds the processor's caches cold each time. So the files after the one
 * that is asked for are compiled with it, but only as many as were asked for before, since a host may want no more.
 */
function compileInBatches(ts: Ts, program: TypeScript.Program, engine: Engine): Session["compile"] {
  const sources = program
    .getSourceFiles()
    .filter(({ isDeclarationFile }) => !isDeclarationFile) as unknown as SourceFile[];
  let asked = 0;
  return (transformed) => {
    const file = ts.getOriginalNode(transformed) as unknown as SourceFile;
    if (!engine.hasCompiled(file)) {
      const at = sources.indexOf(file);
      const batch = at < 0 ? [file] : sources.slice(at, at + 1 + asked);
      engine.prepare(batch);
      batch.forEach(engine.compile);
    }
    asked++;
    return engine.compile(file);
  };
}

export function tsDiagnostic(ts: Ts, program: TypeScript.Program, diagnostic: Diagnostic): TypeScript.Diagnostic {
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
