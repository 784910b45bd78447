import { normalize } from "../../support/files/index.js";
import { mayHaveCalls } from "../../transformer/candidates/index.js";
import { SUPPORT_MODULE } from "../../transformer/emit/index.js";
import { isComponent, type HostOptions } from "../project/index.js";
import { startDevThread, type DevThread } from "./dev-client.js";
import type { Served } from "./dev-messages.js";

/** The little that is used of Vite's dev server, so that no version of Vite is needed for the types. */
interface DevServer {
  readonly config: { readonly root: string; readonly experimental?: { readonly bundledDev?: boolean } };
  readonly watcher: {
    readonly closed?: boolean;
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

export interface DevServerHooks {
  readonly hooks: object;
  readonly config: object;
  close(): void;
  isServing(): boolean;
  transform(path: string, code: string): Promise<Served | undefined>;
}

/**
 * Types are not in the module graph. After a change, each file whose schemas now differ is announced as changed
 * too, which reaches hot updates, server-side modules and Vitest's reruns alike, and reloads nothing else.
 */
export function devServerHooks(options: HostOptions | undefined): DevServerHooks {
  const fingerprints = new Map<string, string>();
  let server: DevServer | undefined;
  let thread: DevThread | undefined;

  function watch(files: readonly string[]): void {
    const outside = files.filter((file) => !file.startsWith(`${server!.config.root}/`));
    // Adding to a closed watcher would open it again.
    if (outside.length > 0 && !server!.watcher.closed) server!.watcher.add(outside);
  }

  function runningThread(): DevThread {
    if (!thread?.isRunning)
      thread = startDevThread(options, {
        read: watch,
        served: (file, fingerprint) => fingerprints.set(file, fingerprint),
      });
    return thread;
  }

  function announceStale(changed: string): void {
    if (!thread || !/\.(?:[cm]?[jt]sx?|json|vue|svelte)$/.test(changed)) return;
    // Without the thread, nothing says which files a change has reached.
    const current = thread.isRunning
      ? thread.fingerprintsOf(fingerprints.keys())
      : new Map([...fingerprints.keys()].map((file) => [file, undefined]));
    for (const [file, fingerprint] of current) {
      if (!fingerprints.has(file) || fingerprints.get(file) === fingerprint) continue;
      fingerprints.delete(file);
      server!.moduleGraph.onFileChange(file);
      if (file === normalize(changed)) continue;
      // A component's plugin would compare the file's text, find no change, and update nothing.
      if (!isComponent(file)) setImmediate(() => server?.watcher.emit("change", file));
      else for (const module of server!.moduleGraph.getModulesByFile(file) ?? []) void server!.reloadModule(module);
    }
  }

  return {
    close: () => thread?.close(),
    isServing: () => server !== undefined,
    transform: (path, code) => runningThread().transform(path, code),
    // Vite's scan of the sources cannot see this import, and finding it later would reload the page.
    config: { optimizeDeps: { exclude: [SUPPORT_MODULE.specifier] } },
    hooks: {
      configureServer(started: DevServer) {
        server = started;
        for (const event of ["add", "change", "unlink"] as const) started.watcher.prependListener(event, announceStale);
        // Vitest starts a server for each project, and may run none of its files.
        if (!process.env.VITEST && !started.config.experimental?.bundledDev)
          runningThread().preload(started.config.root);
      },
      // Vitest's cache on disk knows a module only by its own text.
      configureVitest(context: VitestContext) {
        const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
        define?.(({ sourceCode }) => (mayHaveCalls(sourceCode) ? false : undefined));
      },
    },
  };
}
