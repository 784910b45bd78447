import { setTimeout as sleep } from "node:timers/promises";
import type { Api, WatchEvent } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { backoffMs } from "./backoff.js";
import { isOlder, trackContact } from "./contact.js";
import { keyOf, refOf } from "./references.js";
import { closesList, NoStreamingError, streamingList } from "./streaming-list.js";
import { hasLostItsPlace, isWorthRetrying, versionOf, warn } from "./watch-errors.js";
import type { WatcherEvent, WatcherOptions } from "./watcher.js";

/** In `starting`, an `init` has been reported, and no object yet. */
type State =
  | { readonly phase: "empty" | "starting" }
  | { readonly phase: "paging"; readonly continueToken: string; readonly reported: Set<string> }
  | { readonly phase: "watching"; readonly resourceVersion: string };

type Batches<T> = AsyncGenerator<WatcherEvent<T>[], void, undefined>;

/** A watch that lasts this long has worked, even if nothing happened. */
const HEALTHY_WATCH_MS = 10_000;
/** No `timeoutSeconds` ends a watch sooner. */
const SHORTEST_TIMEOUT_MS = 1000;

/** The watcher's state machine. */
export async function* listAndWatch<T extends KubernetesObject>(api: Api<T>, options: WatcherOptions): Batches<T> {
  const { labelSelector, fieldSelector, metadataOnly, signal, pageSize = 500, timeoutSeconds, idleTimeoutMs } = options;
  const { initialMs = 800, maxMs = 30_000 } = options.backoff ?? {};
  const { onError = (error: unknown): void => warn(api.resource.plural, error) } = options;
  const selection = { labelSelector, fieldSelector, metadataOnly, signal };
  const watch = { ...selection, timeoutSeconds, idleTimeoutMs };
  const contact = trackContact(options);
  let state: State = { phase: "empty" };
  let mayStream = options.streamingList;
  let hasListed = false;
  // Where paging takes longer than a token lasts, only a list in one reply ever ends.
  let hasTokenExpired = false;
  // Only a watch that works resets this: a list that works may be followed by a watch that never does.
  let failures = 0;

  async function backOff(): Promise<void> {
    // Only an abort rejects, and the loop below ends on that.
    await sleep(backoffMs(++failures, initialMs, maxMs), undefined, { signal }).catch(() => {});
  }

  async function nextPage(continueToken?: string, reported = new Set<string>()): Promise<WatcherEvent<T>[]> {
    const limit = hasTokenExpired ? 0 : pageSize;
    const { metadata, items } = await api.listPage({ ...selection, limit, continue: continueToken });
    contact.heard();
    // Under a field selector on the namespace, the server sends its first page twice.
    const fresh = continueToken ? items.filter((object) => !reported.has(keyOf(refOf(object)))) : items;
    const events = fresh.map((object): WatcherEvent<T> => ({ type: "initApply", object }));
    if (metadata.continue) {
      for (const object of fresh) reported.add(keyOf(refOf(object)));
      state = { phase: "paging", continueToken: metadata.continue, reported };
      return events;
    }
    state = { phase: "watching", resourceVersion: versionOf(metadata) };
    hasListed = true;
    hasTokenExpired = false;
    events.push({ type: "initDone" });
    return events;
  }

  /** Without a version, `batches` start with a streamed list. */
  async function* follow(batches: AsyncIterable<WatchEvent<T>[]>, resourceVersion?: string): Batches<T> {
    const startedAt = performance.now();
    let hasWorked = false;
    try {
      for await (const changes of batches) {
        contact.heard();
        const events: WatcherEvent<T>[] = [];
        for (const change of changes) {
          const { type, object } = change;
          if (resourceVersion !== undefined) {
            resourceVersion = versionOf(object.metadata);
            hasWorked = true;
            if (type !== "BOOKMARK") events.push({ type: type === "DELETED" ? "delete" : "apply", object });
          } else if (closesList(change)) {
            resourceVersion = versionOf(object.metadata);
            hasListed = true;
            events.push({ type: "initDone" });
          } else if (type === "ADDED") {
            events.push({ type: "initApply", object });
          }
        }
        // A streamed list has no order, so half of one cannot be resumed.
        state = resourceVersion === undefined ? { phase: "empty" } : { phase: "watching", resourceVersion };
        if (events.length > 0) yield events;
        contact.resumed();
      }
      hasWorked ||= performance.now() - startedAt >= SHORTEST_TIMEOUT_MS;
    } finally {
      if (hasWorked || performance.now() - startedAt >= HEALTHY_WATCH_MS) failures = 0;
    }
    // A server that ends every watch at once must not be asked in a tight loop.
    if (!hasWorked) await backOff();
  }

  /** Whether the server's history is still the one that `current` is a place in. */
  async function canResume(current: State): Promise<boolean> {
    const advice = contact.advice();
    if (advice !== "check" || current.phase !== "watching") return advice !== "list";
    const { metadata } = await api.listPage({ ...selection, metadataOnly: true, limit: 1 });
    contact.heard();
    return !isOlder(versionOf(metadata), current.resourceVersion);
  }

  async function* step(current: State): Batches<T> {
    switch (current.phase) {
      case "empty":
        state = { phase: "starting" };
        return yield [{ type: "init" }];
      case "starting":
        return mayStream ? yield* follow(streamingList(api, watch)) : yield await nextPage();
      case "paging":
        return yield await nextPage(current.continueToken, current.reported);
      case "watching":
        return yield* follow(
          api.watchBatches({ ...watch, resourceVersion: current.resourceVersion }),
          current.resourceVersion,
        );
    }
  }

  while (!signal?.aborted) {
    // The steps above assign `state`, which the compiler's narrowing does not see.
    const current = state as State;
    const startedAt = performance.now();
    try {
      const hasPlace = current.phase === "paging" || current.phase === "watching";
      if (hasPlace && !(await canResume(current))) state = { phase: "empty" };
      else yield* step(current);
      contact.ended(startedAt);
    } catch (error) {
      if (signal?.aborted) return;
      contact.ended(startedAt, error);
      if (error instanceof NoStreamingError) {
        mayStream = false;
        continue;
      }
      if (!isWorthRetrying(error, hasListed)) throw error;
      if (hasLostItsPlace(error)) {
        hasTokenExpired ||= current.phase === "paging";
        state = { phase: "empty" };
      }
      onError(error);
      await backOff();
    }
  }
}
