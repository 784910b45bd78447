import { Api, type Client } from "../client/index.js";
import {
  createStore,
  reflect,
  withOwnersOnly,
  type IndexedStore,
  type SourceOptions,
  type StoreChange,
} from "../operator/index.js";
import type { KubernetesObject, Resource } from "../resources/index.js";
import { guarded } from "./guarded.js";
import { withFields, type Logger } from "./logger.js";

export type CacheOptions<T> = SourceOptions<T>;

/** The one watch and store of a kind. Its options are read when it starts, so they may be declared after its first use. */
export class Cache<T extends KubernetesObject> {
  options: CacheOptions<T> | undefined;
  /** Until someone reads the objects, only their owners are fetched and kept. */
  isRead = false;
  isListed = false;
  readonly listeners: ((change: StoreChange<T>) => void)[] = [];
  readonly store: IndexedStore<T>;
  #current: IndexedStore<T> | undefined;

  constructor(
    readonly resource: Resource<T>,
    private readonly namespace: string | undefined,
  ) {
    // An empty answer would be taken for the truth.
    const listed = (): IndexedStore<T> => {
      if (this.isListed) return this.#current!;
      throw new Error(
        `The ${resource.plural} are not listed yet. Read their cache in a reconciler or a webhook, once the operator is ready.`,
      );
    };
    this.store = {
      get: (...args) => listed().get(...args),
      list: (...args) => listed().list(...args),
      byIndex: (...args) => listed().byIndex(...args),
      get size() {
        return listed().size;
      },
    };
  }

  apiFor(client: Client): Api<T> {
    if (this.resource.scope === "Cluster") return Api.cluster(client, this.resource as Resource<T, "Cluster">);
    const resource = this.resource as Resource<T, "Namespaced">;
    return this.namespace === undefined ? Api.all(client, resource) : Api.namespaced(client, resource, this.namespace);
  }

  /** Watches until the signal aborts. Listeners hear of changes only while `isHeard` says so. */
  run(
    client: Client,
    logger: Logger,
    signal: AbortSignal,
    hooks: { onListed(): void; isHeard(): boolean },
  ): Promise<void> {
    const api = this.apiFor(client);
    const { kind } = this.resource;
    const options: CacheOptions<T> = {
      streamingList: true,
      onError: (error) => logger.warn("A watch failed, and will be retried", { kind, error: String(error) }),
      onInvalid: ({ metadata }, issues) =>
        logger.warn("An invalid object is skipped", {
          kind,
          namespace: metadata?.namespace,
          name: metadata?.name,
          issues,
        }),
      ...(!this.isRead && { metadataOnly: true, trim: withOwnersOnly }),
      ...(this.options && withGuardedCallbacks(this.options, withFields(logger, { kind }))),
    };
    const onChange = (change: StoreChange<T>): void => {
      if (hooks.isHeard()) for (const listener of this.listeners) listener(change);
    };
    const { store, write } = createStore(api.namespace, { ...options, onChange });
    this.#current = store;
    return reflect(api, { ...options, signal }, (event) => {
      write(event);
      if (event.type !== "initDone" || this.isListed) return;
      this.isListed = true;
      hooks.onListed();
    });
  }
}

/** `onError` and `onInvalid` stay as they are, since a throw is their way to give up. */
function withGuardedCallbacks<T extends KubernetesObject>(options: CacheOptions<T>, logger: Logger): CacheOptions<T> {
  const { trim, indexes = {}, guard } = options;
  const indexers = Object.entries(indexes).map(
    ([name, valuesOf]) => [name, guarded(logger, `indexes.${name}`, valuesOf, () => undefined)] as const,
  );
  const unchecked = { issues: [{ path: [], message: "could not be checked" }] };
  return {
    ...options,
    indexes: Object.fromEntries(indexers),
    ...(trim && { trim: guarded(logger, "trim", trim, (object) => object) }),
    ...(guard && {
      guard: {
        tryDecode: guarded(
          logger,
          "guard",
          (object: T) => guard.tryDecode(object),
          () => unchecked,
        ),
      },
    }),
  };
}
