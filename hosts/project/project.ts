import { statSync } from "node:fs";
import { dirname } from "node:path";
import { isFile, packageOf, readLoosely, showPath, stampOf } from "../../support/files/index.js";
import type { Options } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import { mergeOptions } from "../../transformer/options/index.js";
import {
  formatCompilerDiagnostic,
  type Compiler,
  type Config,
  type Program,
} from "../../transformer/compiler/index.js";
import type { Engine } from "../../transformer/engine/index.js";
import { componentsBelow, isComponent, nameInProgram, scriptText } from "./components.js";
import { createImportGraph } from "./imports.js";
import { hasRelay } from "./relays.js";
import { pluginOptions, readTsconfig } from "./tsconfig.js";

/** A program as its files are now. */
export interface Loaded {
  readonly program: Program;
  readonly engine: Engine;
  /** The tsconfig files and every source that a type may come from. */
  readonly files: readonly string[];
  /** Whether a file may have a call without naming schemafor. */
  hasRelay(): boolean;
}

/** One tsconfig, kept loaded for as long as its files stay the same. */
export interface Project {
  config(): Config;
  /** Loads the program if need be, with `roots` in it. */
  load(roots?: readonly string[]): Loaded;
  /** Lets `text` stand in for a file until that changes on disk, or `undefined` is given. */
  overlay(file: string, text: string | undefined): void;
  /** Looks for changes on disk, and returns the files that have any. */
  refresh(): string[];
  /** The files whose types may have changed with these; `undefined` if any may. */
  affectedBy(changed: readonly string[]): ReadonlySet<string> | undefined;
  /** Reads ahead what `affectedBy` must know of the time before a change. */
  surveyImports(): void;
  /** Lets go of the programs of a compiler that has ended. What is known of the files stays. */
  forgetPrograms(): void;
}

/** A tsconfig with no files is fine here, because the files in question are added to it. */
const NO_INPUTS = new Set([18002, 18003]);

function isWrittenSince(file: string, time: number): boolean {
  return (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) >= time;
}

export function openProject(compiler: () => Compiler, configFile: string | undefined, options: Options): Project {
  const extraRoots = new Set<string>();
  const overlay = new Map<string, string>();
  const stamps = new Map<string, string>();
  let settings: { config: Config; defaults: Options; chain: readonly string[] } | undefined;
  let loaded: Loaded | undefined;
  let present = new Set<string>();
  /** Kept until the next program is open, which then shares its parsed files. */
  let outdated: Program | undefined;
  const graph = createImportGraph();
  const relays = new Map<string, boolean>();

  function readSettings(): NonNullable<typeof settings> {
    if (settings) return settings;
    const stamp = (file: string): void => void stamps.set(file, stampOf(file));
    const tsconfig = configFile === undefined ? undefined : readTsconfig(configFile, stamp);
    const config = compiler().readConfig(configFile);
    const errors = config.errors.filter(({ code }) => !NO_INPUTS.has(code));
    if (errors.length > 0)
      throw new UserError(errors.map((error) => formatCompilerDiagnostic(error, showPath)).join("\n"));
    return (settings = {
      config,
      defaults: mergeOptions(pluginOptions(tsconfig), options),
      chain: tsconfig?.chain ?? [],
    });
  }

  function unload(): void {
    outdated = loaded?.program ?? outdated;
    loaded = undefined;
  }

  function load(roots: readonly string[] = []): Loaded {
    const { config, defaults, chain } = readSettings();
    if (loaded && roots.every((root) => present.has(root))) return loaded;
    if (!loaded) present = new Set(config.fileNames);
    const missing = roots.filter((root) => !present.has(root) && !extraRoots.has(root));
    const isFirstComponent = missing.some(isComponent) && ![...extraRoots].some(isComponent);
    for (const root of isFirstComponent && configFile ? componentsBelow(dirname(configFile)) : []) extraRoots.add(root);
    for (const root of missing) extraRoots.add(root);
    if (missing.length > 0) unload();
    if (loaded) return loaded;

    // Known files are stamped before they are read, so that a change in between is noticed the next time.
    const stamp = (file: string): void => void (stamps.has(file) || stamps.set(file, stampOf(file)));
    for (const file of [...config.fileNames, ...extraRoots]) stamp(file);
    const components = new Map([...extraRoots].filter(isComponent).map((file) => [nameInProgram(file), file]));
    const texts = new Map(overlay);
    for (const [name, file] of components) texts.set(name, scriptText(overlay.get(file) ?? readLoosely(file) ?? ""));
    for (const file of components.values()) texts.delete(file);
    const opened = Date.now() + 1;
    const program = compiler().beginOpen(config, {
      extraRoots: [...extraRoots].map(nameInProgram),
      overlay: texts,
      useReferences: false,
    })();
    // The dev server's own thread, for one, never needs it.
    const { createEngine } =
      require("../../transformer/engine/index.js") as typeof import("../../transformer/engine/index.js");
    const files = program.fileNames.map((name) => components.get(name) ?? name);
    outdated?.dispose();
    outdated = undefined;
    // The others are known only now. One that was written in the meantime may have been read before that.
    for (const file of files.filter((one) => !stamps.has(one))) {
      stamp(file);
      if (!file.includes("/node_modules/") && isWrittenSince(file, opened)) stamps.set(file, "unknown");
    }
    present = new Set(files);
    let isRelayed: boolean | undefined;
    return (loaded = {
      program,
      engine: createEngine(program.checker, defaults, packageOf),
      files: [...chain, ...files],
      hasRelay: () => (isRelayed ??= hasRelay(program, (name) => texts.get(name) ?? readLoosely(name), relays)),
    });
  }

  function refresh(): string[] {
    // The compiler is asked first, so that no change is lost if it has ended.
    const hasOtherFiles =
      configFile &&
      settings &&
      isFile(configFile) &&
      compiler().readConfig(configFile).fileNames.join() !== settings.config.fileNames.join();
    const changed: string[] = [];
    for (const [file, stamp] of stamps) {
      const now = stampOf(file);
      if (now === stamp) continue;
      changed.push(file);
      stamps.set(file, now);
      overlay.delete(file);
      relays.delete(nameInProgram(file));
      if (now === "") extraRoots.delete(file);
    }
    if (hasOtherFiles && !changed.includes(configFile)) changed.push(configFile);
    if (changed.length > 0) unload();
    if (changed.some((file) => file === configFile || settings?.chain.includes(file))) settings = undefined;
    return changed;
  }

  return {
    config: () => readSettings().config,
    load,
    refresh,
    affectedBy: (changed) => graph.affectedBy(changed.map(nameInProgram), load().program),
    surveyImports: () => void (loaded && graph.affectedBy([], loaded.program)),
    forgetPrograms: () => void (loaded = outdated = undefined),
    overlay(file, text) {
      if (text === undefined) overlay.delete(file);
      else overlay.set(file, text);
      relays.delete(nameInProgram(file));
      unload();
    },
  };
}
