// Takes a descriptor and credentials, and gives typed requests to an API server.
// It keeps no state about the cluster; `operator/` does.

export { unlessAborted } from "./abort.js";
export { Api, type List, type MetadataOnly, type ScaleObject, type SingleApi } from "./api.js";
export { Client, type CallOptions, type ClientOptions, type FinishedRequest, type RequestOptions } from "./client.js";
export { discover, discoverAll, discoverVersion, type Discovered, type DynamicObject } from "./discovery.js";
export { ApiError, ConfigError, ConnectionError, isRace, type Status } from "./errors.js";
export type { RateLimit } from "./rate-limit.js";
export type {
  DeleteOptions,
  JsonPatchOperation,
  ListOptions,
  Patch,
  PatchOptions,
  ReadOptions,
  WatchOptions,
  WriteOptions,
} from "./requests.js";
export { matchesSelector, selectorText, type LabelRequirement, type LabelSelector } from "./selectors.js";
export { attach, exec, portForward, type Streams } from "./sessions.js";
export { subresource, type SubresourceApi, type SubresourceOptions, type Subresources } from "./subresources.js";
export type { HttpRequest, HttpResponse, Middleware } from "./transport.js";
export type { WatchEvent } from "./watch-stream.js";
export { cordon, evict, logs, restart, uncordon, type LogOptions } from "./workloads.js";
export type { KubeconfigSource } from "./kubeconfig.js";
