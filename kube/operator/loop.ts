import { setMaxListeners } from "node:events";
import type { KubernetesObject } from "../resources/index.js";
import type { Backoff } from "./backoff.js";
import { aborted, isAbortOf, linkedAbort } from "./linked-abort.js";
import { keyOf, refOf, type ObjectRef } from "./references.js";
import { createScheduler, type Action, type Scheduler } from "./scheduler.js";
import type { Store, StoreChange } from "./store.js";

/** `signal` aborts when the controller starts to shut down. A reconcile that ignores it is waited for. */
export type Reconciler<T> = (object: T, context: { readonly signal: AbortSignal }) => Action | Promise<Action>;

export interface LoopOptions<T> {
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
}

export const DEFAULT_CONCURRENCY = 16;

/** What a loop's queue does, for metrics. */
export interface QueueObserver {
  onQueued(): void;
  onStart(waitedMs: number): void;
}

/** Runs a watch until the signal aborts. */
export type Source = (signal: AbortSignal) => Promise<void>;

/** Turns changes into reconciles. Whoever has it fills the store, and may run it again after it has ended. */
export class Loop<T extends KubernetesObject> {
  #scheduler: Scheduler | undefined;

  constructor(
    private readonly kind: string,
    private readonly store: () => Store<T>,
    private readonly options: LoopOptions<T>,
    private readonly observer?: QueueObserver,
  ) {
    const { concurrency = 1, debounceMs = 0 } = options;
    if (!(concurrency >= 1)) throw new RangeError(`concurrency must be 1 or more, or Infinity, not ${concurrency}.`);
    if (!(debounceMs >= 0 && debounceMs < Infinity))
      throw new RangeError(`debounceMs must be finite, and 0 or more, not ${debounceMs}.`);
  }

  get depth(): number {
    return this.#scheduler?.depth ?? 0;
  }

  /** For a change of the loop's own kind. */
  onChange({ type, object, previous }: StoreChange<T>): void {
    if (type === "delete") this.#scheduler?.forget(refOf(object));
    else if (this.#needsReconcile(object, previous)) this.trigger(refOf(object));
  }

  /** For a change of another kind. Both its old and its new state count. */
  onChangeOfOther<Other extends KubernetesObject>(
    { object, previous }: StoreChange<Other>,
    affected: (other: Other) => Iterable<ObjectRef>,
  ): void {
    for (const other of previous ? [previous, object] : [object])
      for (const { name, namespace } of affected(other))
        this.trigger({ name, namespace: namespace ?? other.metadata?.namespace });
  }

  trigger({ name, namespace }: ObjectRef): void {
    const object = this.store().get(name, namespace);
    if (object) this.#scheduler?.trigger(refOf(object));
  }

  triggerAll(): void {
    for (const object of this.store().list()) this.#scheduler?.trigger(refOf(object));
  }

  /** Reconciles what the store has and gets, until `signal` aborts or a source fails. Then it waits for what is running. */
  async run(reconcile: Reconciler<T>, signal: AbortSignal | undefined, sources: readonly Source[] = []): Promise<void> {
    const stopper = linkedAbort(signal);
    // Every watch and every running reconcile may listen.
    setMaxListeners(0, stopper.signal);
    const fatalErrors: unknown[] = [];
    const fail = (error: unknown): void => {
      fatalErrors.push(error);
      stopper.abort();
    };
    const {
      concurrency = DEFAULT_CONCURRENCY,
      debounceMs = 0,
      backoff: { initialMs = 200, maxMs = 300_000 } = {},
    } = this.options;
    const scheduler = createScheduler({
      concurrency,
      debounceMs,
      backoff: { initialMs, maxMs },
      onQueued: this.observer?.onQueued,
      run: (ref, waitedMs) => (
        this.observer?.onStart(waitedMs),
        this.#attempt(reconcile, ref, stopper.signal).catch(fail)
      ),
    });
    this.#scheduler = scheduler;
    this.triggerAll();
    await Promise.all([aborted(stopper.signal), ...sources.map((follow) => follow(stopper.signal).catch(fail))]);
    await scheduler.stop();
    if (fatalErrors.length > 0) throw fatalErrors[0];
  }

  async #attempt(reconcile: Reconciler<T>, ref: ObjectRef, signal: AbortSignal): Promise<Action | "failed"> {
    const object = this.store().get(ref.name, ref.namespace);
    if (!object || signal.aborted) return;
    try {
      return await reconcile(object, { signal });
    } catch (error) {
      if (isAbortOf(signal, error)) return;
      const { onError } = this.options;
      if (!onError) console.error(`Reconciling ${this.kind} ${keyOf(ref)} failed:`, error);
      const action = await onError?.(error, object);
      return typeof action?.requeueAfterMs === "number" ? action : "failed";
    }
  }

  #needsReconcile(object: T, previous: T | undefined): boolean {
    const { hasChanged } = this.options;
    if (!previous || !hasChanged) return true;
    // `finalizer` relies on these changes coming back as triggers.
    const lifecycleOf = ({ metadata }: T): string => `${metadata?.deletionTimestamp} ${metadata?.finalizers}`;
    return lifecycleOf(object) !== lifecycleOf(previous) || hasChanged(object, previous);
  }
}
