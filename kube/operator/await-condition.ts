import type { SingleApi } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { LONGEST_TIMER_MS } from "./backoff.js";
import { linkedAbort } from "./linked-abort.js";
import { watcher, type WatcherOptions } from "./watcher.js";

/** Is given `undefined` while the object does not exist. */
export type Condition<T> = (object: T | undefined) => boolean;

export interface AwaitOptions extends Pick<WatcherOptions, "backoff" | "idleTimeoutMs" | "onError"> {
  /** Rejects with a `TimeoutError` after this long. The default is to wait for ever. */
  readonly timeoutMs?: number;
  /** Rejects with its reason. */
  readonly signal?: AbortSignal;
}

/**
 * Resolves with the first state of the named object that meets `condition`. It recovers from errors as a watcher does.
 */
export async function awaitCondition<T extends KubernetesObject>(
  api: SingleApi<T>,
  name: string,
  condition: Condition<T>,
  { timeoutMs, signal, ...options }: AwaitOptions = {},
): Promise<T | undefined> {
  if (!name) throw new TypeError("awaitCondition needs the name of an object.");
  const stopper = linkedAbort(signal);
  const giveUp = (): void => {
    const message = `${api.resource.kind} ${name} did not meet the condition within ${timeoutMs} ms.`;
    stopper.abort(new DOMException(message, "TimeoutError"));
  };
  const timer = timeoutMs === undefined ? undefined : setTimeout(giveUp, Math.min(timeoutMs, LONGEST_TIMER_MS));
  const fieldSelector = `metadata.name=${name.replace(/[\\,=]/g, "\\$&")}`;
  try {
    let latest: T | undefined;
    for await (const { type, object } of watcher(api, { ...options, fieldSelector, signal: stopper.signal })) {
      if (type !== "initDone") latest = type === "delete" ? undefined : object;
      if (type !== "init" && type !== "initApply" && condition(latest)) return latest;
    }
    throw stopper.signal.reason;
  } finally {
    clearTimeout(timer);
    stopper.abort();
  }
}

interface ReportedCondition {
  type: string;
  status: string;
  observedGeneration?: number;
}

/** `status.conditions` has this entry, such as `Established` or `Ready`, and it is not about an older generation. */
export function hasCondition(type: string, status: "True" | "False" | "Unknown" = "True"): Condition<KubernetesObject> {
  return (object) => {
    const reported = (object as { status?: { conditions?: ReportedCondition[]; observedGeneration?: number } })?.status;
    const found = reported?.conditions?.find((condition) => condition.type === type);
    const observed = found?.observedGeneration ?? reported?.observedGeneration ?? Infinity;
    return found?.status === status && observed >= (object?.metadata?.generation ?? 0);
  };
}

/** The object is gone. Given its `uid`, a new object of the same name counts as that too. */
export function isDeleted(uid?: string): Condition<KubernetesObject> {
  return (object) => !object || (uid !== undefined && object.metadata?.uid !== uid);
}
