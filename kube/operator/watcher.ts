import type { Api, LabelSelector } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import type { Backoff } from "./backoff.js";
import { guarding, type Guard, type OnInvalid } from "./guard.js";
import { listAndWatch } from "./list-and-watch.js";

/** The `initApply` events from an `init` to its `initDone` are all that exists. A new `init` starts over. */
export type WatcherEvent<T> =
  | { readonly type: "init" | "initDone"; readonly object?: undefined }
  | { readonly type: "initApply" | "apply" | "delete"; readonly object: T };

export interface WatcherOptions {
  readonly labelSelector?: string | LabelSelector;
  readonly fieldSelector?: string;
  /** Objects come with their `metadata` alone. */
  readonly metadataOnly?: boolean;
  /** The default is 500. 0 asks for all objects at once, as is done after a page expires. */
  readonly pageSize?: number;
  /**
   * Asks for each list as the start of a watch (`sendInitialEvents`), which spares the server's memory. Pages are used
   * if the server refuses, or stays silent for 5 s before the list is whole.
   */
  readonly streamingList?: boolean;
  /**
   * After the server was out of reach for longer, or refused a connection, the watcher lists again, since etcd may have
   * been restored meanwhile. The default is 2 s. With `Infinity` it resumes wherever the server lets it.
   */
  readonly resumeWithinMs?: number;
  /**
   * When the server is to end each watch request. The default is 290. The next resumes from the last event or bookmark.
   */
  readonly timeoutSeconds?: number;
  /** How long a connection may be silent before it is replaced. The default is 5 s more than `timeoutSeconds`. */
  readonly idleTimeoutMs?: number;
  /** The default is 800 ms, up to 30 s. It doubles until a watch works, and jitter takes off up to half. */
  readonly backoff?: Backoff;
  /** Told of each error that will be retried. The default prints a warning, except for a 410. Throw to give up. */
  readonly onError?: (error: unknown) => void;
  /**
   * A codec for the whole object. An object that it refuses is reported and skipped. It decodes nothing, and counts
   * `null` as absent, as the server does. An object that turns invalid keeps its last valid state until it is fixed or
   * deleted, so a guarded watcher holds every valid object in memory.
   */
  readonly guard?: Guard;
  /** Told of each object that the guard refuses. The default prints a warning. Throw to give up. */
  readonly onInvalid?: OnInvalid;
  /** Ends the watch, without an error. */
  readonly signal?: AbortSignal;
}

/**
 * Lists, and then follows every change, across lost connections, until the loop is left or `signal` aborts. A lost or
 * silent connection, a 408, a 429 and a 5xx are retried from the same page or version. A 410, a longer outage, or
 * a server that is behind the watcher, starts a new list. A 400, 405 or 422 is thrown. Any other error is thrown until
 * a list has succeeded, and retried afterwards.
 */
export async function* watcher<T extends KubernetesObject>(
  api: Api<T>,
  options: WatcherOptions = {},
): AsyncGenerator<WatcherEvent<T>, void, undefined> {
  for await (const events of watcherBatches(api, options)) {
    for (const event of events) {
      if (options.signal?.aborted) return;
      yield event;
    }
  }
}

/** The same events, a page or a network chunk at a time, which saves several promises for each. */
export async function* watcherBatches<T extends KubernetesObject>(
  api: Api<T>,
  options: WatcherOptions,
): AsyncGenerator<WatcherEvent<T>[], void, undefined> {
  const { guard, onInvalid, metadataOnly } = options;
  if (!guard) return yield* listAndWatch(api, options);
  if (metadataOnly)
    throw new TypeError("A guard needs whole objects. Set `metadataOnly` to false, or remove the guard.");
  const filter = guarding<T>(guard, onInvalid);
  for await (const events of listAndWatch(api, options)) yield events.flatMap(filter);
}
