import { dirname } from "node:path";
import { isFile, normalize } from "../../support/files/index.js";
import { cached } from "../../support/index.js";
import type { Compiler } from "../../transformer/compiler/index.js";
import type { HostOptions } from "./host-options.js";
import { loadCompiler } from "./installed.js";
import { openProject, type Project } from "./project.js";
import { checkedOptions, nearestTsconfig, tsconfigAt } from "./tsconfig.js";

/** The projects behind a host that is handed files one by one. */
export interface Workspace {
  /** Whether the host keeps a file's result until one of its dependencies changes. */
  needsDependencies(): boolean;
  compilerFor(file: string): Compiler;
  projectFor(file: string): Project;
  /** The project of a tsconfig file. */
  projectAt(configFile: string): Project;
  /** Looks for changes on disk, and says whether there were any. */
  refresh(): boolean;
  /** The files that `refresh` has found changed since this was last called, by project. */
  takeChanges(): Map<Project, string[]>;
  /** Work for an idle moment, which makes the first edit as cheap as later ones. */
  surveyImports(): void;
  /** If the compiler's process has died, makes way for another, and says so. */
  recover(): boolean;
  /** Does `work` once more if the compiler's process died before it was done. */
  recovering<Result>(work: () => Result): Result;
  /** Ends the compiler's process. A later call starts another. */
  close(): void;
}

export function createWorkspace(
  { tsconfig, ...rest }: HostOptions = {},
  needsDependencies = (): boolean => true,
): Workspace {
  const options = checkedOptions(rest, "schemafor's options");
  const projects = new Map<string | undefined, Project>();
  const owners = new Map<string, Project>();
  let changes = new Map<Project, string[]>();
  let compiler: Compiler | undefined;

  const configNear = (file: string): string | undefined =>
    tsconfig === undefined ? nearestTsconfig(dirname(file)) : tsconfigAt(tsconfig);
  const compilerFor = (file: string): Compiler => (compiler ??= loadCompiler(dirname(configNear(file) ?? file)));

  const projectOf = (configFile: string | undefined, file: string): Project =>
    cached(projects, configFile, () => openProject(() => compilerFor(file), configFile, options));

  function closeCompiler(): void {
    compiler?.close();
    compiler = undefined;
  }

  function recover(): boolean {
    try {
      compiler?.readConfig(undefined);
      return false;
    } catch {
      closeCompiler();
      for (const project of projects.values()) project.forgetPrograms();
      return true;
    }
  }

  function recovering<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (failure) {
      if (recover()) return work();
      throw failure;
    }
  }

  function findOwner(file: string): Project {
    const open = (configFile: string | undefined): Project => projectOf(configFile, file);
    const nearest = configNear(file);
    // A tsconfig.json often only lists the real projects, as in Vite's templates.
    const candidates = new Set([nearest]);
    for (const candidate of candidates) {
      const { fileNames, references } = open(candidate).config();
      if (references.length === 0 && candidates.size === 1) break;
      if (fileNames.includes(file)) return open(candidate);
      for (const reference of references.filter(isFile)) candidates.add(normalize(reference));
    }
    return [...candidates].map(open).find((project) => project.config().fileNames.length > 0) ?? open(nearest);
  }

  return {
    needsDependencies,
    compilerFor,
    projectFor: (file) => cached(owners, file, findOwner),
    projectAt: (file) => projectOf(file, file),
    recover,
    recovering,
    refresh() {
      recover();
      let hasChanged = false;
      for (const project of projects.values()) {
        const changed = recovering(project.refresh);
        if (changed.length === 0) continue;
        changes.set(project, [...new Set([...(changes.get(project) ?? []), ...changed])]);
        hasChanged = true;
      }
      if (hasChanged) owners.clear();
      return hasChanged;
    },
    takeChanges() {
      const taken = changes;
      changes = new Map();
      return taken;
    },
    surveyImports() {
      // With changes not yet taken, the time before them is gone.
      if (changes.size === 0) for (const project of projects.values()) project.surveyImports();
    },
    close() {
      projects.clear();
      owners.clear();
      changes.clear();
      closeCompiler();
    },
  };
}
