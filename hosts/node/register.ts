// `node --import schemafor/register main.ts`: runs TypeScript with its calls compiled.
import { writeSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { compareVersion } from "../../support/index.js";
import { SYNCHRONOUS_HOOKS } from "./node-hooks.js";
import { compileForNode, onDependencies } from "./node-source.js";
import { firstResolved } from "./spellings.js";
import { isWatched } from "./workspace.js";

interface CommonJsLoader {
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
  registerHooks(hooks: object): void;
}

const loader = Module as unknown as CommonJsLoader;

/** `node --watch` knows only the files that are loaded, and one that holds only types never is. */
function reportToWatcher(files: readonly string[]): void {
  if (isWatched()) process.send?.({ "watch:require": files });
}

function registerInThread(): void {
  const { port1, port2 } = new MessageChannel();
  Module.register("./node-hooks.js", { parentURL: pathToFileURL(__filename).href, data: port2, transferList: [port2] });
  port1.on("message", reportToWatcher).unref();
  process.on("exit", () => {
    for (let next; (next = receiveMessageOnPort(port1));) reportToWatcher(next.message as string[]);
  });
}

onDependencies(reportToWatcher);
// Hooks on a thread of their own are deprecated in Node 26, and do not mix with the synchronous ones that tsx uses
// from these versions. That thread has no parent, and needs no hooks itself.
const isFrom = (version: string): boolean => compareVersion(process.versions.node, version) >= 0;
if (isFrom("24.11.1") || (isFrom("22.22.3") && !isFrom("23"))) loader.registerHooks(SYNCHRONOUS_HOOKS);
else if (isMainThread || parentPort) registerInThread();
process.setSourceMapsEnabled(true);

process.on("uncaughtExceptionMonitor", (error: NodeJS.ErrnoException) => {
  if (error?.code !== "ERR_SCHEMAFOR" || !isMainThread || process.listenerCount("uncaughtException") > 0) return;
  writeSync(2, `${error.message}\n`);
  process.exit(1);
});

// On Node 20 the hooks above do not see `require`, which has only these older ones. Under Yarn's Plug'n'Play,
// this file's own `require` may lack them.
const { extensions } = Module.createRequire(__filename);
for (const extension of [".ts", ".cts", ".tsx"]) {
  extensions[extension] = (module, file) => {
    (module as unknown as { _compile(code: string, file: string): void })._compile(
      compileForNode(file, "commonjs"),
      file,
    );
  };
}

const resolveFilename = loader._resolveFilename;
loader._resolveFilename = function (specifier, parent, ...rest) {
  return firstResolved(specifier, parent?.filename, (spelling) =>
    resolveFilename.call(this, spelling, parent, ...rest),
  );
};
