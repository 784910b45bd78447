import type { Options } from "../../runtime/options.js";
import { mergeOptions } from "../calls/options.js";
import { createEngine, type Engine } from "../engine.js";
import { formatMessage, type Compiler, type Config, type Program } from "./compiler.js";
import { stampOf } from "./files.js";
import { packageOf, showPath } from "./paths.js";
import { pluginOptions, readTsconfig } from "./tsconfig.js";
import { UserError } from "./user-error.js";

/** A program as its files are now. */
export interface Loaded {
  readonly program: Program;
  readonly engine: Engine;
  /** The tsconfig files and every source that a type may come from. */
  readonly files: readonly string[];
}

/** One tsconfig, kept loaded for as long as its files stay the same. */
export interface Project {
  config(): Config;
  /** Loads the program if need be, with `roots` in it. */
  load(roots?: readonly string[]): Loaded;
  /** Lets `text` stand in for a file until that changes on disk. */
  overlay(file: string, text: string): void;
  /** Looks for changes on disk, and says whether there were any. */
  refresh(): boolean;
  dispose(): void;
}

/** A tsconfig with no files is fine here, because the files in question are added to it. */
const NO_INPUTS = new Set([18002, 18003]);

export function openProject(compiler: Compiler, configFile: string | undefined, options: Options): Project {
  const extraRoots = new Set<string>();
  const overlay = new Map<string, string>();
  const stamps = new Map<string, string>();
  let settings: { config: Config; defaults: Options; chain: readonly string[] } | undefined;
  let loaded: Loaded | undefined;

  function readSettings(): NonNullable<typeof settings> {
    if (settings) return settings;
    if (configFile) stamps.set(configFile, stampOf(configFile));
    const tsconfig = configFile === undefined ? undefined : readTsconfig(configFile);
    for (const file of tsconfig?.chain ?? []) stamps.set(file, stampOf(file));
    const config = compiler.readConfig(configFile);
    const errors = config.errors.filter(({ code }) => !NO_INPUTS.has(code));
    if (errors.length > 0) throw new UserError(errors.map((message) => formatMessage(message, showPath)).join("\n"));
    return (settings = {
      config,
      defaults: mergeOptions(pluginOptions(tsconfig), options),
      chain: tsconfig?.chain ?? [],
    });
  }

  function unload(): void {
    loaded?.program.dispose();
    loaded = undefined;
  }

  function load(roots: readonly string[] = []): Loaded {
    const { config, defaults, chain } = readSettings();
    const present = new Set(loaded?.files ?? config.fileNames);
    const missing = roots.filter((root) => !present.has(root) && !extraRoots.has(root));
    for (const root of missing) extraRoots.add(root);
    if (missing.length > 0) unload();
    if (loaded) return loaded;

    // Known files are stamped before they are read, so that a change in between is noticed the next time.
    const stamp = (file: string): void => void (stamps.has(file) || stamps.set(file, stampOf(file)));
    for (const file of [...config.fileNames, ...extraRoots]) stamp(file);
    const program = compiler.open(config, { extraRoots: [...extraRoots], overlay, useReferences: false });
    program.fileNames.forEach(stamp);
    return (loaded = {
      program,
      engine: createEngine(program.checker, defaults, packageOf),
      files: [...chain, ...program.fileNames],
    });
  }

  function refresh(): boolean {
    let hasChanged = false;
    for (const [file, stamp] of stamps) {
      const now = stampOf(file);
      if (now === stamp) continue;
      hasChanged = true;
      stamps.set(file, now);
      overlay.delete(file);
      if (now === "") extraRoots.delete(file);
    }
    hasChanged ||=
      settings !== undefined && compiler.readConfig(configFile).fileNames.join() !== settings.config.fileNames.join();
    if (hasChanged) {
      settings = undefined;
      unload();
    }
    return hasChanged;
  }

  return {
    config: () => readSettings().config,
    load,
    refresh,
    dispose: unload,
    overlay(file, text) {
      overlay.set(file, text);
      unload();
    },
  };
}
