import { setMaxListeners } from "node:events";
import { Client } from "../client/index.js";
import { aborted, linkedAbort, type Leadership } from "../operator/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { serveWebhooks, type Webhook } from "../webhooks/index.js";
import type { Cache } from "./caches.js";
import type { Logger } from "./logger.js";
import type { Runnable } from "./managed-controller.js";
import type { Metrics } from "./metrics.js";
import { DEFAULTS, type OperatorOptions, type Plan } from "./plan.js";
import { serveProbes, type Listening } from "./probes.js";
import { inEachTerm } from "./terms.js";

export interface Parts {
  readonly plan: Plan;
  readonly caches: readonly Cache<KubernetesObject>[];
  readonly controllers: readonly Runnable[];
  readonly logger: Logger;
  readonly metrics: Metrics;
}

export function connect(
  { name, kubeconfig, client: given = {} }: OperatorOptions,
  logger: Logger,
  metrics: Metrics,
): Promise<Client> {
  const options: typeof given = {
    fieldManager: name,
    rateLimit: { perSecond: 20, burst: 30 },
    onWarning: (warning) => logger.warn("The server warns", { warning }),
    ...given,
    onRequest(done) {
      metrics.requests({ code: `${done.code ?? "<error>"}`, host: done.host, method: done.method });
      given.onRequest?.(done);
    },
  };
  return kubeconfig ? Client.fromKubeconfig(kubeconfig, options) : Client.fromDefault(options);
}

/** Starts the servers, the caches and the controllers, in that order, and stops them in the other. */
export async function runParts(client: Client, parts: Parts, stopper: AbortController): Promise<void> {
  const { plan, caches, logger } = parts;
  const failures: unknown[] = [];
  const fail = (error: unknown): void => void (failures.push(error), stopper.abort());
  const unlisted = (): string[] => caches.flatMap(({ isListed, resource }) => (isListed ? [] : resource.plural));
  let isServing = false;
  // A list may need this process's own conversions, which reach it only once it is ready.
  const waitsForLists = !plan.versions.some(({ path }) => path);
  function whyNotReady(): string | undefined {
    if (stopper.signal.aborted || !isServing) return isServing ? "stopping" : "starting";
    return waitsForLists && unlisted().length > 0 ? `listing ${unlisted().join(", ")}` : undefined;
  }

  const servers: Listening[] = [];
  // Reconciles that wind down, and webhooks, still read the caches.
  const watching = new AbortController();
  setMaxListeners(0, watching.signal, stopper.signal);
  let watches: Promise<void>[] = [];
  try {
    await serve(parts, whyNotReady, servers);
    isServing = true;
    const listed = new Promise<void>((resolve) => {
      const isHeard = (): boolean => caches.every(({ isListed }) => isListed);
      const onListed = (): void => void (isHeard() && resolve());
      watches = caches.map((cache) => cache.run(client, logger, watching.signal, { onListed, isHeard }).catch(fail));
      onListed();
    });
    await Promise.race([listed, aborted(stopper.signal)]);
    if (!stopper.signal.aborted) await control(client, parts, stopper.signal);
  } catch (error) {
    fail(error);
  }
  for (const server of servers.reverse()) await server.close();
  watching.abort();
  await Promise.all(watches);
  if (failures.length > 0) throw failures[0];
}

async function serve(
  { plan, logger, metrics }: Parts,
  whyNotReady: () => string | undefined,
  servers: Listening[],
): Promise<void> {
  const {
    port = DEFAULTS.port,
    webhookPort = DEFAULTS.webhookPort,
    certDir = DEFAULTS.certDir,
    moreMetrics,
  } = plan.options;
  const { host = process.env.KUBERNETES_SERVICE_HOST ? undefined : "127.0.0.1" } = plan.options;
  if (port !== false) {
    const text = async (): Promise<string> => metrics.text() + ((await moreMetrics?.()) ?? "");
    servers.push(await serveProbes({ whyNotReady, metrics: text }, host, port));
    logger.info("Serving probes and metrics", { port: servers.at(-1)!.port });
  }
  const webhooks = Object.entries(plan.webhooks).map(([webhook, answer]): [string, Webhook] => [
    webhook,
    async (request) => {
      const startedAt = performance.now();
      const response = await answer(request);
      metrics.reviews({ code: `${response.status}`, webhook });
      metrics.reviewTime({ webhook }, (performance.now() - startedAt) / 1000);
      return response;
    },
  ]);
  if (webhooks.length === 0) return;
  const onError = (error: unknown): void => logger.error("The webhook server failed", { error });
  servers.push(await serveWebhooks(Object.fromEntries(webhooks), { certDir, host, port: webhookPort, onError }));
  logger.info("Serving webhooks", { port: servers.at(-1)!.port });
}

async function control(
  client: Client,
  { plan, controllers, logger, metrics }: Parts,
  signal: AbortSignal,
): Promise<void> {
  const { name, leaderElection } = plan.options;
  let current: Leadership | undefined;

  /** If one controller fails, all stop. */
  async function work(leadership: Leadership): Promise<void> {
    const term = linkedAbort(leadership.signal);
    setMaxListeners(0, term.signal);
    const failures: unknown[] = [];
    const fail = (error: unknown): void => void (failures.push(error), term.abort());
    current = leadership;
    await Promise.all([
      aborted(term.signal),
      ...controllers.map(({ run }) => run(client, { ...leadership, signal: term.signal }).catch(fail)),
    ]);
    current = undefined;
    if (failures.length > 0) throw failures[0];
  }

  logger.info("Started", { controllers: controllers.map((controller) => controller.name) });
  if (leaderElection === false || controllers.length === 0) return work({ signal, isLeader: () => true });
  const election = { name, ...leaderElection, signal };
  metrics.leader({ name: election.name }, () => +(current?.isLeader() ?? false));
  await inEachTerm(client, election, logger, work);
}
