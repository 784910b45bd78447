import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { getOwn } from "../../runtime/core/index.js";
import type { Webhook } from "./review.js";

/** Serves webhooks by their paths, as the listener of `https.createServer`. */
export function nodeListener(
  webhooks: Readonly<Record<string, Webhook>>,
): (incoming: IncomingMessage, outgoing: ServerResponse) => void {
  async function respond(incoming: IncomingMessage): Promise<Response> {
    const { method, url = "/" } = incoming;
    const webhook = getOwn(webhooks, url.replace(/\?.*/, ""));
    if (!webhook) return new Response("There is no webhook at this path.", { status: 404 });
    const body = method === "POST" ? (Readable.toWeb(incoming) as ReadableStream) : undefined;
    const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, String(value)]);
    return webhook(new Request(`https://webhook${url}`, { method, headers, body, duplex: "half" } as RequestInit));
  }
  return (incoming, outgoing) => {
    respond(incoming)
      .then(async (response) => {
        const body = Buffer.from(await response.arrayBuffer());
        // What is left of a refused body would be taken for the next request.
        const closing = incoming.complete ? {} : { connection: "close" };
        outgoing.writeHead(response.status, { ...Object.fromEntries(response.headers), ...closing }).end(body);
      })
      // The caller has gone, and there is nobody to answer.
      .catch(() => outgoing.destroy());
  };
}
