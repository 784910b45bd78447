import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export interface Probes {
  /** What the operator still waits for, if anything. */
  whyNotReady(): string | undefined;
  metrics(): Promise<string>;
}

export interface Listening {
  readonly port: number;
  close(): Promise<void>;
}

/** Serves `/healthz`, `/readyz` and `/metrics`. */
export async function serveProbes(
  { whyNotReady, metrics }: Probes,
  host: string | undefined,
  port: number,
): Promise<Listening> {
  async function answer(path: string): Promise<[status: number, text: string]> {
    if (path === "/healthz") return [200, "ok\n"];
    if (path === "/metrics") return [200, await metrics()];
    if (path !== "/readyz") return [404, "There are /healthz, /readyz and /metrics.\n"];
    const cause = whyNotReady();
    return cause ? [503, `${cause}\n`] : [200, "ok\n"];
  }
  const server = createServer(async ({ url = "" }, response) => {
    const [status, text] = await answer(url.replace(/\?.*/, "")).catch(
      (error: unknown) => [500, `${error}\n`] as const,
    );
    response.writeHead(status, { "content-type": "text/plain; version=0.0.4; charset=utf-8" }).end(text);
  });
  await once(server.listen(port, host), "listening").catch((cause: unknown) => {
    throw new Error(
      `The probes cannot be served on port ${port}: ${(cause as Error).message}. Choose another with the option \`port\`.`,
      { cause },
    );
  });
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
