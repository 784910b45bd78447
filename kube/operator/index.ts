// Takes an `Api`, and gives what an operator is made of: watcher, reflector, store and controller.
// Each of those stands on the one before, and can be used alone.

export { awaitCondition, hasCondition, isDeleted, type AwaitOptions, type Condition } from "./await-condition.js";
export type { Backoff } from "./backoff.js";
export { Controller, type ControllerOptions, type SourceOptions } from "./controller.js";
export { eventRecorder, type EventDetails, type EventRecorder, type EventReporter } from "./event-recorder.js";
export { finalizer, type FinalizerHandlers } from "./finalizer.js";
export type { Guard } from "./guard.js";
export { LeadershipLostError, withLeadership, type LeaderElectionOptions, type Leadership } from "./leader-election.js";
export { ownerReference, type ObjectRef } from "./references.js";
export { reflect, reflector, type Reflector, type ReflectorOptions } from "./reflector.js";
export { aborted, isAbortOf, linkedAbort } from "./linked-abort.js";
export { DEFAULT_CONCURRENCY, Loop, type LoopOptions, type Reconciler } from "./loop.js";
export { ownersOf } from "./references.js";
export type { OwnerReferenceOptions } from "./references.js";
export { setCondition, type ConditionUpdate, type StatusCondition } from "./set-condition.js";
export type { Action } from "./scheduler.js";
export { createStore, withOwnersOnly, type IndexedStore, type Store, type StoreChange } from "./store.js";
export { watcher, type WatcherEvent, type WatcherOptions } from "./watcher.js";
