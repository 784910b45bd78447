import type { Client } from "../client/index.js";
import { eventRecorder, linkedAbort, type EventRecorder, type IndexedStore } from "../operator/index.js";
import type { KubernetesObject, ObjectOf, Resource } from "../resources/index.js";
import {
  admissionWebhook,
  conversionWebhook,
  type AdmissionRequest,
  type AdmittedObject,
  type Verdict,
} from "../webhooks/index.js";
import { Cache, type CacheOptions } from "./caches.js";
import { JSON_LINES, type Logger } from "./logger.js";
import {
  manageController,
  type Host,
  type ManagedController,
  type ManagedControllerOptions,
  type Runnable,
} from "./managed-controller.js";
import { manifestsOf, type ManifestOptions } from "./manifests.js";
import { createMetrics } from "./metrics.js";
import { checkName, checkNamespace } from "./names.js";
import {
  EVENTS,
  groupOf,
  type AdmissionOptions,
  type OperatorOptions,
  type Plan,
  type UseOptions,
  type Verb,
  type VersionsOptions,
  type WithCrd,
} from "./plan.js";
import { connect, runParts } from "./run.js";

type Admit<Kinds> = (
  request: AdmissionRequest<AdmittedObject<Kinds>>,
) => Verdict<ObjectOf<Kinds>> | Promise<Verdict<ObjectOf<Kinds>>>;

/** `schemafor manifests` puts a function here, which takes the place of `run`. */
const INSTEAD_OF_RUNNING = Symbol.for("schemafor.manifests");
const SIGNALS = ["SIGTERM", "SIGINT"] as const;

/** Controllers and webhooks that run as one process. Declare them all, and then call `run`. */
export class Operator {
  readonly logger: Logger;
  readonly #plan: Plan;
  readonly #host: Host;
  readonly #caches = new Map<string, Cache<KubernetesObject>>();
  readonly #controllers: Runnable[] = [];
  #client: Client | undefined;
  #hasStarted = false;

  constructor(options: OperatorOptions) {
    checkName("The operator's name", options.name, 50);
    if (options.watchNamespace !== undefined) checkNamespace("watchNamespace", options.watchNamespace);
    this.logger = options.logger ?? JSON_LINES;
    this.#plan = { options, uses: [], admissions: [], versions: [], webhooks: {} };
    this.#host = {
      logger: this.logger,
      metrics: createMetrics(),
      assertNotStarted: () => this.#assertNotStarted(),
      cacheOf: (resource, isRead) => this.#cacheOf(resource, isRead),
      uses: (resource, verbs, where) => void this.uses(resource, verbs, where),
    };
  }

  /** It is there once `run` has connected. */
  get client(): Client {
    if (this.#client) return this.#client;
    throw new Error("The operator has no client before it runs. Use it in a reconciler or a webhook.");
  }

  controller<T extends KubernetesObject>(
    resource: Resource<T>,
    options: ManagedControllerOptions<T> = {},
  ): ManagedController<T> {
    const name = options.name ?? resource.kind.toLowerCase();
    if (this.#controllers.some((other) => other.name === name))
      throw new Error(`There is already a controller called ${name}. Give this one another \`name\`.`);
    const { controller, runnable } = manageController(this.#host, resource, { ...options, name });
    this.#controllers.push(runnable);
    return controller;
  }

  /** The kind's one cache, which every controller shares. Its options can be given once. */
  cache<T extends KubernetesObject>(resource: Resource<T>, options?: CacheOptions<T>): IndexedStore<T> {
    const cache = this.#cacheOf(resource, true);
    if (options && cache.options)
      throw new Error(`The cache of ${resource.plural} already has options. Give them all in one call.`);
    cache.options ??= options;
    return cache.store;
  }

  /** Declares requests that the operator makes besides those of its controllers, for its RBAC rules. */
  uses(resource: Resource, verbs: readonly Verb[], options: UseOptions = {}): this {
    this.#assertNotStarted();
    if (verbs.length === 0 || options.names?.length === 0)
      throw new TypeError(
        `uses(${resource.kind}) has an empty list. A rule with no names would allow all, so give one or more.`,
      );
    if (options.names && !options.subresource && verbs.some((verb) => verb === "create" || verb === "deletecollection"))
      throw new TypeError(
        `RBAC cannot limit create or deletecollection of ${resource.plural} by name. Declare those without \`names\`.`,
      );
    this.#plan.uses.push({ ...options, resource, verbs });
    return this;
  }

  /** Publishes Events in the operator's name, which it is then allowed to. */
  events(): EventRecorder {
    this.uses(EVENTS, ["create", "patch"]);
    let recorder: EventRecorder | undefined;
    return {
      publish: (...args) =>
        (recorder ??= eventRecorder(this.client, { controller: this.#plan.options.name })).publish(...args),
    };
  }

  /** A validating webhook for these kinds. */
  validate<Kinds extends readonly Resource[]>(
    kinds: readonly [...Kinds],
    admit: Admit<Kinds[number]>,
    options?: AdmissionOptions,
  ): this {
    return this.#admit(false, kinds, admit, options);
  }

  /** A mutating webhook for these kinds. */
  mutate<Kinds extends readonly Resource[]>(
    kinds: readonly [...Kinds],
    admit: Admit<Kinds[number]>,
    options?: AdmissionOptions,
  ): this {
    return this.#admit(true, kinds, admit, options);
  }

  /** Joins the versions of a kind into one CRD, with a conversion webhook if there are converters. */
  versions(resources: readonly WithCrd[], { storage, converters }: VersionsOptions): this {
    this.#assertNotStarted();
    const path = converters && this.#pathFor("convert", resources);
    this.#plan.versions.push({ resources, storage, path });
    if (path) this.#plan.webhooks[path] = conversionWebhook(converters, { onError: this.#loggingAt(path) });
    return this;
  }

  /** All that installs the operator, in the order in which to apply it. */
  manifests(options: ManifestOptions): KubernetesObject[] {
    for (const { check } of this.#controllers) check();
    return manifestsOf(this.#plan, options, this.#controllers.length > 0);
  }

  /**
   * Runs until `signal` aborts, or without one until SIGTERM or SIGINT. Then it waits for the work in progress, frees the
   * Lease, and resolves. It rejects if something fails that retrying cannot mend.
   */
  async run({ signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    const instead = (globalThis as Record<symbol, ((operator: Operator) => Promise<never>) | undefined>)[
      INSTEAD_OF_RUNNING
    ];
    if (instead) return instead(this);
    if (this.#hasStarted) throw new Error("An Operator runs only once.");
    for (const { check } of this.#controllers) check();
    this.#hasStarted = true;
    const stopper = linkedAbort(signal);
    // A second signal finds no listener, and ends the process at once.
    const stop = (): void => (SIGNALS.forEach((name) => process.off(name, stop)), stopper.abort());
    if (!signal) for (const name of SIGNALS) process.on(name, stop);
    try {
      const { logger, metrics } = this.#host;
      this.#client = await connect(this.#plan.options, logger, metrics);
      const parts = {
        plan: this.#plan,
        caches: [...this.#caches.values()],
        controllers: this.#controllers,
        logger,
        metrics,
      };
      await runParts(this.#client, parts, stopper);
      logger.info("Stopped");
    } finally {
      stop();
      this.#client?.close();
    }
  }

  #assertNotStarted(): void {
    if (this.#hasStarted) throw new Error("The operator is running. Declare all that it does before `run`.");
  }

  #cacheOf<T extends KubernetesObject>(resource: Resource<T>, isRead: boolean): Cache<T> {
    const key = `${resource.apiVersion} ${resource.plural}`;
    this.uses(resource, ["list", "watch"]);
    if (!this.#caches.has(key))
      this.#caches.set(key, new Cache(resource as Resource, this.#plan.options.watchNamespace));
    const cache = this.#caches.get(key)!;
    cache.isRead ||= isRead;
    return cache as unknown as Cache<T>;
  }

  #admit<Kinds extends readonly Resource[]>(
    mutates: boolean,
    resources: readonly [...Kinds],
    admit: Admit<Kinds[number]>,
    options: AdmissionOptions = {},
  ): this {
    this.#assertNotStarted();
    const path = this.#pathFor(mutates ? "mutate" : "validate", resources);
    this.#plan.admissions.push({ ...options, path, mutates, resources });
    this.#plan.webhooks[path] = admissionWebhook(resources, admit, { onError: this.#loggingAt(path), ...options });
    return this;
  }

  /** It depends on the kinds and not on the order of declarations, so that old and new replicas agree. */
  #pathFor(purpose: string, [first]: readonly Resource[]): string {
    if (!first) throw new TypeError(`A webhook to ${purpose} needs one or more kinds.`);
    const stem = `/${[purpose, first.plural, ...groupOf(first).split(".")].filter(Boolean).join("-")}`;
    let path = stem;
    for (let count = 2; path in this.#plan.webhooks; count++) path = `${stem}-${count}`;
    return path;
  }

  #loggingAt(webhook: string): (error: unknown) => void {
    return (error) => this.logger.error("A webhook failed", { webhook, error });
  }
}
