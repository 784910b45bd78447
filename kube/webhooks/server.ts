import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { createServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { followKeyPair, readKeyPair } from "./certificate.js";
import { nodeListener } from "./node.js";
import type { Webhook } from "./review.js";

export interface WebhookServerOptions {
  /** Holds `tls.crt` and `tls.key`. The default is `/tmp/k8s-webhook-server/serving-certs`. */
  readonly certDir?: string;
  /** The default is every address. */
  readonly host?: string;
  /** The default is 9443. 0 takes a free one. */
  readonly port?: number;
  /** Told of a renewed certificate that cannot be used, and of errors of the listening socket. The default prints them. */
  readonly onError?: (error: unknown) => void;
}

export interface WebhookServer {
  readonly port: number;
  /** Takes no more connections, and resolves once the running requests are answered. */
  close(): Promise<void>;
}

/** No API server waits longer for a webhook. */
const LONGEST_REQUEST_MS = 30_000;

/** Serves webhooks by their paths over TLS, and resolves once it listens. A renewed certificate needs no restart. */
export async function serveWebhooks(
  webhooks: Readonly<Record<string, Webhook>>,
  options: WebhookServerOptions = {},
): Promise<WebhookServer> {
  const { certDir = "/tmp/k8s-webhook-server/serving-certs", host, port = 9443, onError = print } = options;
  const stray = Object.keys(webhooks).find((path) => !path.startsWith("/"));
  if (stray !== undefined) throw new TypeError(`No request has the webhook's path "${stray}". Write "/${stray}".`);

  const pair = await readKeyPair(certDir);
  const server = createServer(pair);
  const sockets = new Set<Socket>();
  const running = new Set<ServerResponse>();
  let closed: Promise<void> | undefined;

  // Node's own `close` would wait for a connection that never sends a request.
  const disconnect = (): void => sockets.forEach((socket) => socket.destroy());
  server.on("connection", (socket: Socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  server.on("request", (_, outgoing) => {
    running.add(outgoing);
    if (closed) outgoing.setHeader("connection", "close");
    outgoing.on("close", () => {
      running.delete(outgoing);
      if (closed && running.size === 0) disconnect();
    });
  });
  server.on("request", nodeListener(webhooks));

  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const message = `The webhook server cannot listen on port ${port}: ${(cause as Error).message}.`;
    throw new Error(`${message} Set another \`port\` or \`host\`.`, { cause });
  }
  server.on("error", onError);
  const stopFollowing = followKeyPair(certDir, pair, (renewed) => server.setSecureContext(renewed), onError);

  async function close(): Promise<void> {
    stopFollowing();
    const ended = new Promise((resolve) => server.close(resolve));
    for (const outgoing of running) if (!outgoing.headersSent) outgoing.setHeader("connection", "close");
    const timer = setTimeout(disconnect, running.size === 0 ? 0 : LONGEST_REQUEST_MS);
    await ended;
    clearTimeout(timer);
  }
  return { port: (server.address() as AddressInfo).port, close: () => (closed ??= close()) };
}

function print(error: unknown): void {
  console.error(error instanceof Error ? error.message : error);
}
