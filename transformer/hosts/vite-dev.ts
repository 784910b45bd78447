import { isFile, normalize } from "../../files/index.js";
import { mayHaveCalls } from "../calls/index.js";
import { fingerprintOf } from "../engine/index.js";
import { compileFile, isComponent, nameInProgram, type Transformed, type Workspace } from "../project/index.js";

/** The little that is used of Vite's dev server, so that no version of Vite is needed for the types. */
interface DevServer {
  readonly watcher: {
    add(files: readonly string[]): unknown;
    emit(event: "change", file: string): unknown;
    prependListener(event: "add" | "change" | "unlink", listener: (file: string) => void): unknown;
  };
  readonly moduleGraph: { onFileChange(file: string): void; getModulesByFile(file: string): Set<object> | undefined };
  reloadModule(module: object): Promise<void>;
}

interface VitestContext {
  defineCacheKeyGenerator?: CacheKeyHook;
  experimental_defineCacheKeyGenerator?: CacheKeyHook;
}
type CacheKeyHook = (generator: (module: { sourceCode: string }) => false | undefined) => void;

const IDLE_MS = 500;

export interface DevServerHooks {
  readonly hooks: object;
  isServing(): boolean;
  track(file: string, result: Transformed): void;
}

/**
 * Types are not in the module graph. After a change, each file whose schemas now differ is announced as changed
 * too, which reaches hot updates, server-side modules and Vitest's reruns alike, and reloads nothing else.
 */
export function devServerHooks(workspace: Workspace): DevServerHooks {
  const fingerprints = new Map<string, string>();
  const watched = new Set<string>();
  let server: DevServer | undefined;
  let whenIdle: NodeJS.Timeout | undefined;

  function currentFingerprint(file: string): string | undefined {
    try {
      const result = isFile(file) ? compileFile(workspace, file) : undefined;
      return result && fingerprintOf(result);
    } catch {
      // The fault is shown when the file is next requested.
      return undefined;
    }
  }

  /** The files that the changes may have reached; `undefined` if any. A request may have found them before the watcher. */
  function suspects(): Set<string> | undefined {
    try {
      workspace.refresh();
      const affected = [...workspace.takeChanges()].map(([project, changed]) => project.affectedBy(changed));
      return affected.includes(undefined) ? undefined : new Set(affected.flatMap((files) => [...files!]));
    } catch {
      return undefined;
    }
  }

  function surveyImports(): void {
    try {
      workspace.surveyImports();
    } catch {
      // Without the survey, the next change has every file looked at.
    }
  }

  function announceStale(changed: string): void {
    if (!/\.(?:[cm]?[jt]sx?|json|vue|svelte)$/.test(changed)) return;
    const reached = suspects();
    for (const [file, fingerprint] of fingerprints) {
      if (reached?.has(nameInProgram(file)) === false || currentFingerprint(file) === fingerprint) continue;
      fingerprints.delete(file);
      server!.moduleGraph.onFileChange(file);
      if (file === normalize(changed)) continue;
      // A component's plugin would compare the file's text, find no change, and update nothing.
      if (!isComponent(file)) setImmediate(() => server?.watcher.emit("change", file));
      else for (const module of server!.moduleGraph.getModulesByFile(file) ?? []) void server!.reloadModule(module);
    }
  }

  return {
    isServing: () => server !== undefined,
    track(file, { fingerprint, dependencies }) {
      fingerprints.set(file, fingerprint);
      whenIdle = whenIdle?.refresh() ?? setTimeout(surveyImports, IDLE_MS).unref();
      const unwatched = dependencies.filter((one) => !watched.has(one) && !one.includes("/node_modules/"));
      for (const one of unwatched) watched.add(one);
      if (unwatched.length > 0) server!.watcher.add(unwatched);
    },
    hooks: {
      configureServer(started: DevServer) {
        server = started;
        for (const event of ["add", "change", "unlink"] as const) started.watcher.prependListener(event, announceStale);
      },
      // Vitest's cache on disk knows a module only by its own text.
      configureVitest(context: VitestContext) {
        const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
        define?.(({ sourceCode }) => (mayHaveCalls(sourceCode) ? false : undefined));
      },
      closeBundle() {
        if (server) workspace.close();
      },
    },
  };
}
