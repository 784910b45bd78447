import ts from "typescript";
import type { Options } from "../../../../runtime/core/options.js";
import { classicChecker } from "../../../../transformer/compiler/classic/checker.js";
import type { SourceFile } from "../../../../transformer/compiler/nodes.js";
import { createEngine, type Engine } from "../../../../transformer/engine/engine.js";
import { diagnosticOf, type Diagnostic } from "../../../../transformer/model/diagnostics.js";
import { isError, type Problem } from "../../../../transformer/model/problem.js";
import type { EditorDiagnostic } from "../protocol.js";
import { distinctInOrder, fromCompiler, fromEngine } from "./diagnostics.js";
import { packageOf, programOf, SOURCE_PATH } from "./program.js";
import { mentionsOfGenerics, rootsOf, type Root } from "./roots.js";

export interface Source {
  readonly engine: Engine;
  /** The likeliest to be meant comes first. */
  readonly roots: readonly Root[];
  hasFailed(root: Root): boolean;
  /** All that is wrong in the text, given the problems of the root that is shown. */
  diagnostics(root: Root | undefined, problems: readonly Problem[]): EditorDiagnostic[];
}

/** It is only ever read as types and constants; none of it runs. Gives the errors if it cannot be parsed. */
export function readSource(text: string, options: Options): Source | EditorDiagnostic[] {
  const written = programOf(text);
  const fileIn = (program: ts.Program): ts.SourceFile => program.getSourceFile(SOURCE_PATH)!;
  const syntaxErrors = written.getSyntacticDiagnostics(fileIn(written));
  if (syntaxErrors.length > 0) return syntaxErrors.map(fromCompiler);

  const mentions = mentionsOfGenerics(classicChecker(ts, written), fileIn(written) as unknown as SourceFile);
  const program = mentions ? programOf(text + mentions) : written;
  const file = fileIn(program) as unknown as SourceFile;
  const engine = createEngine(classicChecker(ts, program), options, packageOf);
  const { diagnostics: ofCalls } = engine.compile(file);
  const roots = rootsOf(engine.checker, file);

  function diagnostics(shown: Root | undefined, problems: readonly Problem[]): EditorDiagnostic[] {
    // With a call, the build would look only at what that reaches.
    const others = roots.some(({ call }) => call) ? [] : roots.filter((root) => root !== shown);
    const found = [
      [shown, problems] as const,
      ...others.map((root) => [root, engine.derive(root.request!).problems] as const),
    ];
    // A fault is met by every type that leads to it, each time under another path.
    const byFault = new Map<string, Diagnostic>();
    for (const [root, list] of found) {
      for (const problem of list) {
        const key = `${(problem.site ?? root?.site)?.start} ${problem.message} ${problem.site ? "" : problem.path}`;
        if (!byFault.has(key)) byFault.set(key, diagnosticOf(problem, root?.site));
      }
    }
    const compilers = program.getSemanticDiagnostics(fileIn(program)).filter(({ start = 0 }) => start <= text.length);
    return distinctInOrder([...compilers.map(fromCompiler), ...[...ofCalls, ...byFault.values()].map(fromEngine)]);
  }
  const hasFailed = (root: Root): boolean => ofCalls.some((one) => isError(one) && one.site?.start === root.site.start);
  return { engine, roots, hasFailed, diagnostics };
}
