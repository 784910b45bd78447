import { memo } from "../../support/index.js";
import { mayHaveCalls, TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import type {
  Changes,
  Emitted,
  CompilerDiagnostic,
  Program,
  SourceFile,
  TextOf,
} from "../../transformer/compiler/index.js";
import { changesOf, type Edit } from "../../transformer/emit/index.js";
import type { Engine } from "../../transformer/engine/index.js";
import type { Diagnostic } from "../../transformer/model/index.js";
import { hasRelay } from "../project/index.js";

export interface Compiled {
  readonly typeErrors: readonly CompilerDiagnostic[];
  readonly diagnostics: readonly Diagnostic[];
  /** The files that have those. */
  readonly noted: readonly string[];
  readonly hasCalls: boolean;
  /** Absent unless output is wanted. */
  readonly emit?: () => Emitted;
}

/** TypeScript 7 checks throughout, and emits while the calls' types are derived. With `only`, other files are passed over. */
export function compileProgram(
  program: Program,
  engine: Engine,
  textOf: TextOf,
  wantsOutput: boolean,
  only?: ReadonlySet<string>,
): Compiled {
  const files = only && program.fileNames.filter((name) => only.has(name));
  const checking = program.beginCheck(files);
  const sources = sourcesThatMayCall(program, files ?? program.fileNames, textOf);
  engine.prepare(sources);

  function changesBy(editsOf: (source: SourceFile) => readonly Edit[]): Changes {
    const edits = sources.map((source) => [source, editsOf(source)] as const);
    return changesOf(program.checker, new Map(edits.filter(([, ofFile]) => ofFile.length > 0)));
  }
  // Any sooner, and the emit would hold up the answers about the types.
  const emitter = wantsOutput ? program.beginEmit(() => changesBy(engine.outline), textOf, files) : undefined;
  const results = sources.map((source) => {
    emitter?.advance();
    return engine.compile(source);
  });

  return {
    typeErrors: checking(),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    noted: sources.flatMap(({ fileName }, i) => (results[i]!.diagnostics.length > 0 ? fileName : [])),
    hasCalls: results.some(({ edits }) => edits.length > 0),
    emit: emitter && (() => emitter.finish(changesBy((source) => engine.compile(source).edits))),
  };
}

function sourcesThatMayCall(program: Program, files: readonly string[], textOf: TextOf): SourceFile[] {
  const sourceText = (name: string): string => textOf(name) ?? program.sourceFile(name)!.text;
  const sources = files.filter((name) => TYPESCRIPT_FILE.test(name));
  // The search for a relay would fetch these one by one.
  program.fetchTrees?.(sources.filter((name) => sourceText(name).includes("schemafor")));
  const isRelayed = memo((_: null) => hasRelay(program, textOf));
  const names = sources.filter((name) => mayHaveCalls(sourceText(name), { program, hasRelay: () => isRelayed(null) }));
  program.fetchTrees?.(names);
  return names.map((name) => program.sourceFile(name)!);
}
