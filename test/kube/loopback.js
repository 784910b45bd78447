import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Client } from "schemafor/kube/client";

export function kubeconfigFor(server, user = {}, cluster = {}) {
  return {
    "current-context": "test",
    clusters: [{ name: "test", cluster: { server, ...cluster } }],
    users: [{ name: "test", user }],
    contexts: [{ name: "test", context: { cluster: "test", user: "test", namespace: "home" } }],
  };
}

export function reply(response, body, status = 200, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

/** Runs `use` with a loopback server that answers by `handle(request, response, count)`, and records the requests. */
export async function withServer(handle, use) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers, socket } = incoming;
    const body = await text(incoming);
    requests.push({ line: `${method} ${url}`, url, headers, body: body && JSON.parse(body), port: socket.remotePort });
    handle(requests.at(-1), response, requests.length);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  try {
    await use({
      server,
      url,
      requests,
      connect: (options, user) => Client.fromKubeconfig(kubeconfigFor(url, user), options),
    });
  } finally {
    server.close().closeAllConnections();
  }
}

export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("it succeeded")),
    (error) => error,
  );
}
