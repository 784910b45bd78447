import { packageOf, readLoosely, showPath, stampOf, writeFiles } from "../../support/files/index.js";
import { isRecord } from "../../runtime/core/index.js";
import { cached, memo, UserError } from "../../support/index.js";
import {
  formatCompilerDiagnostic,
  isOwnEntry,
  type Compiler,
  type Config,
  type CompilerDiagnostic,
  type Program,
  type TextOf,
} from "../../transformer/compiler/index.js";
import type { Engine } from "../../transformer/engine/index.js";
import { CODES, formatDiagnostic, isError } from "../../transformer/model/index.js";
import { pluginOptions, readTsconfig, tsconfigAt, type Tsconfig } from "../project/index.js";
import { lostComments } from "../../transformer/plugin/index.js";
import { compileProgram } from "./compile.js";

/** One run over a project and those that it references. Nothing is kept between runs, so nothing can be stale. */
export interface Build {
  readonly compiler: Compiler;
  readonly noEmit: boolean;
  readonly isVerbose: boolean;
  /** Says what is under way. An empty text clears the line, for printing. */
  readonly showProgress: (text: string) => void;
  /** The compiler options of the command line, for the projects that it names. */
  readonly overrides: ReadonlyMap<string, object>;
  /** Whether each project built without errors; `undefined` while it is under way. */
  readonly outcomes: Map<string, boolean | undefined>;
  readonly configs: Map<string, Config>;
  /** With `--noEmit`, the declarations that referenced projects would have written. */
  readonly unwritten: Map<string, string>;
  /** With `--watch`, what was read, and its state at the time. */
  readonly stamps: Map<string, string> | undefined;
}

export function hasChanged({ compiler, stamps, configs }: Build): boolean {
  if ([...stamps!].some(([file, stamp]) => stampOf(file) !== stamp)) return true;
  return [...configs].some(([file, { fileNames }]) => compiler.readConfig(file).fileNames.join() !== fileNames.join());
}

export function buildProject(build: Build, file: string, isReferenced: boolean): boolean {
  const { compiler, outcomes, stamps } = build;
  if (outcomes.has(file)) {
    const outcome = outcomes.get(file);
    if (outcome === undefined)
      throw new UserError(`${showPath(file)} references itself through other projects. Break the cycle.`);
    return outcome;
  }
  outcomes.set(file, undefined);
  const stamp = (name: string): void => void (stamps && cached(stamps, name, stampOf));
  stamp(file);
  const tsconfig = readTsconfig(file);
  const config = compiler.readConfig(file, build.overrides.get(file));
  build.configs.set(file, config);
  [...tsconfig.chain, ...config.fileNames].forEach(stamp);

  let succeeded = !config.references
    .map((reference) => buildProject(build, tsconfigAt(reference), true))
    .includes(false);
  if (succeeded && config.fileNames.length + config.errors.length > 0) {
    if (build.isVerbose) console.log(`Building ${showPath(file)}.`);
    build.showProgress(`Building ${showPath(file)}`);
    const opening = compiler.beginOpen(config, { extraRoots: [], overlay: build.unwritten, useReferences: true });
    const textOf = memo((name: string) => build.unwritten.get(name) ?? readLoosely(name));
    // While the compiler loads the program, Node loads the engine and reads the sources.
    const { createEngine } =
      require("../../transformer/engine/index.js") as typeof import("../../transformer/engine/index.js");
    config.fileNames.forEach(textOf);
    const program = opening();
    try {
      program.fileNames.forEach(stamp);
      const engine = createEngine(program.checker, pluginOptions(tsconfig), packageOf);
      succeeded = compileProject(build, { config, tsconfig, program, engine, textOf }, isReferenced);
    } finally {
      build.showProgress("");
      program.dispose();
    }
  }
  outcomes.set(file, succeeded);
  return succeeded;
}

function compileProject(
  build: Build,
  project: { config: Config; tsconfig: Tsconfig; program: Program; engine: Engine; textOf: TextOf },
  isReferenced: boolean,
): boolean {
  const { config, program, engine, textOf } = project;
  const printed = new Set<string>();
  let failed = false;
  const print = (line: string, isFailure: boolean): void => {
    build.showProgress("");
    if (!printed.has(line)) (isFailure ? console.log : console.warn)(line);
    printed.add(line);
    failed ||= isFailure;
  };
  const printAll = (errors: readonly CompilerDiagnostic[]): void =>
    errors.forEach((error) => print(formatCompilerDiagnostic(error, showPath), true));

  const wantsOutput = !config.options.noEmit && (!build.noEmit || isReferenced);
  const { typeErrors, diagnostics, hasCalls, emit } = compileProgram(program, engine, textOf, wantsOutput);
  printAll([...config.errors, ...typeErrors]);
  for (const diagnostic of diagnostics) print(formatDiagnostic(diagnostic, showPath), isError(diagnostic));
  for (const message of setupWarnings(build, project, hasCalls)) {
    print(`${showPath(config.file!)}: warning SF${CODES["stale-build"]}: ${message}`, false);
  }

  if (!emit || (failed && config.options.noEmitOnError)) return !failed;
  const { files, errors } = emit();
  printAll(errors);
  if (build.noEmit) for (const [name, text] of files) build.unwritten.set(name, text);
  else writeFiles(files);
  return !failed;
}

function setupWarnings(
  build: Build,
  { config, tsconfig }: { config: Config; tsconfig: Tsconfig },
  hasCalls: boolean,
): string[] {
  const foreign = (tsconfig.plugins ?? []).filter((entry) => isRecord(entry) && entry.transform && !isOwnEntry(entry));
  const referenced = new Set(hasCalls ? config.references.map(tsconfigAt) : []);
  for (const file of referenced)
    for (const inner of build.configs.get(file)!.references) referenced.add(tsconfigAt(inner));
  return [
    ...foreign.map(
      (entry) =>
        `schemafor build does not run the plugin ${JSON.stringify((entry as { transform: unknown }).transform)}. Build with tspc if you need it.`,
    ),
    ...[...referenced].flatMap((file) => lostComments(file, build.configs.get(file)!)),
  ];
}
