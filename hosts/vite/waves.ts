import { setImmediate as nextTurn } from "node:timers/promises";
import { planFiles, type Workspace } from "../project/index.js";

/**
 * A bundler asks for many files at once. The function that this returns lets a file wait for the others of its wave,
 * so that the compiler is asked about all of them in a few round trips. Files with no call do not wait for the answers.
 */
export function inWaves(workspace: Workspace): (path: string, code: string) => Promise<void> {
  let wave: { readonly codes: Map<string, string>; readonly planned: Promise<Plan> } | undefined;

  async function plan(codes: ReadonlyMap<string, string>): Promise<Plan> {
    // Files arrive as their reads end, so the wave is over when a turn brings none.
    for (let size = -1; size < codes.size; await nextTurn()) size = codes.size;
    wave = undefined;
    // A fault is shown for the file that has it, when that is transformed.
    try {
      const { mayCall, prepare } = planFiles(workspace, codes);
      return {
        mayCall,
        prepared: nextTurn()
          .then(prepare)
          .catch(() => {}),
      };
    } catch {
      return { mayCall: new Set() };
    }
  }

  return async (path, code) => {
    const codes = wave?.codes ?? new Map<string, string>();
    codes.set(path, code);
    const { mayCall, prepared } = await (wave ??= { codes, planned: plan(codes) }).planned;
    if (mayCall.has(path)) await prepared;
  };
}

interface Plan {
  readonly mayCall: ReadonlySet<string>;
  readonly prepared?: Promise<void>;
}
