import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";

/** Sets up V8, and the Go runtime of TypeScript 7, for a run of seconds. The user's own settings for Go come first. */
export function tuneForShortRun(): void {
  // A command is over before deep inlining pays, and on few cores the optimiser's thread slows the work by a tenth.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // Most of what the compiler allocates stays alive, so a collection costs much and frees little.
  process.env.GOGC ??= "150";
  // With two threads, one checks and the other collects, and a question about a type waits for either.
  if (availableParallelism() === 2) process.env.GOMAXPROCS ??= "3";
}
