import { isRecord } from "../../runtime/core/index.js";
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

/** The server writes `null` for some absent values, such as a Pod's `lastProbeTime`. */
function issuesOf(guard: Guard, object: KubernetesObject): readonly GuardIssue[] | undefined {
  const { issues } = guard.tryDecode(object);
  if (!issues) return undefined;
  const copy = structuredClone(object);
  const nulls = issues.filter(({ path }) => {
    const holder = path.slice(0, -1).reduce<unknown>((value, key) => Object(value)[key], copy);
    return isRecord(holder) && holder[path.at(-1)!] === null && delete holder[path.at(-1)!];
  });
  return nulls.length > 0 ? issuesOf(guard, copy) : issues;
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
    const issues = issuesOf(guard, object);
    if (issues && type !== "delete") onInvalid(object, issues);
    const valid = issues ? lastValid.get(key) : object;
    if (!valid || (issues && type === "apply")) return [];
    if (type === "delete") lastValid.delete(key);
    else (type === "apply" ? lastValid : listed).set(key, valid);
    return [{ type, object: valid }];
  };
}
