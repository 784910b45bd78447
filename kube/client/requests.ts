import type { KubernetesObject, Resource } from "../resources/index.js";
import type { CallOptions, RequestOptions } from "./client.js";
import { selectorText, type LabelSelector } from "./selectors.js";

export interface Selectors {
  readonly labelSelector?: string | LabelSelector;
  readonly fieldSelector?: string;
}

export interface ReadOptions extends CallOptions {
  readonly resourceVersion?: string;
  /** Asks for `metadata` alone. The objects then have nothing else, whatever their type says. */
  readonly metadataOnly?: boolean;
}

export interface ListOptions extends ReadOptions, Selectors {
  /** The size of a page. The default is 500. */
  readonly limit?: number;
  readonly continue?: string;
  /** How `resourceVersion` is meant. The default is `NotOlderThan`, or, as on the server, `Exact` beside a `limit`. */
  readonly resourceVersionMatch?: "NotOlderThan" | "Exact";
}

export interface WatchOptions extends ReadOptions, Selectors {
  /** When the server is to end the watch. The default is 290. */
  readonly timeoutSeconds?: number;
  readonly bookmarks?: boolean;
  /** Starts with an `ADDED` for each object, and then a bookmark annotated `k8s.io/initial-events-end`. */
  readonly sendInitialEvents?: boolean;
  /** When a silent connection counts as lost. The default is 5 seconds after `timeoutSeconds`. */
  readonly idleTimeoutMs?: number;
}

export interface WriteOptions extends CallOptions {
  readonly dryRun?: boolean;
  /** The default is the client's. */
  readonly fieldManager?: string;
  /** The default is `Strict`, because the server would otherwise drop unknown fields and carry on. */
  readonly fieldValidation?: "Strict" | "Warn" | "Ignore";
}

export interface PatchOptions extends WriteOptions {
  /** For an apply: takes over the fields that other managers own. */
  readonly force?: boolean;
}

export interface DeleteOptions extends CallOptions {
  readonly dryRun?: boolean;
  readonly gracePeriodSeconds?: number;
  readonly propagationPolicy?: "Orphan" | "Background" | "Foreground";
  readonly preconditions?: { readonly uid?: string; readonly resourceVersion?: string };
}

export type DeepPartial<T> = T extends readonly unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: DeepPartial<T[Key]> | null }
    : T;

export interface JsonPatchOperation {
  readonly op: "add" | "remove" | "replace" | "move" | "copy" | "test";
  readonly path: string;
  readonly from?: string;
  readonly value?: unknown;
}

/** In a merge patch, `null` removes a key. Custom resources take no strategic patch. */
export type Patch<T> =
  | { readonly apply: DeepPartial<T> }
  | { readonly merge: DeepPartial<T> }
  | { readonly strategic: DeepPartial<T> }
  | { readonly json: readonly JsonPatchOperation[] };

const PATCH_TYPES = {
  apply: "application/apply-patch+yaml",
  merge: "application/merge-patch+json",
  strategic: "application/strategic-merge-patch+json",
  json: "application/json-patch+json",
};

/** One step of a path. Escaping does not help against `..`, which a proxy would resolve. */
export function segment(name: string | undefined, what = "name"): string {
  if (typeof name !== "string" || /^\.{0,2}$/.test(name))
    throw new TypeError(`${JSON.stringify(name)} is no ${what} of a Kubernetes object.`);
  return encodeURIComponent(name);
}

export function groupPath(apiVersion: string): string {
  const steps = apiVersion.split("/").map((step) => segment(step, "apiVersion"));
  return `/${steps.length === 1 ? "api" : "apis"}/${steps.join("/")}`;
}

export function collectionPath({ apiVersion, plural }: Resource, namespace: string | undefined): string {
  return `${groupPath(apiVersion)}/${namespace === undefined ? "" : `namespaces/${segment(namespace, "namespace")}/`}${segment(plural, "plural")}`;
}

export function callOf({ signal, timeoutMs, retries }: CallOptions): CallOptions {
  return { signal, timeoutMs, retries };
}

export function selectorQuery({ labelSelector, fieldSelector }: Selectors): RequestOptions["query"] {
  return { labelSelector: labelSelector === undefined ? undefined : selectorText(labelSelector), fieldSelector };
}

export function pageRequest(options: ListOptions): RequestOptions {
  const { limit = 500, continue: token, resourceVersion } = options;
  // A limit would turn "not older than" into "exact", which nobody who gave none has asked for.
  const isImplied = options.limit === undefined && resourceVersion && resourceVersion !== "0";
  const { resourceVersionMatch = isImplied ? "NotOlderThan" : undefined } = options;
  const start = token ? { continue: token, resourceVersion: undefined } : { resourceVersionMatch };
  return readRequest(options, true, { limit: limit || undefined, ...start });
}

export function readRequest(options: ListOptions, isList: boolean, query?: RequestOptions["query"]): RequestOptions {
  const { resourceVersion, metadataOnly } = options;
  // An aggregated server may know nothing but whole objects.
  const accept = `application/json;as=PartialObjectMetadata${isList ? "List" : ""};g=meta.k8s.io;v=v1,application/json`;
  return {
    ...callOf(options),
    query: { ...selectorQuery(options), resourceVersion, ...query },
    headers: metadataOnly ? { accept } : {},
  };
}

export function writeRequest(body: unknown, options: WriteOptions): RequestOptions {
  const { dryRun, fieldManager, fieldValidation = "Strict" } = options;
  return { ...callOf(options), body, query: { dryRun: dryRun ? "All" : undefined, fieldManager, fieldValidation } };
}

/** An apply is a whole object, so it gets what `identity` has and it leaves out. */
export function patchRequest(
  patch: Patch<never> | object,
  options: PatchOptions,
  identity: KubernetesObject,
): RequestOptions {
  const [[type, content] = [], ...others] = Object.entries(patch);
  if (others.length > 0 || !Object.hasOwn(PATCH_TYPES, type ?? "")) {
    throw new TypeError("A patch must say its kind: { merge: … }, { apply: … }, { json: […] } or { strategic: … }.");
  }
  const isApply = type === "apply";
  if (options.force && !isApply) throw new TypeError("Only an apply can be forced. Remove `force`.");
  const request = writeRequest(
    isApply ? { ...identity, ...content, metadata: { ...identity.metadata, ...content?.metadata } } : content,
    {
      ...options,
      fieldManager: options.fieldManager ?? (isApply ? "schemafor" : undefined),
    },
  );
  return {
    ...request,
    query: { ...request.query, force: options.force || undefined },
    headers: { "content-type": PATCH_TYPES[type as keyof typeof PATCH_TYPES] },
  };
}

export function deleteBody({ dryRun, gracePeriodSeconds, propagationPolicy, preconditions }: DeleteOptions): object {
  return { gracePeriodSeconds, propagationPolicy, preconditions, dryRun: dryRun ? ["All"] : undefined };
}
