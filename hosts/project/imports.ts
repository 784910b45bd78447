import { cached } from "../../support/index.js";
import type { Program } from "../../transformer/compiler/index.js";

/** Who imports whom, kept across programs, to tell which files an edit cannot reach. */
export interface ImportGraph {
  /** The files whose types may change with `changed`; `undefined` if any may. `program` has the changes. */
  affectedBy(changed: readonly string[], program: Program): Set<string> | undefined;
}

interface Entry {
  readonly imports: readonly string[];
  /** Whether it may declare what other files see without importing it. */
  readonly isAmbient: boolean;
}

const AMBIENT = /\bdeclare\s+(?:global|module)\b|\bnamespace\s|<reference\s/;

export function createImportGraph(): ImportGraph {
  let entries = new Map<string, Entry>();
  let fileList = "";

  function read(file: string, program: Program): Entry {
    const { text } = program.sourceFile(file)!;
    return { imports: program.importsOf(file), isAmbient: AMBIENT.test(text) || !/^(?:import|export)\b/m.test(text) };
  }

  return {
    affectedBy(changed, program) {
      const own = program.fileNames.filter((file) => !file.includes("/node_modules/"));
      // A file that comes or goes, or a tsconfig, may change what any import means.
      const listed = program.fileNames.toSorted().join();
      const isKnown = listed === fileList && changed.every((file) => entries.get(file)?.isAmbient === false);
      if (!isKnown) entries = new Map(own.map((file) => [file, read(file, program)]));
      fileList = listed;
      if (!isKnown) return undefined;

      for (const file of changed) entries.set(file, read(file, program));
      const importers = new Map<string, string[]>();
      for (const [file, { imports }] of entries)
        for (const target of imports) cached(importers, target, () => []).push(file);
      const affected = new Set(changed);
      for (const file of affected) {
        if (entries.get(file)!.isAmbient) return undefined;
        for (const importer of importers.get(file) ?? []) affected.add(importer);
      }
      return affected;
    },
  };
}
