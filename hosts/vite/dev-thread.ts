// The thread that compiles for Vite's dev server, which meanwhile goes on serving.
import Module from "node:module";
import { workerData } from "node:worker_threads";
import { isFile, normalize, readLoosely } from "../../support/files/index.js";
import { fingerprintOf } from "../../transformer/emit/index.js";
import {
  compileFile,
  createWorkspace,
  isSpared,
  nameInProgram,
  transformFile,
  type Project,
} from "../project/index.js";
import { servedOf, type Fingerprints, type FromThread, type ThreadData, type ToThread } from "./dev-messages.js";
import { inWaves } from "./waves.js";

const IDLE_MS = 500;

// From Node 22 this spares compiling TypeScript and the engine at each start. A thread does not share its parent's.
const compileCache = Module as { enableCompileCache?(): void; flushCompileCache?(): void };
compileCache.enableCompileCache?.();

const { options, port, answered } = workerData as ThreadData;
const workspace = createWorkspace(options, () => false);
const joinWave = inWaves(workspace);
const send = (message: FromThread): void => port.postMessage(message);
const underWay = new Set<Promise<void>>();
const reportedLists = new WeakSet<object>();
const reportedFiles = new Set<string>();
/** Another thread, which has since stopped, may have served the others. */
const servedFiles = new Set<string>();
let isPreloaded = false;
let whenIdle: NodeJS.Timeout | undefined;

/** For work whose fault, if it matters, is shown when a file is next requested. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function reportFiles(project: Project, roots?: readonly string[]): void {
  const all = project.load(roots).files;
  if (reportedLists.has(all)) return;
  reportedLists.add(all);
  const files = all.filter((file) => !file.includes("/node_modules/") && !reportedFiles.has(file));
  for (const file of files) reportedFiles.add(file);
  if (files.length > 0) send({ kind: "read", files });
}

function preload(folder: string): void {
  const tsconfig = normalize(`${folder}/tsconfig.json`);
  isPreloaded = isFile(tsconfig);
  if (isPreloaded) reportFiles(workspace.projectFor(tsconfig));
}

async function serve(id: number, path: string, code: string): Promise<void> {
  // The watcher was not yet listening when the program was read.
  if (isPreloaded) attempt(workspace.refresh);
  isPreloaded = false;
  await joinWave(path, code);
  // Each answer leaves before the next file is compiled.
  try {
    const result = transformFile(workspace, path, code);
    if (result) reportFiles(workspace.projectFor(normalize(path)));
    servedFiles.add(normalize(path));
    send({ kind: "transformed", id, result: result && servedOf(result) });
  } catch (failure) {
    send({ kind: "failed", id, failure });
  }
  whenIdle = whenIdle?.refresh() ?? setTimeout(useIdleTime, IDLE_MS);
}

function useIdleTime(): void {
  attempt(workspace.surveyImports);
  // A dev server is usually killed, and Node writes the cache only at an orderly end.
  compileCache.flushCompileCache?.();
}

/** The files that the changes may have reached; `undefined` if any. A request may have found them before the watcher. */
function suspects(): Set<string> | undefined {
  workspace.refresh();
  const affected = [...workspace.takeChanges()].map(([project, changed]) => project.affectedBy(changed));
  return affected.includes(undefined) ? undefined : new Set(affected.flatMap((files) => [...files!]));
}

function fingerprintsOf(files: readonly string[]): Fingerprints {
  const reached = attempt(suspects);
  const current = (file: string): string | undefined => {
    if (!isFile(file)) return undefined;
    reportFiles(workspace.projectFor(file), [file]);
    const text = readLoosely(file);
    if (text !== undefined && isSpared(workspace, file, text)) return "";
    const result = compileFile(workspace, file);
    return result && fingerprintOf(result);
  };
  const wanted = files.filter((file) => !reached || reached.has(nameInProgram(file)) || !servedFiles.has(file));
  return new Map(wanted.map((file) => [file, attempt(() => current(file))]));
}

async function close(): Promise<void> {
  await Promise.all(underWay);
  clearTimeout(whenIdle);
  attempt(workspace.close);
  port.close();
}

port.on("message", (message: ToThread) => {
  switch (message.kind) {
    case "preload":
      return attempt(() => preload(message.folder));
    case "transform": {
      const { id, path, code } = message;
      const answering: Promise<void> = serve(id, path, code).finally(() => underWay.delete(answering));
      return void underWay.add(answering);
    }
    case "fingerprints":
      send({ kind: "fingerprints", id: message.id, fingerprints: fingerprintsOf(message.files) });
      Atomics.add(answered, 0, 1);
      return void Atomics.notify(answered, 0);
    case "close":
      return void close();
  }
});
