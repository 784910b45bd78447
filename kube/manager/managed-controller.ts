import type { Client, SingleApi } from "../client/index.js";
import {
  DEFAULT_CONCURRENCY,
  finalizer,
  isAbortOf,
  Loop,
  ownersOf,
  type Action,
  type IndexedStore,
  type Leadership,
  type LoopOptions,
  type ObjectRef,
} from "../operator/index.js";
import type { KubernetesObject, Resource } from "../resources/index.js";
import type { Cache } from "./caches.js";
import { guarded } from "./guarded.js";
import { withFields, type Logger } from "./logger.js";
import type { Metrics } from "./metrics.js";
import { isCustom, type UseOptions, type Verb } from "./plan.js";

export interface Context<T extends KubernetesObject> {
  readonly client: Client;
  /** The `Api` in which the object is found by its name. */
  readonly api: SingleApi<T>;
  /** Its entries name the controller and the object. */
  readonly log: Logger;
  /** Aborts on a shutdown, and when the Lease is lost. Pass it to each request. */
  readonly signal: AbortSignal;
}

type Handler<T extends KubernetesObject> = (object: T, context: Context<T>) => Action | Promise<Action>;

export interface ManagedControllerOptions<T> extends LoopOptions<T> {
  /** For logs and metrics. The default is the kind, in lower case. */
  readonly name?: string;
}

export interface ManagedController<T extends KubernetesObject> {
  readonly store: IndexedStore<T>;
  /** Also reconciles an object when one of its children changes or goes. The operator may create and patch those. */
  owns(children: Resource): this;
  /** Also reconciles the objects that `affected` names. A namespace that is left out is that of the changed object. */
  watches<Other extends KubernetesObject>(
    others: Resource<Other>,
    affected: (other: Other) => Iterable<ObjectRef>,
  ): this;
  /** No object goes before `cleanup` has succeeded for it. */
  finalizer(name: string, cleanup: Handler<T>): this;
  reconcile(handler: Handler<T>): this;
  /** Asks for a reconcile, for a cause outside the cluster. Does nothing on a standby. */
  trigger(ref: ObjectRef): void;
}

/** What a controller needs of its operator. */
export interface Host {
  readonly logger: Logger;
  readonly metrics: Metrics;
  assertNotStarted(): void;
  cacheOf<T extends KubernetesObject>(resource: Resource<T>, isRead: boolean): Cache<T>;
  uses(resource: Resource, verbs: readonly Verb[], options?: UseOptions): void;
}

export interface Runnable {
  readonly name: string;
  /** Throws if it lacks something. */
  check(): void;
  run(client: Client, leadership: Leadership): Promise<void>;
}

export function manageController<T extends KubernetesObject>(
  host: Host,
  resource: Resource<T>,
  options: ManagedControllerOptions<T>,
): { controller: ManagedController<T>; runnable: Runnable } {
  const { name = resource.kind.toLowerCase(), concurrency = DEFAULT_CONCURRENCY, hasChanged } = options;
  const { metrics } = host;
  const [labels, queue] = [{ controller: name }, { controller: name, name }];
  const cache = host.cacheOf(resource, true);
  const logOf = ({ metadata }: T): Logger =>
    withFields(host.logger, { ...labels, namespace: metadata?.namespace, name: metadata?.name });
  const onError = (error: unknown, object: T): void =>
    logOf(object).error("A reconcile failed, and will be retried", { error });
  const log = withFields(host.logger, labels);
  const loop = new Loop(
    resource.kind,
    () => cache.store,
    { onError, ...options, hasChanged: hasChanged && guarded(log, "hasChanged", hasChanged, () => true) },
    {
      onQueued: () => metrics.adds(queue),
      onStart: (waitedMs) => metrics.queueTime(queue, waitedMs / 1000),
    },
  );
  let apply: Handler<T> | undefined;
  let final: { name: string; cleanup: Handler<T> } | undefined;
  let workers = 0;

  cache.listeners.push((change) => loop.onChange(change));
  if (isCustom(resource) && resource.crd.spec.versions.some(({ subresources }) => subresources?.status))
    host.uses(resource, ["patch"], { subresource: "status" });
  for (const result of ["success", "error", "requeue_after"]) metrics.reconciles({ ...labels, result }, 0);
  metrics.errors(labels, 0);
  metrics.maxWorkers(labels, () => concurrency);
  metrics.workers(labels, () => workers);
  metrics.depth(queue, () => loop.depth);

  function handle(object: T, client: Client, signal: AbortSignal): Action | Promise<Action> {
    const api = cache.apiFor(client).holding(object);
    const context: Context<T> = { client, api, log: logOf(object), signal };
    if (!final) return apply!(object, context);
    const { cleanup } = final;
    const handlers = { apply: () => apply!(object, context), cleanup: () => cleanup(object, context) };
    return finalizer(api, final.name, object, handlers, { signal });
  }

  async function measured(work: () => Action | Promise<Action>, signal: AbortSignal): Promise<Action> {
    const startedAt = performance.now();
    let result = "success";
    workers++;
    try {
      const action = await work();
      if (action?.requeueAfterMs !== undefined) result = "requeue_after";
      return action;
    } catch (error) {
      if (!isAbortOf(signal, error)) result = "error";
      throw error;
    } finally {
      const seconds = (performance.now() - startedAt) / 1000;
      workers--;
      metrics.reconciles({ ...labels, result });
      metrics.errors(labels, +(result === "error"));
      metrics.reconcileTime(labels, seconds);
      metrics.workTime(queue, seconds);
      metrics.retries(queue, +(result !== "success"));
    }
  }

  const controller: ManagedController<T> = {
    store: cache.store,
    owns(children) {
      host.uses(children, ["create", "patch"]);
      host
        .cacheOf(children, false)
        .listeners.push((change) => loop.onChangeOfOther(change, (child) => ownersOf(child, resource)));
      return this;
    },
    watches<Other extends KubernetesObject>(others: Resource<Other>, affected: (other: Other) => Iterable<ObjectRef>) {
      // A generator throws only when it is read, and so does a list with a gap.
      const read = (other: Other): ObjectRef[] =>
        [...affected(other)].map(({ name, namespace }) => ({ name, namespace }));
      const refsOf = guarded(log, `watches(${others.kind})`, read, () => []);
      host.cacheOf(others, true).listeners.push((change) => loop.onChangeOfOther(change, refsOf));
      return this;
    },
    finalizer(finalizerName, cleanup) {
      if (final)
        throw new Error(
          `The controller ${name} already has the finalizer ${final.name}. Do both cleanups in that one.`,
        );
      host.uses(resource, ["patch"]);
      final = { name: finalizerName, cleanup };
      return this;
    },
    reconcile(handler) {
      host.assertNotStarted();
      if (apply)
        throw new Error(
          `The controller ${name} already has a reconciler. Declare another controller, with a \`name\`.`,
        );
      apply = handler;
      return this;
    },
    trigger: (ref) => void (cache.isListed && loop.trigger(ref)),
  };
  const runnable: Runnable = {
    name,
    check() {
      if (!apply) throw new Error(`The controller ${name} has no reconciler. Give it one with .reconcile(…).`);
    },
    run: (client, { signal: own, isLeader }) =>
      loop.run(
        (object, { signal }) => (isLeader() ? measured(() => handle(object, client, signal), signal) : undefined),
        own,
      ),
  };
  return { controller, runnable };
}
