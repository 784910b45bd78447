import { backoffMs, LONGEST_TIMER_MS, type Backoff } from "./backoff.js";
import { keyOf, type ObjectRef } from "./references.js";

/** What follows a reconcile: another after a delay, or with nothing returned, none until something changes. */
export type Action = { readonly requeueAfterMs: number } | void;

export interface SchedulerOptions {
  readonly concurrency: number;
  readonly debounceMs: number;
  readonly backoff: Required<Backoff>;
  /** Told when an object's run is due. */
  onQueued?(): void;
  /** Never rejects. `waitedMs` is how long the run has been due. */
  run(ref: ObjectRef, waitedMs: number): Promise<Action | "failed">;
}

export interface Scheduler {
  /** How many runs are due and not begun. */
  readonly depth: number;
  trigger(ref: ObjectRef): void;
  /** Drops the queued run and the failures of an object that is gone. */
  forget(ref: ObjectRef): void;
  /** Drops all queued runs, and waits for those in progress. */
  stop(): Promise<void>;
}

/** Exists only while an object has a run ahead of it or in progress. */
interface Entry {
  readonly ref: ObjectRef;
  failures: number;
  /** When the next run is wanted; infinite if none is. */
  dueAt: number;
  timer?: NodeJS.Timeout;
  isForgotten: boolean;
}

export function createScheduler({ concurrency, debounceMs, backoff, onQueued, run }: SchedulerOptions): Scheduler {
  const entries = new Map<string, Entry>();
  const running = new Map<Entry, Promise<void>>();
  const due = new Set<Entry>();
  // A set's iterator sees later additions, so this one is a queue that never rescans the deleted entries.
  const dueInOrder = due.values();
  let nextTurn: NodeJS.Immediate | undefined;
  let isStopped = false;

  /** The earlier time wins, so a stream of triggers cannot put a run off. */
  function want(entry: Entry, delayMs: number): void {
    const dueAt = performance.now() + delayMs;
    if (dueAt >= entry.dueAt) return;
    entry.dueAt = dueAt;
    if (!running.has(entry) && !due.has(entry)) arm(entry);
  }

  function arm(entry: Entry): void {
    clearTimeout(entry.timer);
    const delayMs = Math.min(entry.dueAt - performance.now(), LONGEST_TIMER_MS);
    if (delayMs > 0) entry.timer = setTimeout(enqueue, delayMs, entry);
    else enqueue(entry);
  }

  function enqueue(entry: Entry): void {
    due.add(entry);
    onQueued?.();
    startSoon();
  }

  /** Waiting a turn merges the triggers of one network chunk, and keeps instant requeues from blocking all I/O. */
  function startSoon(): void {
    nextTurn ??= setImmediate(() => {
      nextTurn = undefined;
      while (due.size > 0 && running.size < concurrency) start(dueInOrder.next().value!);
    });
  }

  function start(entry: Entry): void {
    const waitedMs = Math.max(0, performance.now() - entry.dueAt);
    due.delete(entry);
    entry.dueAt = Infinity;
    entry.isForgotten = false;
    // Deferred, so that the entry counts as running before any of the user's code does.
    const outcome = Promise.resolve(entry.ref).then((ref) => run(ref, waitedMs));
    running.set(
      entry,
      outcome.then((action) => finish(entry, action)),
    );
  }

  function finish(entry: Entry, outcome: Action | "failed"): void {
    if (!entry.isForgotten) {
      entry.failures = outcome === "failed" ? entry.failures + 1 : 0;
      if (outcome === "failed") want(entry, backoffMs(entry.failures, backoff.initialMs, backoff.maxMs));
      else if (typeof outcome?.requeueAfterMs === "number") want(entry, outcome.requeueAfterMs || 0);
    }
    running.delete(entry);
    if (isStopped) return;
    if (entry.dueAt === Infinity) entries.delete(keyOf(entry.ref));
    else arm(entry);
    if (due.size > 0) startSoon();
  }

  return {
    get depth() {
      return due.size;
    },
    trigger(ref) {
      if (isStopped) return;
      const key = keyOf(ref);
      const entry = entries.get(key) ?? { ref, failures: 0, dueAt: Infinity, isForgotten: false };
      entries.set(key, entry);
      want(entry, debounceMs);
    },
    forget(ref) {
      const entry = entries.get(keyOf(ref));
      if (!entry) return;
      clearTimeout(entry.timer);
      due.delete(entry);
      // A running entry stays, so that a new object of the same name waits for it.
      if (running.has(entry)) Object.assign(entry, { failures: 0, dueAt: Infinity, isForgotten: true });
      else entries.delete(keyOf(ref));
    },
    async stop() {
      isStopped = true;
      clearImmediate(nextTurn);
      for (const { timer } of entries.values()) clearTimeout(timer);
      entries.clear();
      due.clear();
      await Promise.all(running.values());
    },
  };
}
