import type { Api, WatchEvent, WatchOptions } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { linkedAbort } from "./linked-abort.js";
import { isTimeout, refusesStreaming } from "./watch-errors.js";

/** The server does not stream lists, and pages must do. */
export class NoStreamingError extends Error {}

/** A server that ignores `sendInitialEvents` says nothing about it, and never closes the list. */
const LONGEST_SILENCE_MS = 5000;

export function closesList({ type, object }: WatchEvent<KubernetesObject>): boolean {
  return type === "BOOKMARK" && object.metadata?.annotations?.["k8s.io/initial-events-end"] === "true";
}

/** A watch that starts with every object, and the bookmark that closes that list. Otherwise it throws. */
export async function* streamingList<T extends KubernetesObject>(
  api: Api<T>,
  options: WatchOptions,
): AsyncGenerator<WatchEvent<T>[], void, undefined> {
  const stopper = linkedAbort(options.signal);
  const giveUp = (): void => stopper.abort(new NoStreamingError());
  let timer = setTimeout(giveUp, LONGEST_SILENCE_MS);
  let isClosed = false;
  try {
    for await (const changes of api.watchBatches({ ...options, sendInitialEvents: true, signal: stopper.signal })) {
      clearTimeout(timer);
      for (const change of changes) {
        isClosed ||= closesList(change);
        if (isClosed) break;
        if (change.type === "MODIFIED" || change.type === "DELETED") throw new NoStreamingError();
      }
      yield changes;
      if (!isClosed) timer = setTimeout(giveUp, LONGEST_SILENCE_MS);
    }
    if (!isClosed) throw new NoStreamingError();
  } catch (error) {
    const isUnsupported = stopper.signal.aborted || refusesStreaming(error) || isTimeout(error);
    throw !isClosed && isUnsupported ? new NoStreamingError() : error;
  } finally {
    clearTimeout(timer);
    stopper.abort();
  }
}
