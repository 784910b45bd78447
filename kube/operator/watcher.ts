import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, ConnectionError, type Api, type LabelSelector } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { backoffMs, type Backoff } from "./backoff.js";
import { guarding, type Guard, type OnInvalid } from "./guard.js";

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

type State =
  | { readonly phase: "empty" }
  | { readonly phase: "listing"; readonly continueToken?: string }
  | { readonly phase: "watching"; readonly resourceVersion: string };

/** A watch that lasts this long has worked, even if nothing happened. */
const HEALTHY_WATCH_MS = 10_000;
/** No `timeoutSeconds` ends a watch sooner. */
const SHORTEST_TIMEOUT_MS = 1000;
const MALFORMED_REQUEST_CODES = new Set([400, 405, 422]);

/**
 * Lists, and then follows every change, across lost connections, until the loop is left or `signal` aborts. A lost or
 * silent connection, a 408, a 429 and a 5xx are retried from the same page or version. A 410, or a server that is
 * behind the watcher, starts a new list. A 400, 405 or 422 is thrown. Any other error is thrown until a list has
 * succeeded, and retried afterwards.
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

async function* listAndWatch<T extends KubernetesObject>(
  api: Api<T>,
  options: WatcherOptions,
): AsyncGenerator<WatcherEvent<T>[], void, undefined> {
  const { labelSelector, fieldSelector, metadataOnly, signal, pageSize = 500, timeoutSeconds, idleTimeoutMs } = options;
  const { initialMs = 800, maxMs = 30_000 } = options.backoff ?? {};
  const { onError = (error: unknown): void => warn(api.resource.plural, error) } = options;
  const selection = { labelSelector, fieldSelector, metadataOnly, signal };
  let state: State = { phase: "empty" };
  let hasListed = false;
  // Where paging takes longer than a token lasts, only a list in one reply ever ends.
  let hasTokenExpired = false;
  // Only a watch that works resets this: a list that works may be followed by a watch that never does.
  let failures = 0;

  async function backOff(): Promise<void> {
    // Only an abort rejects, and the loop below ends on that.
    await sleep(backoffMs(++failures, initialMs, maxMs), undefined, { signal }).catch(() => {});
  }

  async function nextPage(continueToken: string | undefined): Promise<WatcherEvent<T>[]> {
    const limit = hasTokenExpired ? 0 : pageSize;
    const { metadata, items } = await api.listPage({ ...selection, limit, continue: continueToken });
    const events = items.map((object): WatcherEvent<T> => ({ type: "initApply", object }));
    if (metadata.continue) {
      state = { phase: "listing", continueToken: metadata.continue };
      return events;
    }
    state = { phase: "watching", resourceVersion: versionOf(metadata) };
    hasListed = true;
    hasTokenExpired = false;
    events.push({ type: "initDone" });
    return events;
  }

  async function* follow(resourceVersion: string): AsyncGenerator<WatcherEvent<T>[], void, undefined> {
    const startedAt = performance.now();
    let hasWorked = false;
    try {
      for await (const changes of api.watchBatches({ ...selection, resourceVersion, timeoutSeconds, idleTimeoutMs })) {
        const events: WatcherEvent<T>[] = [];
        for (const { type, object } of changes) {
          resourceVersion = versionOf(object.metadata);
          if (type !== "BOOKMARK") events.push({ type: type === "DELETED" ? "delete" : "apply", object });
        }
        state = { phase: "watching", resourceVersion };
        hasWorked ||= changes.length > 0;
        if (events.length > 0) yield events;
      }
      hasWorked ||= performance.now() - startedAt >= SHORTEST_TIMEOUT_MS;
    } finally {
      if (hasWorked || performance.now() - startedAt >= HEALTHY_WATCH_MS) failures = 0;
    }
    // A server that ends every watch at once must not be asked in a tight loop.
    if (!hasWorked) await backOff();
  }

  while (!signal?.aborted) {
    // The steps above assign `state`, which the compiler's narrowing does not see.
    const current = state as State;
    try {
      switch (current.phase) {
        case "empty":
          state = { phase: "listing" };
          yield [{ type: "init" }];
          break;
        case "listing":
          yield await nextPage(current.continueToken);
          break;
        case "watching":
          yield* follow(current.resourceVersion);
          break;
      }
    } catch (error) {
      if (signal?.aborted) return;
      if (!isWorthRetrying(error, hasListed)) throw error;
      if (hasLostItsPlace(error)) {
        hasTokenExpired ||= current.phase === "listing" && current.continueToken !== undefined;
        state = { phase: "empty" };
      }
      onError(error);
      await backOff();
    }
  }
}

class MissingVersionError extends Error {}

function versionOf(metadata: { resourceVersion?: string } | undefined): string {
  if (!metadata?.resourceVersion) throw new MissingVersionError("The server sent no resourceVersion to watch from.");
  return metadata.resourceVersion;
}

/** A 401, 403 or 404 at the start is a mistake in the set-up. Later it is also what a restarting server says. */
function isWorthRetrying(error: unknown, hasListed: boolean): boolean {
  if (!(error instanceof ApiError)) return hasListed || error instanceof ConnectionError;
  if (MALFORMED_REQUEST_CODES.has(error.code)) return false;
  return hasListed || error.code >= 500 || [408, 410, 429].includes(error.code);
}

function hasLostItsPlace(error: unknown): boolean {
  if (!(error instanceof ApiError)) return error instanceof MissingVersionError;
  // A server restored from a backup is behind the version that is asked for.
  return error.code === 410 || (error.code === 504 && /too large resource version/i.test(error.message));
}

function warn(plural: string, error: unknown): void {
  const isRoutine = error instanceof ApiError && error.code === 410;
  if (!isRoutine) console.warn(`Watching ${plural} failed, and will be retried: ${error}`);
}
