import { once } from "node:events";
import { createServer } from "node:http";
import { connect as open } from "node:net";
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

/** Runs `use` with these environment variables. */
export async function withEnvironment(variables, use) {
  const before = { ...process.env };
  for (const name of Object.keys(before)) if (/_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, variables);
  try {
    return await use();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

/** A proxy that leads every CONNECT to one loopback server, and notes what was asked for and how much came back. */
export function tunnelTo(url) {
  const proxy = Object.assign(createServer(), { targets: [], received: 0 });
  return proxy.on("connect", (request, near) => {
    proxy.targets.push(request.url);
    const far = open(new URL(url).port, "127.0.0.1", () => near.write("HTTP/1.1 200 OK\r\n\r\n"));
    far.on("data", ({ length }) => (proxy.received += length));
    for (const socket of [near, far]) socket.on("error", () => {});
    near.pipe(far).pipe(near);
  });
}
