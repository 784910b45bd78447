// The entry point `schemafor/kube/operator`. Takes the declarations of controllers and webhooks, and runs them as one process,
// with shared caches, one Lease, probes and metrics. The same declarations give its manifests.

export type { CacheOptions } from "./caches.js";
export type { Context, ManagedController, ManagedControllerOptions } from "./managed-controller.js";
export type { Logger } from "./logger.js";
export type { ManifestOptions } from "./manifests.js";
export { Operator } from "./operator.js";
export type { AdmissionOptions, OperatorOptions, UseOptions, Verb, VersionsOptions } from "./plan.js";
