import { setImmediate as nextTurn } from "node:timers/promises";
import { prepareFiles, type Workspace } from "../project/index.js";

/**
 * A bundler asks for many files at once. The function that this returns lets a file wait for the others of its wave,
 * so that the compiler is asked about all of them in a few round trips.
 */
export function inWaves(workspace: Workspace): (path: string, code: string) => Promise<void> {
  let wave: { readonly codes: Map<string, string>; readonly prepared: Promise<void> } | undefined;

  async function prepare(codes: ReadonlyMap<string, string>): Promise<void> {
    // Files arrive as their reads end, so the wave is over when a turn brings none.
    for (let size = -1; size < codes.size; await nextTurn()) size = codes.size;
    wave = undefined;
    try {
      prepareFiles(workspace, codes);
    } catch {
      // The fault is shown for the file that has it, when that is transformed.
    }
  }

  return (path, code) => {
    const codes = wave?.codes ?? new Map<string, string>();
    codes.set(path, code);
    return (wave ??= { codes, prepared: prepare(codes) }).prepared;
  };
}
