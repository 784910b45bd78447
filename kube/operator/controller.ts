import { setMaxListeners } from "node:events";
import type { Api } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import type { Backoff } from "./backoff.js";
import { withLeadership, type LeaderElectionOptions } from "./leader-election.js";
import { linkedAbort } from "./linked-abort.js";
import { keyOf, ownersOf, refOf, type ObjectRef } from "./references.js";
import { reflect } from "./reflector.js";
import { createScheduler, type Action, type Scheduler } from "./scheduler.js";
import { createStore, type Store, type StoreChange, type StoreHooks } from "./store.js";
import type { WatcherOptions } from "./watcher.js";

/** `signal` aborts when the controller starts to shut down. A reconcile that ignores it is waited for. */
export type Reconciler<T> = (object: T, context: { readonly signal: AbortSignal }) => Action | Promise<Action>;

type SourceOptions<T> = Omit<WatcherOptions, "signal"> & Pick<StoreHooks<T>, "trim">;

export interface ControllerOptions<T> {
  /** How many objects are reconciled at once. The default is 16. */
  readonly concurrency?: number;
  /**
   * How long a run waits after its first trigger, to gather more. The default is 0. Later triggers do not extend it.
   */
  readonly debounceMs?: number;
  /** For each object whose reconcile throws. The default is 200 ms, up to 5 minutes. */
  readonly backoff?: Backoff;
  /** Told of each reconcile that throws. The default prints it. Return an action to replace the backoff; throw to stop. */
  readonly onError?: (error: unknown, object: T) => Action | Promise<Action>;
  /** Whether an update needs a reconcile. New objects, new finalizers and the start of a deletion always do. */
  readonly hasChanged?: (object: T, previous: T) => boolean;
  /** How the controller's own kind is watched. */
  readonly watch?: SourceOptions<T>;
  /** Watches and reconciles only while this process holds a Lease, so that several replicas can run. */
  readonly leaderElection?: LeaderElectionOptions;
}

/** Reconciles each object of a kind whenever it, or something that it depends on, changes. */
export class Controller<T extends KubernetesObject> {
  /** Empty until `run` has listed the objects. */
  readonly store: Store<T>;
  private readonly sources: ((signal: AbortSignal) => Promise<void>)[] = [];
  private scheduler: Scheduler | undefined;
  private hasRun = false;

  constructor(
    private readonly api: Api<T>,
    private readonly options: ControllerOptions<T> = {},
  ) {
    const { concurrency = 1, debounceMs = 0, watch = {} } = options;
    if (!(concurrency >= 1)) throw new RangeError(`concurrency must be 1 or more, or Infinity, not ${concurrency}.`);
    if (!(debounceMs >= 0 && debounceMs < Infinity))
      throw new RangeError(`debounceMs must be finite, and 0 or more, not ${debounceMs}.`);
    this.store = this.addSource(api, watch, (change) => {
      if (change.type === "delete") this.scheduler?.forget(refOf(change.object));
      else if (this.needsReconcile(change.object, change.previous)) this.trigger(refOf(change.object));
    });
  }

  /**
   * Also reconciles an object when a child that names it in `ownerReferences` changes or goes. Only the children's
   * metadata is fetched, unless there is a `guard`. A child that is both made and deleted while its watch is down may
   * trigger nothing; a requeue covers that.
   */
  owns<Child extends KubernetesObject>(children: Api<Child>, options: Omit<WatcherOptions, "signal"> = {}): this {
    const trim = ({ metadata: { name, namespace, uid, resourceVersion, ownerReferences } = {} }: Child): Child =>
      ({ metadata: { name, namespace, uid, resourceVersion, ownerReferences } }) as Child;
    const owners = (child: Child): ObjectRef[] => ownersOf(child, this.api.resource);
    return this.watches(children, owners, { metadataOnly: !options.guard, ...options, trim });
  }

  /**
   * Also reconciles the objects that `affected` names, for both the old and the new state of whatever changes. A
   * namespace that is left out is that of the changed object.
   */
  watches<Other extends KubernetesObject>(
    others: Api<Other>,
    affected: (other: Other) => Iterable<ObjectRef>,
    options: SourceOptions<Other> = {},
  ): this {
    this.addSource(others, options, ({ object, previous }) => {
      for (const other of previous ? [previous, object] : [object])
        for (const { name, namespace } of affected(other))
          this.trigger({ name, namespace: namespace ?? other.metadata?.namespace });
    });
    return this;
  }

  /** Asks for a reconcile, for a cause outside the cluster. Does nothing if the store lacks the object. */
  trigger({ name, namespace }: ObjectRef): void {
    const object = this.store.get(name, namespace);
    if (object) this.scheduler?.trigger(refOf(object));
  }

  triggerAll(): void {
    for (const object of this.store.list()) this.scheduler?.trigger(refOf(object));
  }

  /**
   * Runs until `signal` aborts, or rejects when the lease is lost or a watch fails in a way that retrying cannot mend.
   * Either way it drops queued work, and waits for the reconciles in progress.
   */
  async run(reconcile: Reconciler<T>, { signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    if (this.hasRun) throw new Error("A Controller runs only once.");
    this.hasRun = true;
    const { leaderElection } = this.options;
    if (!leaderElection) return this.control(reconcile, signal);
    await withLeadership(this.api.client, { ...leaderElection, signal }, (leadership) =>
      this.control(
        (object, context) => (leadership.isLeader() ? reconcile(object, context) : undefined),
        leadership.signal,
      ),
    );
  }

  private async control(reconcile: Reconciler<T>, signal: AbortSignal | undefined): Promise<void> {
    const stopper = linkedAbort(signal);
    // Every watch and every running reconcile may listen.
    setMaxListeners(0, stopper.signal);
    const fatalErrors: unknown[] = [];
    const fail = (error: unknown): void => {
      fatalErrors.push(error);
      stopper.abort();
    };
    const { concurrency = 16, debounceMs = 0, backoff: { initialMs = 200, maxMs = 300_000 } = {} } = this.options;
    const scheduler = createScheduler({
      concurrency,
      debounceMs,
      backoff: { initialMs, maxMs },
      run: (ref) => this.attempt(reconcile, ref, stopper.signal).catch(fail),
    });
    this.scheduler = scheduler;
    await Promise.all(this.sources.map((follow) => follow(stopper.signal).catch(fail)));
    await scheduler.stop();
    if (fatalErrors.length > 0) throw fatalErrors[0];
  }

  private async attempt(reconcile: Reconciler<T>, ref: ObjectRef, signal: AbortSignal): Promise<Action | "failed"> {
    const object = this.store.get(ref.name, ref.namespace);
    if (!object || signal.aborted) return;
    try {
      return await reconcile(object, { signal });
    } catch (error) {
      if (signal.aborted && [error, (error as Error | undefined)?.cause].includes(signal.reason)) return;
      const { onError } = this.options;
      if (!onError) console.error(`Reconciling ${this.api.resource.kind} ${keyOf(ref)} failed:`, error);
      const action = await onError?.(error, object);
      return typeof action?.requeueAfterMs === "number" ? action : "failed";
    }
  }

  private needsReconcile(object: T, previous: T | undefined): boolean {
    const { hasChanged } = this.options;
    if (!previous || !hasChanged) return true;
    // `finalizer` relies on these changes coming back as triggers.
    const lifecycleOf = ({ metadata }: T): string => `${metadata?.deletionTimestamp} ${metadata?.finalizers}`;
    return lifecycleOf(object) !== lifecycleOf(previous) || hasChanged(object, previous);
  }

  /** Each source has its own watcher, and so its own backoff, and triggers only once its store shows the change. */
  private addSource<Watched extends KubernetesObject>(
    api: Api<Watched>,
    options: SourceOptions<Watched>,
    onChange: (change: StoreChange<Watched>) => void,
  ): Store<Watched> {
    if (this.hasRun) throw new Error("Call `owns` and `watches` before `run`.");
    const { store, write } = createStore(api.namespace, { trim: options.trim, onChange });
    this.sources.push((signal) => reflect(api, { ...options, signal }, write));
    return store;
  }
}
