// Runs the command line on a thread that stays, because loading and warming TypeScript is most of a short run.
// The modules of cli/ are loaded anew each time, and a command has ended when it leaves nothing to wait for, as in a process.
import { Console } from "node:console";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker, workerData } from "node:worker_threads";

const CLI = fileURLToPath(new URL("../../dist/cjs/cli", import.meta.url));
export const MAIN = join(CLI, "main.js");

let thread;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const ended = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { commands: port2, ended },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
    // The stack is a main thread's, so that what overflows there does here.
    resourceLimits: { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 192 },
  });
  worker.unref();
  return { worker, port: port1, ended };
}

/** Gives `{ status, stdout, stderr }`, as `spawnSync` does. */
export function runWarm(args, { cwd, timeout }) {
  const { worker, port, ended } = (thread ??= startThread());
  const before = process.cwd();
  process.chdir(cwd);
  try {
    Atomics.store(ended, 0, 0);
    port.postMessage(args);
    if (Atomics.wait(ended, 0, 0, timeout) !== "timed-out") return receiveMessageOnPort(port).message;
    thread = void worker.terminate();
    return { status: null, error: "timed out" };
  } finally {
    process.chdir(before);
  }
}

function serve({ commands, ended }) {
  const require = createRequire(import.meta.url);
  process.on("uncaughtException", (error) => (console.error(error), (process.exitCode = 1)));
  commands.on("message", (args) => {
    const printed = { stdout: "", stderr: "" };
    for (const name of Object.keys(printed)) {
      const value = new Writable({ write: (chunk, _, done) => ((printed[name] += chunk), done()) });
      Object.defineProperty(process, name, { value, configurable: true });
    }
    globalThis.console = new Console(process.stdout, process.stderr);
    process.argv = [process.execPath, MAIN, ...args];
    process.exitCode = undefined;
    for (const file of Object.keys(require.cache)) if (file.startsWith(CLI)) delete require.cache[file];
    commands.unref();
    process.once("beforeExit", () => {
      commands.ref();
      commands.postMessage({ status: process.exitCode ?? 0, ...printed });
      Atomics.store(ended, 0, 1);
      Atomics.notify(ended, 0);
    });
    createRequire(MAIN)(MAIN);
  });
}

if (workerData?.commands) {
  await import("./typescript.js");
  serve(workerData);
}
