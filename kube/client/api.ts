import { cloneJson, jsonEqual } from "../../runtime/core/index.js";
import type { KubernetesObject, ObjectMeta, Resource } from "../resources/index.js";
import type { CallOptions, Client } from "./client.js";
import { ApiError, isRace, type Status } from "./errors.js";
import {
  callOf,
  collectionPath,
  deleteBody,
  pageRequest,
  patchRequest,
  readRequest,
  segment,
  selectorQuery,
  writeRequest,
  type DeepPartial,
  type DeleteOptions,
  type ListOptions,
  type Patch,
  type PatchOptions,
  type ReadOptions,
  type Selectors,
  type WatchOptions,
  type WriteOptions,
} from "./requests.js";
import { subresourceIdentity } from "./subresource-kinds.js";
import { eventBatches, type WatchEvent } from "./watch-stream.js";

export interface List<T> {
  metadata: { resourceVersion: string; continue?: string };
  items: T[];
}

export interface MetadataOnly {
  apiVersion: string;
  kind: string;
  metadata: ObjectMeta;
}

export interface ScaleObject {
  apiVersion?: string;
  kind?: string;
  metadata?: ObjectMeta;
  spec: { replicas?: number };
  status?: { replicas: number; selector?: string };
}

/** An `Api` in which a name means one object. */
export type SingleApi<T extends KubernetesObject> = Api<T, "namespaced" | "cluster">;

const MAX_CONFLICTS = 10;

/** The objects of one kind: in one namespace, in all of them, or of a kind that has none. */
export class Api<
  T extends KubernetesObject,
  Reach extends "namespaced" | "cluster" | "all" = "namespaced" | "cluster" | "all",
> {
  private constructor(
    readonly client: Client,
    readonly resource: Resource<T>,
    readonly reach: Reach,
    readonly namespace: string | undefined,
  ) {
    if ((reach === "cluster") === (resource.scope === "Cluster")) return;
    throw new TypeError(
      `${resource.kind} is of scope ${resource.scope}. Use ${reach === "cluster" ? "Api.namespaced or Api.all" : "Api.cluster"}.`,
    );
  }

  static namespaced<T extends KubernetesObject>(
    client: Client,
    resource: Resource<T, "Namespaced">,
    namespace = client.defaultNamespace,
  ): Api<T, "namespaced"> {
    return new Api(client, resource, "namespaced", namespace);
  }

  /** Across all namespaces, where objects can only be listed and watched. */
  static all<T extends KubernetesObject>(client: Client, resource: Resource<T, "Namespaced">): Api<T, "all"> {
    return new Api(client, resource, "all", undefined);
  }

  static cluster<T extends KubernetesObject>(client: Client, resource: Resource<T, "Cluster">): Api<T, "cluster"> {
    return new Api(client, resource, "cluster", undefined);
  }

  /** The `Api` in which `object` is found by its name. */
  holding(object: KubernetesObject): SingleApi<T> {
    if (this.reach === "cluster") return new Api(this.client, this.resource, "cluster", undefined);
    const namespace = object.metadata?.namespace ?? this.namespace;
    if (namespace === undefined)
      throw new TypeError(`The ${this.resource.kind} has no metadata.namespace. Give it one, or use Api.namespaced.`);
    return new Api(this.client, this.resource, "namespaced", namespace);
  }

  /** One page. Pass its `metadata.continue` to get the next. */
  async listPage(options: ListOptions = {}): Promise<List<T>> {
    const page = await this.client.request<List<T>>("GET", this.#collection(), pageRequest(options));
    return this.#listOf(page, options.metadataOnly);
  }

  /** Every page, as of one moment. If that moment expires on the way, all is asked for again in one reply. */
  async list(options: ListOptions = {}): Promise<List<T>> {
    let pages = [await this.listPage(options)];
    try {
      for (let token; (token = pages.at(-1)!.metadata.continue);)
        pages.push(await this.listPage({ ...options, continue: token }));
    } catch (failure) {
      if (!(failure instanceof ApiError) || failure.code !== 410 || options.continue) throw failure;
      pages = [await this.listPage({ ...options, limit: 0 })];
    }
    // Under a field selector on the namespace, the server sends its first page twice.
    const unique = new Map(
      pages.flatMap(({ items }) => items.map((item) => [item.metadata?.uid ?? item, item] as const)),
    );
    return { metadata: { resourceVersion: pages.at(-1)!.metadata.resourceVersion }, items: [...unique.values()] };
  }

  listMetadata(options: ListOptions = {}): Promise<List<MetadataOnly>> {
    return this.list({ ...options, metadataOnly: true }) as Promise<List<unknown>> as Promise<List<MetadataOnly>>;
  }

  /** One connection's events. `watcher` is the one that reconnects. */
  async *watch(options: WatchOptions = {}): AsyncGenerator<WatchEvent<T>> {
    for await (const batch of this.watchBatches(options)) yield* batch;
  }

  /** The same events as they arrive together, which is cheaper where there are many. */
  async *watchBatches(options: WatchOptions = {}): AsyncGenerator<WatchEvent<T>[]> {
    const {
      timeoutSeconds = 290,
      bookmarks = true,
      idleTimeoutMs = (timeoutSeconds + 5) * 1000,
      metadataOnly,
    } = options;
    const request = readRequest(options, false, {
      watch: true,
      timeoutSeconds,
      allowWatchBookmarks: bookmarks || undefined,
      ...(options.sendInitialEvents && { sendInitialEvents: true, resourceVersionMatch: "NotOlderThan" }),
    });
    const chunks = await this.client.stream(this.#collection(), {
      ...request,
      idleTimeoutMs,
      retries: options.retries ?? 0,
    });
    for await (const batch of eventBatches<T>(chunks, `WATCH ${this.#collection()}`))
      yield metadataOnly ? batch.map(({ type, object }) => ({ type, object: this.#metadataOf(object) })) : batch;
  }

  async get(this: SingleApi<T>, name: string, options: ReadOptions = {}): Promise<T> {
    const object = await this.client.request<T>("GET", this.#object(name), readRequest(options, false));
    return options.metadataOnly ? this.#metadataOf(object) : object;
  }

  /** `undefined` if there is no such object. A kind that the server does not have is still an error. */
  async getOpt(this: SingleApi<T>, name: string, options: ReadOptions = {}): Promise<T | undefined> {
    try {
      return await this.get(name, options);
    } catch (failure) {
      if (
        failure instanceof ApiError &&
        failure.reason === "NotFound" &&
        !/could not find the requested resource/.test(failure.message)
      )
        return undefined;
      throw failure;
    }
  }

  getMetadata(this: SingleApi<T>, name: string, options: ReadOptions = {}): Promise<MetadataOnly> {
    return this.get(name, { ...options, metadataOnly: true }) as Promise<unknown> as Promise<MetadataOnly>;
  }

  async create(this: SingleApi<T>, object: T, options: WriteOptions = {}): Promise<T> {
    return this.client.request(
      "POST",
      this.#named(),
      writeRequest({ ...this.#identity(), ...object }, this.#managed(options)),
    );
  }

  /** Fails with a conflict if the object has changed since its `resourceVersion`. */
  replace(this: SingleApi<T>, object: T, options?: WriteOptions): Promise<T> {
    return this.replaceSubresource(object.metadata?.name as string, "", { ...this.#identity(), ...object }, options);
  }

  patch(this: SingleApi<T>, name: string, patch: Patch<T>, options?: PatchOptions): Promise<T> {
    return this.patchSubresource<T>(name, "", patch, options);
  }

  /** Server-side apply: creates the object, or makes the given fields so. */
  apply(this: SingleApi<T>, object: DeepPartial<T>, options?: PatchOptions): Promise<T> {
    return this.patch((object as KubernetesObject).metadata?.name as string, { apply: object }, options);
  }

  /** Gives the object while finalizers hold it, and may give a `Status` once it is gone. */
  async delete(this: SingleApi<T>, name: string, options: DeleteOptions = {}): Promise<T | Status> {
    return this.client.request("DELETE", this.#object(name), { ...callOf(options), body: deleteBody(options) });
  }

  /** Gives the objects that were selected, of which finalizers may still hold some. A server that lists none gives none. */
  async deleteCollection(this: SingleApi<T>, options: DeleteOptions & Selectors = {}): Promise<List<T>> {
    const reply = await this.client.request<Partial<List<T>> | undefined>("DELETE", this.#named(), {
      ...callOf(options),
      query: selectorQuery(options),
      body: deleteBody(options),
    });
    return this.#listOf(reply ?? {});
  }

  /** Creates the object if there is none. Otherwise lets `modify` change a copy, and writes that if it differs. Both are tried again after a lost race. */
  async getOrCreate(
    this: SingleApi<T>,
    name: string,
    steps: { create(): T; modify?(object: T): T | void },
    options: WriteOptions = {},
  ): Promise<T> {
    for (let conflicts = 0; ; conflicts++) {
      const present = await this.getOpt(name, callOf(options));
      const copy = cloneJson(present);
      const wanted = copy ? (steps.modify?.(copy) ?? copy) : steps.create();
      if (present && jsonEqual(wanted, present)) return present;
      const object = {
        ...wanted,
        metadata: { resourceVersion: present?.metadata?.resourceVersion, ...wanted.metadata, name },
      };
      try {
        return await (present ? this.replace(object, options) : this.create(object, options));
      } catch (failure) {
        if (!isRace(failure, present !== undefined) || conflicts >= MAX_CONFLICTS) throw failure;
      }
    }
  }

  getStatus(this: SingleApi<T>, name: string, options?: CallOptions): Promise<T> {
    return this.getSubresource(name, "status", options);
  }

  patchStatus(this: SingleApi<T>, name: string, patch: Patch<T>, options?: PatchOptions): Promise<T> {
    return this.patchSubresource<T>(name, "status", patch, options);
  }

  replaceStatus(this: SingleApi<T>, object: T, options?: WriteOptions): Promise<T> {
    return this.replaceSubresource(
      object.metadata?.name as string,
      "status",
      { ...this.#identity(), ...object },
      options,
    );
  }

  getScale(this: SingleApi<T>, name: string, options?: CallOptions): Promise<ScaleObject> {
    return this.getSubresource(name, "scale", options);
  }

  scale(this: SingleApi<T>, name: string, replicas: number, options?: WriteOptions): Promise<ScaleObject> {
    return this.patchSubresource<ScaleObject>(name, "scale", { merge: { spec: { replicas } } }, options);
  }

  async getSubresource<Reply>(
    this: SingleApi<T>,
    name: string,
    subresource: string,
    options: CallOptions = {},
  ): Promise<Reply> {
    return this.client.request("GET", this.#object(name, subresource), callOf(options));
  }

  async createSubresource<Reply>(
    this: SingleApi<T>,
    name: string,
    subresource: string,
    body: object,
    options: WriteOptions = {},
  ): Promise<Reply> {
    return this.client.request("POST", this.#object(name, subresource), writeRequest(body, this.#managed(options)));
  }

  async replaceSubresource<Reply>(
    this: SingleApi<T>,
    name: string,
    subresource: string,
    body: object,
    options: WriteOptions = {},
  ): Promise<Reply> {
    return this.client.request("PUT", this.#object(name, subresource), writeRequest(body, this.#managed(options)));
  }

  async patchSubresource<Reply>(
    this: SingleApi<T>,
    name: string,
    subresource: string,
    patch: Patch<Reply>,
    options: PatchOptions = {},
  ): Promise<Reply> {
    return this.client.request(
      "PATCH",
      this.#object(name, subresource),
      patchRequest(patch, this.#managed(options), {
        ...subresourceIdentity(this.resource, subresource),
        metadata: { name },
      }),
    );
  }

  #managed<Options extends WriteOptions>(options: Options): Options {
    return { ...options, fieldManager: options.fieldManager ?? this.client.fieldManager };
  }

  #identity(): KubernetesObject {
    return { apiVersion: this.resource.apiVersion, kind: this.resource.kind };
  }

  #listOf({ metadata, items }: Partial<List<T>>, metadataOnly = false): List<T> {
    const objects = metadataOnly ? (items ?? []).map((item) => this.#metadataOf(item)) : (items ?? []);
    // The built-in kinds leave these out of a list's items.
    for (const item of objects) if (item.kind === undefined) Object.assign(item, this.#identity());
    return {
      metadata: { resourceVersion: "", ...metadata, continue: metadata?.continue || undefined },
      items: objects,
    };
  }

  #metadataOf({ metadata }: T): T {
    return { ...this.#identity(), metadata } as T;
  }

  #collection(): string {
    return collectionPath(this.resource, this.namespace);
  }

  /** The types rule this out, but JavaScript and casts do not. */
  #named(): string {
    if (this.reach === "all")
      throw new TypeError(
        `Across all namespaces, a ${this.resource.kind} can only be listed and watched. Use Api.namespaced.`,
      );
    return this.#collection();
  }

  #object(name: string, subresource = ""): string {
    return `${this.#named()}/${segment(name)}${subresource && `/${segment(subresource, "subresource")}`}`;
  }
}
