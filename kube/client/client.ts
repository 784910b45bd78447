import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unlessAborted } from "./abort.js";
import { impersonationHeaders, kubeConfigOf, loadClientNode, withProxy, type KubeConfig } from "./client-node.js";
import { createCredentials, type Access, type Credentials, type Identity } from "./credentials.js";
import { ApiError, ConfigError, ConnectionError } from "./errors.js";
import { selectContext, type KubeconfigSource } from "./kubeconfig.js";
import { isLoopback } from "./proxy.js";
import { createThrottle, type RateLimit, type Throttle } from "./rate-limit.js";
import { redactorFor, statusOf } from "./redact.js";
import { retryDelay } from "./retry.js";
import { describe, exchange, textOf, type HttpRequest, type HttpResponse, type Middleware } from "./transport.js";
import { printingOnce, warningsOf } from "./warnings.js";

export interface ClientOptions {
  /** The default is the kubeconfig's current context. */
  readonly context?: string;
  /**
   * For one attempt of a call. The default is 30 seconds. A watch may be silent for 295 seconds, and a followed log for
   * ever.
   */
  readonly timeoutMs?: number;
  /**
   * How often a call that is safe to repeat is repeated. The default is 5. A read is repeated after 429, 502, 503, 504,
   * any 5xx with `Retry-After`, or a broken connection; a write only after 429, or if no connection was made.
   * `Retry-After` is honoured for up to a minute. `watch` and `evict` are repeated only if the call sets `retries`.
   */
  readonly retries?: number;
  /** The first is the outermost. Each is called around each attempt, and sees no credentials. */
  readonly middleware?: readonly Middleware[];
  /** Told of each warning, such as a deprecated version or a pruned field. The default prints each once. */
  readonly onWarning?: (warning: string) => void;
  /**
   * How long a kubeconfig's exec plugin may run, which may include a person's login. The default is 2 minutes. Its
   * prompts appear on standard error, and its credential is kept until it expires or is refused. `provideClusterInfo`
   * and `installHint` are honoured.
   */
  readonly execTimeoutMs?: number;
  /**
   * Who owns the fields that this client writes, unless a call says otherwise. Give each program its own: an apply
   * removes what the same manager applied before and now leaves out. The default is `schemafor`.
   */
  readonly fieldManager?: string;
  /**
   * Makes attempts wait their turn. There is no limit by default. The wait ends with the call's `signal`, and does not
   * count against `timeoutMs`. A request for one Lease never waits, so that a busy leader stays the leader.
   */
  readonly rateLimit?: RateLimit;
  /** Told of each attempt when it has ended; for a watch or a log, when it has opened. */
  readonly onRequest?: (done: FinishedRequest) => void;
}

export interface FinishedRequest {
  readonly method: string;
  /** `undefined` if no reply came. */
  readonly code: number | undefined;
  /** The server's name and port. */
  readonly host: string;
  /** Without the wait for credentials or for the rate limit. */
  readonly seconds: number;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
  readonly retries?: number;
}

export interface RequestOptions extends CallOptions {
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** Sent as JSON, as it is. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

const credentialsOf = new WeakMap<Client, Credentials>();

/** For the sessions that client-node opens by itself. */
export function kubeConfigFor(client: Client): KubeConfig {
  return credentialsOf.get(client)!.kubeConfig();
}

/**
 * A connection to one cluster. Logging it shows no secret. Connections are kept alive, and replies come gzipped unless
 * the cluster has `disable-compression`. Without a `proxy-url`, it follows `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`
 * as kubectl does. It warns if credentials go to a plain `http:` server that is not on loopback. After a 401 the
 * credentials are loaded again, and the call is repeated if they have changed.
 */
export class Client {
  /** The context's namespace, or else `default`. */
  readonly defaultNamespace: string;
  /** As given in the options. */
  readonly fieldManager: string | undefined;
  readonly #server: URL;
  readonly #throttle: Throttle | undefined;
  readonly #options: ClientOptions;
  readonly #warn: (warning: string) => void;
  #mayLeakToken: boolean;

  private constructor(
    identity: Identity,
    reload: () => Promise<Identity>,
    namespace: string | undefined,
    options: ClientOptions,
  ) {
    this.#server = new URL(identity.config.getCurrentCluster().server);
    this.#options = options;
    this.#throttle = options.rateLimit && createThrottle(options.rateLimit);
    this.fieldManager = options.fieldManager;
    this.#warn = options.onWarning ?? printingOnce();
    this.#mayLeakToken = this.#server.protocol === "http:" && !isLoopback(this.#server);
    this.defaultNamespace = namespace?.trim() || "default";
    credentialsOf.set(this, createCredentials(identity, reload));
  }

  /**
   * From the files in `KUBECONFIG`, or else `~/.kube/config`; and where those set up nothing, from inside a Pod.
   * Missing or empty files are skipped.
   */
  static async fromDefault(options: ClientOptions = {}): Promise<Client> {
    const listed = process.env.KUBECONFIG?.split(delimiter).filter(Boolean) ?? [];
    const files = listed.length > 0 ? listed : [join(homedir(), ".kube", "config")];
    if (!process.env.KUBERNETES_SERVICE_HOST || (await selectContext(files, options.context)))
      return Client.fromKubeconfig(files, options);

    const { KubeConfig } = await loadClientNode();
    const load = async (): Promise<Identity> => {
      const config = new KubeConfig();
      config.loadFromCluster();
      return { config: withProxy(config) };
    };
    const identity = await load();
    return new Client(
      identity,
      load,
      process.env.POD_NAMESPACE || identity.config.getContextObject(identity.config.getCurrentContext()).namespace,
      options,
    );
  }

  /** From one kubeconfig or several, each a path or an object. Where they disagree, the first wins. */
  static async fromKubeconfig(
    sources: KubeconfigSource | readonly KubeconfigSource[],
    options: ClientOptions = {},
  ): Promise<Client> {
    const all = [sources].flat() as KubeconfigSource[];
    const first = await selectContext(all, options.context);
    if (!first) {
      const names = all.map((source) =>
        typeof source === "string" && !source.includes("\n") ? source : "the given kubeconfig",
      );
      throw new ConfigError(
        `No cluster is set up in ${names.join(" or ")}. Set KUBECONFIG to a kubeconfig file, or pass one to Client.fromKubeconfig.`,
      );
    }
    const clientNode = await loadClientNode();
    const identityOf = (selection: typeof first): Identity => ({
      config: kubeConfigOf(clientNode, selection, options.execTimeoutMs ?? 120_000),
      headers: {
        ...impersonationHeaders(selection),
        ...(selection.cluster["disable-compression"] === true && { "accept-encoding": "identity" }),
      },
    });
    // The file may have new credentials by then, but those of another server must never be sent to this one.
    const reload = async (): Promise<Identity> => {
      const fresh = await selectContext(all, first.context);
      return identityOf(fresh?.cluster.server === first.cluster.server ? fresh : first);
    };
    return new Client(identityOf(first), reload, first.namespace, options);
  }

  /** Calls any path, which must be escaped already, and returns the reply's JSON. */
  request<Reply = unknown>(method: HttpRequest["method"], path: string, options: RequestOptions = {}): Promise<Reply> {
    const request = this.#prepare(method, path, options);
    return this.#attempt(request, options, async (response) => {
      const text = await textOf(response);
      try {
        return (text === "" ? undefined : JSON.parse(text)) as Reply;
      } catch {
        throw new ConnectionError(
          `${describe(request)}: the reply is not JSON. Check that ${this.#server.host} is an API server.`,
        );
      }
    });
  }

  /** Opens a reply that goes on, such as a watch or a log. */
  stream(
    path: string,
    options: RequestOptions & { readonly idleTimeoutMs?: number } = {},
  ): Promise<AsyncIterable<Uint8Array>> {
    const request = { ...this.#prepare("GET", path, options), idleTimeoutMs: options.idleTimeoutMs ?? Infinity };
    return this.#attempt(request, options, async ({ body }) => body);
  }

  /** Ends every open connection. Idle ones do not keep a process alive, so this is rarely needed. */
  close(): void {
    credentialsOf.get(this)!.close();
  }

  #prepare(
    method: HttpRequest["method"],
    path: string,
    { query = {}, body, headers, signal, timeoutMs }: RequestOptions,
  ): HttpRequest {
    const pairs = Object.entries(query).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}=${encodeURIComponent(value)}`,
    );
    return {
      method,
      signal,
      path: pairs.length > 0 ? `${path}?${pairs.join("&")}` : path,
      headers: {
        accept: "application/json",
        "user-agent": "schemafor",
        ...(body !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
      body: body === undefined ? undefined : bodyText(body, headers?.["content-type"]),
      timeoutMs: timeoutMs ?? this.#options.timeoutMs ?? 30_000,
    };
  }

  async #attempt<Result>(
    request: HttpRequest,
    options: CallOptions,
    read: (response: HttpResponse) => Promise<Result>,
  ): Promise<Result> {
    const credentials = credentialsOf.get(this)!;
    const { signal, retries = this.#options.retries ?? 5 } = options;
    let hasRenewed = false;
    for (let attempt = 0; ; attempt++) {
      if (this.#throttle) await this.#throttle(request);
      const access = await unlessAborted(credentials.current(), signal);
      if (this.#mayLeakToken && access.headers.Authorization) {
        this.#mayLeakToken = false;
        this.#warn(
          `Credentials are sent to ${this.#server.origin} unencrypted. Use https, or remove them from the kubeconfig.`,
        );
      }
      let retryAfter: unknown;
      try {
        return await this.#observe(access, request, async (response) => {
          const redact = redactorFor(request, access.secrets);
          for (const warning of warningsOf(response)) this.#warn(redact(warning));
          if (response.status >= 200 && response.status < 300) return read(response);
          retryAfter = response.headers["retry-after"];
          throw new ApiError(statusOf(response.status, await textOf(response), redact), describe(request));
        });
      } catch (failure) {
        // A refused request was not carried out, so even a write may be sent again.
        if (failure instanceof ApiError && failure.code === 401 && !hasRenewed) {
          hasRenewed = true;
          if ((await unlessAborted(credentials.renew(access), signal)).fingerprint !== access.fingerprint) continue;
        }
        const delay = attempt < retries ? retryDelay(request.method, failure, attempt, retryAfter) : undefined;
        if (delay === undefined) throw failure;
        await sleep(delay, undefined, { signal }).catch(() => signal!.throwIfAborted());
      }
    }
  }

  async #observe<Result>(
    access: Access,
    request: HttpRequest,
    read: (response: HttpResponse) => Promise<Result>,
  ): Promise<Result> {
    const startedAt = performance.now();
    let response: HttpResponse | undefined;
    try {
      return await read((response = await this.#send(access, request, 0)));
    } finally {
      const seconds = (performance.now() - startedAt) / 1000;
      try {
        this.#options.onRequest?.({ method: request.method, code: response?.status, host: this.#server.host, seconds });
      } catch (failure) {
        // A write that was made must not look failed.
        this.#warn(`onRequest threw, and was ignored: ${String(failure)}`);
      }
    }
  }

  async #send(access: Access, request: HttpRequest, layer: number): Promise<HttpResponse> {
    const middleware = this.#options.middleware?.[layer];
    return middleware
      ? middleware(request, (next) => this.#send(access, next, layer + 1))
      : exchange(this.#server, access, request);
  }
}

/** The server reads an apply as YAML, which folds or refuses some characters that JSON leaves as they are. */
function bodyText(body: unknown, contentType: string | undefined): string {
  const json = JSON.stringify(body);
  if (!contentType?.includes("yaml")) return json;
  return json.replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
