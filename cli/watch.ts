import { watch, type FSWatcher } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../support/index.js";

export interface Watched {
  run(): void;
  /** Whether anything that `run` read has changed since. */
  hasChanged(): boolean;
  files(): Iterable<string>;
  close(): void;
}

const SETTLE_MS = 50;
/** Events miss new folders and some network drives. */
const POLL_MS = 1000;

/** Runs now and after each change, until the process is told to stop. An error is shown, and is no reason to stop. */
export function runAndWatch(watched: Watched): Promise<boolean> {
  const watchers = new Map<string, FSWatcher>();
  let settling: NodeJS.Timeout | undefined;

  function run(): void {
    try {
      watched.run();
    } catch (failure) {
      if (!(failure instanceof UserError)) throw failure;
      console.error(failure.message);
    }
    for (const file of watched.files()) watchFolder(dirname(file));
    console.error("Watching for changes.");
  }
  function check(): void {
    if (watched.hasChanged()) run();
  }
  function watchFolder(folder: string): void {
    if (watchers.has(folder) || folder.includes("/node_modules/")) return;
    try {
      const watcher = watch(folder, () => {
        clearTimeout(settling);
        settling = setTimeout(check, SETTLE_MS);
      });
      watchers.set(
        folder,
        watcher.on("error", () => watchers.delete(folder)),
      );
    } catch {
      // Polling covers a folder that cannot be watched.
    }
  }

  return new Promise((resolve) => {
    const poll = setInterval(check, POLL_MS);
    const stop = (): void => {
      clearInterval(poll);
      clearTimeout(settling);
      for (const watcher of watchers.values()) watcher.close();
      watched.close();
      resolve(true);
    };
    process.once("SIGINT", stop).once("SIGTERM", stop);
    run();
  });
}
