import { rmSync } from "node:fs";
import { isFile, showPath } from "../../support/files/index.js";
import type { Run } from "./build.js";
import { hasSources, type Unit } from "./plan.js";
import { readRecord, removeRecord } from "./record.js";

/** Removes each project's outputs and its record. */
export function cleanAll({ compiler, disk, flags }: Run, units: readonly Unit[]): void {
  // All are listed first, since a project is read through the declarations of others.
  const files = units.filter(hasSources).flatMap((unit) => {
    const recorded = Object.entries(readRecord(unit)?.outputs ?? {});
    const unchanged = recorded.flatMap(([file, hash]) => (disk.hashOf(file) === hash ? file : []));
    return [...unchanged, ...(unit.config.options.noEmit ? [] : outputsOf(unit))];
  });
  const sources = new Set(units.flatMap(({ config }) => config.fileNames));
  for (const file of new Set(files)) {
    if (sources.has(file) || !isFile(file)) continue;
    if (flags.isVerbose) console.log(`Removing ${showPath(file)}.`);
    rmSync(file);
  }
  units.forEach(removeRecord);

  /** Only by emitting does TypeScript 7 tell the names. */
  function outputsOf({ config }: Unit): string[] {
    const { changesOf } =
      require("../../transformer/emit/index.js") as typeof import("../../transformer/emit/index.js");
    const program = compiler.beginOpen(config, { extraRoots: [], overlay: new Map(), useReferences: true })();
    try {
      const none = changesOf(program.checker, new Map());
      return [
        ...program
          .beginEmit(
            () => none,
            () => undefined,
          )
          .finish(none)
          .files.keys(),
      ];
    } finally {
      program.dispose();
    }
  }
}
