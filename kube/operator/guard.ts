import type { KubernetesObject } from "../resources/index.js";
import { keyOf, refOf } from "./references.js";
import type { WatcherEvent } from "./watcher.js";

export interface GuardIssue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** A codec for the whole object. Only its verdict is used. */
export interface Guard {
  tryDecode(value: unknown): { readonly issues?: readonly GuardIssue[] };
}

export type OnInvalid = (object: KubernetesObject, issues: readonly GuardIssue[]) => void;

function warn(object: KubernetesObject, issues: readonly GuardIssue[]): void {
  const causes = issues.map(({ path, message }) => `${path.join(".")} ${message}`.trim());
  console.warn(`Skipping ${object.kind} ${keyOf(refOf(object))}: ${causes.join("; ")}`);
}

/**
 * Returns a filter that lets only valid objects through. One that turns invalid still exists, so it must not seem
 * deleted: its last valid state stands in for it in a new list, and when it does go.
 */
export function guarding<T extends KubernetesObject>(
  guard: Guard,
  onInvalid: OnInvalid = warn,
): (event: WatcherEvent<T>) => WatcherEvent<T>[] {
  let lastValid = new Map<string, T>();
  let listed = new Map<string, T>();
  return (event) => {
    if (event.type === "init") listed = new Map();
    if (event.type === "initDone") lastValid = listed;
    if (!event.object) return [event];

    const { type, object } = event as Exclude<WatcherEvent<T>, { object?: undefined }>;
    const key = object.metadata?.uid ?? keyOf(refOf(object));
    const { issues } = guard.tryDecode(object);
    if (issues && type !== "delete") onInvalid(object, issues);
    const valid = issues ? lastValid.get(key) : object;
    if (!valid || (issues && type === "apply")) return [];
    if (type === "delete") lastValid.delete(key);
    else (type === "apply" ? lastValid : listed).set(key, valid);
    return [{ type, object: valid }];
  };
}
