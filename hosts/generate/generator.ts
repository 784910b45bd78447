import { join } from "node:path";
import type { Options } from "../../runtime/core/index.js";
import { isFile, normalize, printYaml } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { sorted } from "../../transformer/schema/index.js";
import { createWorkspace } from "../project/index.js";
import { codecOptionsFile, ownCodeOf, specifierOfValues } from "./codec-options.js";
import { deriveAsOne, deriveEach, withId, type Document } from "./documents.js";
import { prepareJobs } from "./jobs.js";
import { checkOverwrite, printModule } from "./module.js";
import { targetOf, type GenerateOptions } from "./options.js";
import { createReport, type ReportLine } from "./report.js";
import { selectTypes, showFiles, sourcesOf } from "./select.js";
import { filesOfOperands, filesOfTsconfig, tsconfigAmong } from "./sources.js";
import { derivableTypes, fileNameOf, withDistinctFiles, withoutClashes } from "./usable.js";

export interface Output extends Document {
  /** Absent if there is no `out`. */
  readonly path: string | undefined;
  readonly text: string;
  /** A generic that nobody named. A folder that was written without it is still up to date. */
  readonly isOptional: boolean;
}

export interface Generated {
  /** Whether the outputs are to be used. After an error they are not, unless `keepGoing` is set. */
  readonly isUsable: boolean;
  readonly lines: readonly ReportLine[];
}

/** Keeps its compiler between runs, for watching. */
export interface Generator {
  /**
   * Hands on each output as soon as it is made, since together they may not fit in memory. `onProgress` is told how many
   * types are done. A schema shares its parts with others, so it must not be changed.
   */
  run(take: (output: Output) => void, onProgress?: (done: number, total: number) => void): Generated;
  hasChanged(): boolean;
  /** What the last run read. */
  files(): readonly string[];
  close(): void;
}

/** Without `out`, `apart` asks for a schema for each type in place of one document. */
export function createGenerator(options: GenerateOptions, apart = false): Generator {
  const {
    files: given,
    types = [],
    project: projectPath,
    id,
    minify,
    keepGoing,
    codecs,
    codecOptions,
    out: _,
    format: __,
    ...defaults
  } = options;
  const target = targetOf(options);
  const operands = [given ?? []].flat();
  const wanted = [types].flat();
  const tsconfig = operands.length === 0 ? projectPath : tsconfigAmong(operands);
  if (operands.length === 0 && !tsconfig) throw new UserError("Name the files that export the types, or a tsconfig.");
  const workspace = createWorkspace({ ...(defaults as Options), tsconfig: tsconfig ?? projectPath });
  const module = target.format === "module" ? normalize(target.path!) : undefined;
  const isApart = target.isFolder || module !== undefined || (apart && target.path === undefined);
  const findFiles = (): string[] =>
    (tsconfig ? filesOfTsconfig(workspace, tsconfig) : filesOfOperands(operands)).filter((file) => file !== module);
  let files: string[] = [];
  let read: readonly string[] = operands.filter(isFile).map(normalize);

  function run(take: (output: Output) => void, onProgress?: (done: number, total: number) => void): Generated {
    if (module) checkOverwrite(module);
    files = findFiles();
    const project = workspace.projectFor(files[0]!);
    const optionsFile = codecOptions === undefined ? undefined : codecOptionsFile(codecOptions);
    const loaded = project.load(optionsFile ? [...files, optionsFile] : files);
    read = loaded.files;
    const sources = sourcesOf(loaded, files);
    const { checker } = loaded.engine;
    const report = createReport(loaded.engine.defaults);
    const candidates = selectTypes(checker, sources, wanted, report);
    // A generic would change the one document that named files gave before it was taken.
    const takesGenerics = wanted.length > 0 || isApart || tsconfig !== undefined || !operands.every(isFile);
    const derivable = withoutClashes(derivableTypes(checker, candidates, takesGenerics, report), report);
    const { engine, program, jobs: plain } = prepareJobs(project, sources, derivable, codecs ?? false);
    const ownCode =
      optionsFile === undefined
        ? undefined
        : ownCodeOf(engine, sourcesOf({ ...loaded, program }, [optionsFile])[0]!, report);
    const all = plain.map((job) => ({ ...job, request: { ...job.request, ownCode } }));
    const jobs = target.isFolder ? withDistinctFiles(all, report) : all;
    const inModule: Output[] = [];
    let done = 0;
    for (const document of jobs.length === 0 ? [] : (isApart ? deriveEach : deriveAsOne)(engine, jobs, report)) {
      const output = outputOf(document, jobs.length, engine.defaults);
      if (module) inModule.push(output);
      else take(output);
      done += document.jobs.length;
      onProgress?.(done, jobs.length);
    }
    if (done === 0 && !report.hasErrors())
      report.add(
        "error",
        undefined,
        `${showFiles(sources)} exports no data type. Export one, or name one with --type.`,
      );
    const specifier = optionsFile && specifierOfValues(module!, optionsFile, project.config().options);
    const text = module && printModule(module, inModule, codecs ? engine : undefined, report, specifier);
    for (const output of inModule) take({ ...output, text: text! });
    return { isUsable: Boolean(keepGoing) || !report.hasErrors(), lines: report.lines };
  }

  function outputOf({ jobs, schema: derived }: Document, count: number, { sortKeys }: Options): Output {
    const name = `${fileNameOf(jobs[0]!)}.${module ? "json" : target.format}`;
    const isBase = id !== undefined && isApart && (count > 1 || id.endsWith("/"));
    const own = isBase ? `${id.replace(/\/$/, "")}/${encodeURIComponent(name)}` : id;
    const schema = own === undefined ? derived : sortKeys ? sorted(withId(derived, own)) : withId(derived, own);
    return {
      jobs,
      schema,
      path: target.path === undefined ? undefined : normalize(target.isFolder ? join(target.path, name) : target.path),
      text: target.format === "yaml" ? printYaml(schema) : `${JSON.stringify(schema, null, minify ? 0 : 2)}\n`,
      isOptional: target.isFolder && wanted.length === 0 && jobs[0]!.isGeneric,
    };
  }

  function hasOtherFiles(): boolean {
    try {
      return findFiles().join() !== files.join();
    } catch (failure) {
      if (failure instanceof UserError) return false;
      throw failure;
    }
  }

  let deathsInARow = 0;
  return {
    run(take, onProgress) {
      const deaths = deathsInARow;
      deathsInARow = 0;
      try {
        return run(take, onProgress);
      } catch (cause) {
        if (!workspace.recover()) throw cause;
        deathsInARow = deaths + 1;
        throw new UserError("TypeScript's process ended before the schemas were made. It may lack memory.", { cause });
      }
    },
    // A run that ends the compiler every time is repeated only once.
    hasChanged: () => workspace.refresh() || workspace.recovering(hasOtherFiles) || deathsInARow === 1,
    files: () => read,
    close: workspace.close,
  };
}

/** Makes the function that gives the path at which to write or to check an output: once, as a module's types share one. */
export function pathPicker(check = false): (output: Output) => string | undefined {
  const taken = new Set<string>();
  return ({ path, isOptional }) => {
    if (path === undefined || taken.has(path) || (check && isOptional && !isFile(path))) return undefined;
    taken.add(path);
    return path;
  };
}
