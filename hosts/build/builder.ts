import { dirname } from "node:path";
import { UserError } from "../../support/index.js";
import type { Compiler } from "../../transformer/compiler/index.js";
import { loadCompiler } from "../project/index.js";
import { buildAll, type Flags, type Memory, type Run } from "./build.js";
import { changeOfFiles, changeOfLookups } from "./changes.js";
import { cleanAll } from "./clean.js";
import { createDisk, digest } from "./disk.js";
import { planBuild, type Request, type Unit } from "./plan.js";
import { settingsOf } from "./record.js";

/** Keeps its compiler and what it has built between runs, for watching. */
export interface Builder {
  /** Tells whether there was no error. */
  build(showProgress: Run["showProgress"]): boolean;
  clean(): void;
  /** Whether anything that the last build read has changed. Its outputs do not count, since another tool may edit them. */
  hasChanged(): boolean;
  /** What the last build read. */
  files(): string[];
  close(): void;
}

export function createBuilder(request: Request, flags: Flags, isWatching: boolean): Builder {
  const disk = createDisk();
  const memory: Memory | undefined = isWatching ? { records: new Map(), reaches: new Map() } : undefined;
  let running: Compiler | undefined;
  let units: readonly Unit[] = [];
  /** What the tsconfigs said at the last build, or what was wrong with them. */
  let planned = "";

  function close(): void {
    running?.close();
    running = undefined;
  }

  /** The compiler's process may have died, so a watcher tries once more with another. */
  function withCompiler<Result>(work: (compiler: Compiler) => Result, mayRetry = isWatching): Result {
    try {
      return work((running ??= loadCompiler(dirname(request.roots[0]!), { isConcurrent: true })));
    } catch (failure) {
      if (failure instanceof UserError || !mayRetry) throw failure;
      close();
      memory?.reaches.clear();
      return withCompiler(work, false);
    }
  }

  function plan(): { readonly units: Unit[]; readonly summary: string; readonly failure?: UserError } {
    try {
      return withCompiler((compiler) => {
        const all = planBuild(compiler, request);
        return {
          units: all,
          summary: isWatching ? digest(JSON.stringify(all.map((unit) => settingsOf(unit, "")))) : "",
        };
      });
    } catch (failure) {
      if (failure instanceof UserError) return { units: [], summary: failure.message, failure };
      throw failure;
    }
  }

  function adoptPlan(): void {
    const { units: all, summary, failure } = plan();
    [units, planned] = [all, summary];
    if (failure) throw failure;
  }

  const built = () =>
    units.flatMap((unit) => (memory?.records.has(unit.file) ? { unit, record: memory.records.get(unit.file)! } : []));

  return {
    build(showProgress) {
      adoptPlan();
      return withCompiler((compiler) => buildAll({ compiler, disk, flags, memory, showProgress }, units));
    },
    clean() {
      adoptPlan();
      withCompiler((compiler) => cleanAll({ compiler, disk, flags, showProgress() {} }, units));
    },
    hasChanged: () =>
      built().some(({ record }) => changeOfFiles(disk, record.inputs)) ||
      plan().summary !== planned ||
      built().some(({ unit, record }) => changeOfLookups(disk, unit, record)),
    files: () => [
      ...request.roots,
      ...built().flatMap(({ unit, record }) => [
        ...unit.tsconfig.chain,
        ...Object.keys(record.inputs).filter((file) => !file.endsWith("/package.json")),
      ]),
    ],
    close,
  };
}
