import type { Api } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { withLeadership, type LeaderElectionOptions } from "./leader-election.js";
import { Loop, type LoopOptions, type Reconciler, type Source } from "./loop.js";
import { ownersOf, type ObjectRef } from "./references.js";
import { reflect } from "./reflector.js";
import { createStore, withOwnersOnly, type IndexedStore, type StoreChange, type StoreHooks } from "./store.js";
import type { WatcherOptions } from "./watcher.js";

export type SourceOptions<T> = Omit<WatcherOptions, "signal"> & Omit<StoreHooks<T>, "onChange">;

export interface ControllerOptions<T> extends LoopOptions<T> {
  /** How the controller's own kind is watched. */
  readonly watch?: SourceOptions<T>;
  /** Watches and reconciles only while this process holds a Lease, so that several replicas can run. */
  readonly leaderElection?: LeaderElectionOptions;
}

/** Reconciles each object of a kind whenever it, or something that it depends on, changes. */
export class Controller<T extends KubernetesObject> {
  /** Empty until `run` has listed the objects. */
  readonly store: IndexedStore<T>;
  private readonly sources: Source[] = [];
  private readonly loop: Loop<T>;
  private hasRun = false;

  constructor(
    private readonly api: Api<T>,
    private readonly options: ControllerOptions<T> = {},
  ) {
    this.loop = new Loop(api.resource.kind, () => this.store, options);
    this.store = this.addSource(api, options.watch ?? {}, (change) => this.loop.onChange(change));
  }

  /**
   * Also reconciles an object when a child that names it in `ownerReferences` changes or goes. Only the children's
   * metadata is fetched, unless there is a `guard`. A child that is both made and deleted while its watch is down may
   * trigger nothing; a requeue covers that.
   */
  owns<Child extends KubernetesObject>(children: Api<Child>, options: Omit<WatcherOptions, "signal"> = {}): this {
    const owners = (child: Child): ObjectRef[] => ownersOf(child, this.api.resource);
    return this.watches(children, owners, { metadataOnly: !options.guard, ...options, trim: withOwnersOnly });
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
    this.addSource(others, options, (change) => this.loop.onChangeOfOther(change, affected));
    return this;
  }

  /** Asks for a reconcile, for a cause outside the cluster. Does nothing if the store lacks the object. */
  trigger(ref: ObjectRef): void {
    this.loop.trigger(ref);
  }

  triggerAll(): void {
    this.loop.triggerAll();
  }

  /**
   * Runs until `signal` aborts, or rejects when the lease is lost or a watch fails in a way that retrying cannot mend.
   * Either way it drops queued work, and waits for the reconciles in progress.
   */
  async run(reconcile: Reconciler<T>, { signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    if (this.hasRun) throw new Error("A Controller runs only once.");
    this.hasRun = true;
    const { leaderElection } = this.options;
    if (!leaderElection) return this.loop.run(reconcile, signal, this.sources);
    await withLeadership(this.api.client, { ...leaderElection, signal }, (leadership) =>
      this.loop.run(
        (object, context) => (leadership.isLeader() ? reconcile(object, context) : undefined),
        leadership.signal,
        this.sources,
      ),
    );
  }

  /** Each source has its own watcher, and so its own backoff, and triggers only once its store shows the change. */
  private addSource<Watched extends KubernetesObject>(
    api: Api<Watched>,
    options: SourceOptions<Watched>,
    onChange: (change: StoreChange<Watched>) => void,
  ): IndexedStore<Watched> {
    if (this.hasRun) throw new Error("Call `owns` and `watches` before `run`.");
    const { store, write } = createStore(api.namespace, { ...options, onChange });
    this.sources.push((signal) => reflect(api, { ...options, signal }, write));
    return store;
  }
}
