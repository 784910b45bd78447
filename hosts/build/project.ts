import { isRecord } from "../../runtime/core/index.js";
import { packageOf, readLoosely, showPath } from "../../support/files/index.js";
import { memo } from "../../support/index.js";
import {
  formatCompilerDiagnostic,
  isOwnEntry,
  type Compiler,
  type CompilerDiagnostic,
  type OnLookup,
  type Program,
} from "../../transformer/compiler/index.js";
import { CODES, formatDiagnostic, isError } from "../../transformer/model/index.js";
import { pluginOptions } from "../project/index.js";
import { compileProgram } from "./compile.js";
import type { Unit } from "./plan.js";
import { markPath } from "./record.js";

export interface Job {
  /** Texts that stand in for files. */
  readonly overlay: ReadonlyMap<string, string>;
  readonly wantsOutput: boolean;
  readonly onLookup?: OnLookup;
  /** Gives the files to check and to emit, if not all. */
  readonly select?: (program: Program) => ReadonlySet<string> | undefined;
}

export interface Outcome {
  readonly read: readonly string[];
  /** Absent if none are to be written. */
  readonly outputs?: Map<string, string>;
  readonly errors: readonly string[];
  /** With `markPath`, as are `lostComments`. */
  readonly warnings: readonly string[];
  readonly lostComments: readonly string[];
  readonly hasCalls: boolean;
  /** The files that have a message of ours. */
  readonly noted: readonly string[];
}

/** Compiles one project. It writes and prints nothing. */
export function compileProject(
  compiler: Compiler,
  unit: Unit,
  { overlay, wantsOutput, onLookup, select }: Job,
): Outcome {
  const { config, tsconfig } = unit;
  const opening = compiler.beginOpen(config, { extraRoots: [], overlay, useReferences: true, onLookup });
  const textOf = memo((name: string) => overlay.get(name) ?? readLoosely(name));
  // While the compiler loads the program, Node loads the engine and reads the sources.
  const { createEngine } =
    require("../../transformer/engine/index.js") as typeof import("../../transformer/engine/index.js");
  const { lostComments, lostTags } =
    require("../../transformer/plugin/index.js") as typeof import("../../transformer/plugin/index.js");
  config.fileNames.forEach(textOf);
  const program = opening();
  try {
    const engine = createEngine(program.checker, pluginOptions(tsconfig), packageOf);
    const { typeErrors, diagnostics, noted, hasCalls, emit } = compileProgram(
      program,
      engine,
      textOf,
      wantsOutput,
      select?.(program),
    );
    const hasErrors = config.errors.length + typeErrors.length > 0 || diagnostics.some(isError);
    const emitted = hasErrors && config.options.noEmitOnError ? undefined : emit?.();
    const show = (error: CompilerDiagnostic): string => formatCompilerDiagnostic(error, showPath);
    const compilerErrors = [...config.errors, ...typeErrors];
    const setup = [...foreignPlugins(unit), ...lostTags(unit.file, config, markPath, textOf)];
    return {
      read: program.fileNames,
      outputs: emitted?.files,
      errors: [
        ...compilerErrors.map(show),
        ...diagnostics.filter(isError).map((one) => formatDiagnostic(one, showPath)),
        ...(emitted?.errors.map(show) ?? []),
      ],
      warnings: [
        ...diagnostics.filter((one) => !isError(one)).map((one) => formatDiagnostic(one, markPath)),
        ...setup.map((message) => setupWarning(unit, message)),
      ],
      lostComments: config.options.composite ? lostComments(unit.file, config, markPath, textOf) : [],
      hasCalls,
      noted,
    };
  } finally {
    program.dispose();
  }
}

export function setupWarning({ file }: Unit, message: string): string {
  return `${markPath(file)}: warning SF${CODES["stale-build"]}: ${message}`;
}

function foreignPlugins({ tsconfig: { plugins = [] } }: Unit): string[] {
  return plugins.flatMap((entry) =>
    isRecord(entry) && entry.transform && !isOwnEntry(entry)
      ? `schemafor build does not run the plugin ${JSON.stringify(entry.transform)}. Build with tspc if you need it.`
      : [],
  );
}
