import { join } from "node:path";
import { isatty } from "node:tty";
import { createStatusLine, statusLineOn } from "./status-line.js";

type Show = (text: string) => void;

/**
 * Shows `text`, or what `work` says later, on a terminal once the run has taken two seconds. To print, `work` first
 * shows an empty text. It never yields, so another thread keeps the time.
 */
export function withProgress<Result>(text: string, work: (show: Show) => Result): Result {
  if (!isatty(2) || process.env.TERM === "dumb") return work(() => {});
  const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
  const memory = createStatusLine();
  const line = statusLineOn(memory);
  const workerData = { memory, start: Date.now(), columns: process.stderr.columns || 80 };
  line.set(text);
  const thread = new Worker(join(__dirname, "progress-thread.js"), { workerData });
  thread.unref();
  try {
    return work(line.set);
  } finally {
    line.set("");
    void thread.terminate();
  }
}
