import type { Api } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { linkedAbort } from "./linked-abort.js";
import { createStore, type IndexedStore, type StoreHooks } from "./store.js";
import { watcherBatches, type WatcherEvent, type WatcherOptions } from "./watcher.js";

export interface ReflectorOptions<T> extends WatcherOptions, StoreHooks<T> {}

/** A store that keeps itself up to date. */
export interface Reflector<T> extends IndexedStore<T> {
  /** Resolves once the first list is in, and rejects if the reflector ends before that. */
  ready(): Promise<void>;
  /** Closes the connection, and returns `done`. The store keeps its contents. */
  stop(): Promise<void>;
  /** Resolves when stopped. An error that retrying cannot mend rejects it, and ends the process if left unhandled. */
  readonly done: Promise<void>;
}

/**
 * Starts at once to mirror the objects of `api` in memory. While it lists again, readers see the old contents; then
 * `onChange` reports each difference, deletions included.
 */
export function reflector<T extends KubernetesObject>(api: Api<T>, options: ReflectorOptions<T> = {}): Reflector<T> {
  const { store, write } = createStore(api.namespace, options);
  const stopper = linkedAbort(options.signal);
  let isReady = false;
  let announceReady: () => void;
  const listed = new Promise<void>((resolve) => (announceReady = resolve));

  const done = reflect(api, { ...options, signal: stopper.signal }, (event) => {
    write(event);
    if (event.type !== "initDone") return;
    isReady = true;
    announceReady();
  }).finally(() => stopper.abort());

  // A promise apart from `done`, which stays unhandled unless a caller of `ready` has been given its error.
  const exposed = done.then();
  async function ready(): Promise<void> {
    try {
      await Promise.race([listed, done]);
    } catch (error) {
      exposed.catch(() => {});
      throw error;
    }
    if (!isReady) throw stopper.signal.reason;
  }

  function stop(): Promise<void> {
    stopper.abort();
    return exposed;
  }
  return Object.assign(store, { ready, stop, done: exposed });
}

export async function reflect<T extends KubernetesObject>(
  api: Api<T>,
  options: WatcherOptions,
  write: (event: WatcherEvent<T>) => void,
): Promise<void> {
  const { apiVersion } = api.resource;
  for await (const events of watcherBatches(api, options)) {
    for (const event of events) {
      // The parser gives each object its own copy of this string; one will do for all.
      if (event.object?.apiVersion === apiVersion) event.object.apiVersion = apiVersion;
      write(event);
    }
    // The suspended generators still refer to the batch, and would keep its objects, untrimmed, while they wait.
    events.length = 0;
  }
}
