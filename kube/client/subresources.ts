import type { KubernetesObject, ObjectMeta } from "../resources/index.js";
import type { Api, ScaleObject, SingleApi } from "./api.js";
import type { CallOptions } from "./client.js";
import type { DeepPartial, DeleteOptions, Patch, PatchOptions, WriteOptions } from "./requests.js";
import { subresourceIdentity } from "./subresource-kinds.js";

/** One subresource of the objects of an `Api`. Each call fills in the body's `apiVersion`, `kind` and name. */
export interface SubresourceApi<Body, Reply = Body> {
  get(name: string, options?: CallOptions): Promise<Reply>;
  create(name: string, body: Body, options?: WriteOptions): Promise<Reply>;
  replace(name: string, body: Body, options?: WriteOptions): Promise<Reply>;
  patch(name: string, patch: Patch<Body>, options?: PatchOptions): Promise<Reply>;
  apply(name: string, body: DeepPartial<Body>, options?: PatchOptions): Promise<Reply>;
}

/** A subresource of your own. Without `apiVersion` and `kind`, its body is of the parent's kind. */
export interface SubresourceOptions {
  readonly name: string;
  readonly apiVersion?: string;
  readonly kind?: string;
}

interface Eviction {
  metadata?: ObjectMeta;
  deleteOptions?: Pick<DeleteOptions, "gracePeriodSeconds" | "propagationPolicy" | "preconditions">;
}

interface Binding {
  metadata?: ObjectMeta;
  target: { apiVersion?: string; kind?: string; name: string };
}

interface TokenRequest {
  metadata?: ObjectMeta;
  spec: {
    audiences?: string[];
    expirationSeconds?: number;
    boundObjectRef?: { apiVersion: string; kind: string; name: string; uid?: string };
  };
}

type Editable<Body> = Omit<SubresourceApi<Body>, "create">;
type Action<Body, Reply = unknown> = Pick<SubresourceApi<Body, Reply>, "create">;

/** What each subresource of Kubernetes takes and gives, for a parent `T`. */
export interface Subresources<T> {
  status: Editable<T>;
  scale: Editable<ScaleObject>;
  ephemeralcontainers: Editable<T>;
  resize: Editable<T>;
  eviction: Action<Eviction>;
  binding: Action<Binding>;
  token: Action<TokenRequest, TokenRequest & { status: { token: string; expirationTimestamp: string } }>;
  approval: Editable<T>;
  finalize: Pick<SubresourceApi<T>, "replace">;
}

interface ParentKinds {
  ephemeralcontainers: "Pod";
  resize: "Pod";
  eviction: "Pod";
  binding: "Pod";
  token: "ServiceAccount";
  approval: "CertificateSigningRequest";
  finalize: "Namespace";
}

/** A type whose `kind` is any string may have them all. */
type SubresourceName<T extends KubernetesObject> =
  | "status"
  | "scale"
  | { [Name in keyof ParentKinds]: ParentKinds[Name] extends T["kind"] ? Name : never }[keyof ParentKinds];

/** A subresource of Kubernetes, with the verbs that it has: `subresource(accounts, "token").create("ci", { spec: {} })`. */
export function subresource<T extends KubernetesObject, Name extends SubresourceName<T>>(
  api: SingleApi<T>,
  name: Name,
): Subresources<T>[Name];
/** Any other: `subresource<Restart>(machines, { name: "restart", apiVersion: "example.com/v1", kind: "Restart" })`. */
export function subresource<Body extends object, Reply = Body>(
  api: Pick<Api<KubernetesObject>, "resource"> & { readonly reach: "namespaced" | "cluster" },
  options: SubresourceOptions,
): SubresourceApi<Body, Reply>;
export function subresource(parent: object, which: string | SubresourceOptions): SubresourceApi<KubernetesObject> {
  const api = parent as SingleApi<KubernetesObject>;
  const { name: path, ...given }: SubresourceOptions = typeof which === "string" ? { name: which } : which;
  if (!path) throw new TypeError(`A subresource of ${api.resource.kind} has no name. Give one, such as "status".`);
  const usual = subresourceIdentity(api.resource, path);
  const identity = { apiVersion: given.apiVersion ?? usual.apiVersion, kind: given.kind ?? usual.kind };
  const whole = (name: string, body: DeepPartial<KubernetesObject>): object => ({
    ...identity,
    ...body,
    metadata: { name, ...body.metadata },
  });
  const patch: SubresourceApi<KubernetesObject>["patch"] = (name, change, options) =>
    api.patchSubresource(
      name,
      path,
      "apply" in change ? { ...change, apply: whole(name, change.apply) } : change,
      options,
    );
  return {
    get: (name, options) => api.getSubresource(name, path, options),
    // The 429 of an eviction is an answer, not a passing failure.
    create: (name, body, options) =>
      api.createSubresource(name, path, whole(name, body), { ...(path === "eviction" && { retries: 0 }), ...options }),
    replace: (name, body, options) => api.replaceSubresource(name, path, whole(name, body), options),
    patch,
    apply: (name, body, options) => patch(name, { apply: body }, options),
  };
}
