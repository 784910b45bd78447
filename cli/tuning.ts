import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";

/** Five times the default, by V8's version. V8 complains of a flag that it lacks, and from 13 it has a cheaper optimiser. */
const OPTIMISE_LATER = new Map([
  [11, "--interrupt-budget=660000"],
  [12, "--invocation-count-for-turbofan=15000"],
]);

/** A command is over within seconds, before the runtimes' usual spending on optimising and collecting has paid. */
export function tuneForShortRun(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // On two cores the optimiser's threads take time from TypeScript 7. An earlier one runs in Node, and needs them.
  const later = OPTIMISE_LATER.get(Number.parseInt(process.versions.v8));
  if (later && availableParallelism() <= 2 && hasNativeCompiler()) setFlagsFromString(later);
  // With two threads, one checks and the other collects, and a question about a type waits for either.
  if (availableParallelism() === 2) process.env.GOMAXPROCS ??= "3";
  // Most of what TypeScript 7 allocates stays alive, so a collection costs much and frees little.
  process.env.GOGC ??= "150";
}

/** Only a guess, since the command may name a project elsewhere. */
function hasNativeCompiler(): boolean {
  try {
    const { version } = createRequire(resolve("package.json"))("typescript/package.json") as { version: string };
    return Number.parseInt(version) >= 7;
  } catch {
    return false;
  }
}
