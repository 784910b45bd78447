import { Readable } from "node:stream";
import type { KubernetesObject } from "../resources/index.js";
import type { Api } from "./api.js";
import type { CallOptions } from "./client.js";
import {
  callOf,
  collectionPath,
  deleteBody,
  segment,
  type DeleteOptions,
  type Patch,
  type WriteOptions,
} from "./requests.js";

/** An object of a kind. Where `T` has any string for its `kind`, as generated types may, its spec must fit. */
type OfKind<T, Kind, Spec> = KubernetesObject &
  ({ kind?: Kind } | { kind?: string extends T["kind" & keyof T] ? string : never; spec?: Spec });

export type Pod<T> = OfKind<T, "Pod", { containers: unknown }>;
type Workload<T> = OfKind<T, "Deployment" | "StatefulSet" | "DaemonSet", { selector: unknown; template: unknown }>;
type Node<T> = OfKind<T, "Node", { unschedulable?: boolean }>;

export interface LogOptions extends CallOptions {
  readonly container?: string;
  /** Keeps the stream open for new lines, with no timeout. */
  readonly follow?: boolean;
  readonly previous?: boolean;
  readonly timestamps?: boolean;
  readonly sinceSeconds?: number;
  readonly sinceTime?: string;
  readonly tailLines?: number;
  readonly limitBytes?: number;
}

/** A Pod's log, as a stream of text. Destroying the stream closes the connection. */
export async function logs<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  options: LogOptions = {},
): Promise<Readable> {
  const { signal, timeoutMs, retries, ...query } = options;
  const closing = new AbortController();
  const close = (): void => closing.abort(signal?.reason);
  const path = `${collectionPath(pods.resource, pods.namespace)}/${segment(name)}/log`;
  signal?.throwIfAborted();
  signal?.addEventListener("abort", close);
  const forget = (): void => signal?.removeEventListener("abort", close);
  const request = {
    timeoutMs,
    retries,
    query,
    signal: closing.signal,
    headers: { accept: "*/*" },
    idleTimeoutMs: query.follow ? Infinity : (timeoutMs ?? 30_000),
  };
  const body = await pods.client.stream(path, request).catch((failure: unknown) => (forget(), Promise.reject(failure)));

  const chunks = body[Symbol.asyncIterator]();
  const stream: Readable = new Readable({
    encoding: "utf8",
    read: () =>
      void chunks.next().then(
        ({ done, value }) => stream.push(done ? null : value),
        (failure: Error) => stream.destroy(failure),
      ),
    destroy(failure, done) {
      forget();
      close();
      done(failure);
    },
  });
  return stream;
}

/** Deletes a Pod if its disruption budget allows. If not, the error has the code 429. */
export async function evict<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  options: DeleteOptions = {},
): Promise<void> {
  const eviction = {
    apiVersion: "policy/v1",
    kind: "Eviction",
    metadata: { name, namespace: pods.namespace },
    deleteOptions: deleteBody(options),
  };
  await pods.createSubresource(name, "eviction", eviction, { ...callOf(options), retries: options.retries ?? 0 });
}

/** Rolls a workload's Pods, as `kubectl rollout restart` does. */
export function restart<T extends Workload<T>>(
  workloads: Api<T, "namespaced">,
  name: string,
  options?: WriteOptions,
): Promise<T> {
  const annotations = { "kubectl.kubernetes.io/restartedAt": new Date().toISOString() };
  return workloads.patch(
    name,
    { merge: { spec: { template: { metadata: { annotations } } } } } as object as Patch<T>,
    options,
  );
}

type SetScheduling = <T extends Node<T>>(nodes: Api<T, "cluster">, name: string, options?: WriteOptions) => Promise<T>;

function setUnschedulable(unschedulable: boolean): SetScheduling {
  return (nodes, name, options) => nodes.patch(name, { merge: { spec: { unschedulable } } } as never, options);
}

/** Keeps new Pods off a Node. */
export const cordon: SetScheduling = /* @__PURE__ */ setUnschedulable(true);

export const uncordon: SetScheduling = /* @__PURE__ */ setUnschedulable(false);
