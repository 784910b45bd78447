import { join } from "node:path";
import { isFile, normalize, printYaml } from "../files/index.js";
import { cloneJson } from "../runtime/core/index.js";
import { UserError } from "../support/index.js";
import { createWorkspace } from "../transformer/project/index.js";
import { deriveAsOne, deriveEach, withId, type Document } from "./documents.js";
import { prepareJobs } from "./jobs.js";
import { checkOverwrite, printModule } from "./module.js";
import { targetOf, type GenerateOptions } from "./options.js";
import { createReport, type Notice } from "./report.js";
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
  /** Empty after an error, unless `keepGoing` is set. */
  readonly outputs: readonly Output[];
  readonly notices: readonly Notice[];
}

/** Keeps its compiler between runs, for watching. */
export interface Generator {
  run(): Generated;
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
    out: _,
    format: __,
    ...defaults
  } = options;
  const target = targetOf(options);
  const operands = [given ?? []].flat();
  const wanted = [types].flat();
  const tsconfig = operands.length === 0 ? projectPath : tsconfigAmong(operands);
  if (operands.length === 0 && !tsconfig) throw new UserError("Name the files that export the types, or a tsconfig.");
  const workspace = createWorkspace({ ...defaults, tsconfig: tsconfig ?? projectPath });
  const module = target.format === "module" ? normalize(target.path!) : undefined;
  const isApart = target.isFolder || module !== undefined || (apart && target.path === undefined);
  const findFiles = (): string[] =>
    (tsconfig ? filesOfTsconfig(workspace, tsconfig) : filesOfOperands(operands)).filter((file) => file !== module);
  let files: string[] = [];
  let read: readonly string[] = operands.filter(isFile).map(normalize);

  function run(): Generated {
    if (module) checkOverwrite(module);
    files = findFiles();
    const project = workspace.projectFor(files[0]!);
    const loaded = project.load(files);
    read = loaded.files;
    const sources = sourcesOf(loaded, files);
    const { checker } = loaded.engine;
    const report = createReport();
    const candidates = selectTypes(checker, sources, wanted);
    // A generic would change the one document that named files gave before it was taken.
    const takesGenerics = wanted.length > 0 || isApart || tsconfig !== undefined || !operands.every(isFile);
    const derivable = withoutClashes(derivableTypes(checker, candidates, takesGenerics, report), report);
    const { engine, jobs: all } = prepareJobs(project, sources, derivable, codecs ?? false);
    const jobs = target.isFolder ? withDistinctFiles(all, report) : all;
    const documents = jobs.length === 0 ? [] : (isApart ? deriveEach : deriveAsOne)(engine, jobs, report);
    if (documents.length === 0 && !report.hasErrors())
      report.add(
        "error",
        undefined,
        `${showFiles(sources)} exports no data type. Export one, or name one with --type.`,
      );
    const outputs = documents.map((one) => outputOf(one, jobs.length));
    const text = module && printModule(module, outputs, codecs ? engine : undefined, report);
    if (report.hasErrors() && !keepGoing) return { outputs: [], notices: report.notices };
    return { outputs: text ? outputs.map((output) => ({ ...output, text })) : outputs, notices: report.notices };
  }

  function outputOf({ jobs, schema: derived }: Document, count: number): Output {
    const name = `${fileNameOf(jobs[0]!)}.${module ? "json" : target.format}`;
    const isBase = id !== undefined && isApart && (count > 1 || id.endsWith("/"));
    const own = isBase ? `${id.replace(/\/$/, "")}/${encodeURIComponent(name)}` : id;
    // Schemas of one program share their parts, and a caller may change this one.
    const schema = cloneJson(own === undefined ? derived : withId(derived, own));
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

  return { run, hasChanged: () => workspace.refresh() || hasOtherFiles(), files: () => read, close: workspace.close };
}

/** The texts by path, to write or to check. */
export function filesOf(outputs: readonly Output[], check = false): Map<string, string> {
  const isWanted = ({ path, isOptional }: Output): boolean =>
    path !== undefined && !(check && isOptional && !isFile(path));
  return new Map(outputs.filter(isWanted).map(({ path, text }) => [path!, text]));
}
