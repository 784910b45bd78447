// A reflector and a controller behind a faulty proxy, while the objects change and the server restarts.
// CHAOS_SEED chooses other faults and changes.
import { once } from "node:events";
import { createServer } from "node:http";
import { request as send } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Api, Client, Controller, reflector } from "schemafor/kube/client";
import { until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const SEED = Number(process.env.CHAOS_SEED ?? 1);
const [CHANGES, NAMES, WRITERS] = [1000, 120, 4];
const COUNTERS = "/apis/example.com/v1/namespaces/default/counters";
const SOURCE = `import { customResource } from "schemafor/kube";
  export const Counter = customResource<{ count: number; text: string }>({ group: "example.com", version: "v1", kind: "Counter" });`;

function seeded(state) {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Speaks plain HTTP, and adds the address and the token of the moment. */
async function startFaultyProxy(cluster, random) {
  const faults = { cut: 0, stall: 0, split: 0 };
  const proxy = { faults, isHoldingWatches: false };

  async function relay(reply, response, isWatch) {
    response.writeHead(reply.statusCode, { "content-type": reply.headers["content-type"] ?? "" }).flushHeaders();
    for await (const chunk of reply) {
      const [roll, at] = [random(), Math.floor(random() * chunk.length)];
      const fault = roll < 0.04 ? "cut" : roll < 0.065 ? "stall" : roll < 0.4 ? "split" : undefined;
      if (isWatch && proxy.isHoldingWatches) return;
      if (fault) {
        faults[fault]++;
        response.write(chunk.subarray(0, at));
        await sleep(1);
      }
      if (fault === "cut") return response.destroy();
      // It stays open and silent, until the client gives up.
      if (fault === "stall") return;
      response.write(fault ? chunk.subarray(at) : chunk);
    }
    response.end();
  }

  const server = createServer((request, response) => {
    const { url, agent, token } = cluster.connection();
    const headers = { accept: request.headers.accept ?? "*/*", authorization: `Bearer ${token}` };
    const outgoing = send(url + request.url, { agent, headers }).end();
    const drop = () => response.destroy();
    outgoing.on("error", () => response.headersSent || drop());
    outgoing.on("response", (reply) => relay(reply, response, /[?&]watch=/.test(request.url)).catch(drop));
    response.on("close", () => response.writableEnded || outgoing.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(proxy, { url, stop: () => server.close().closeAllConnections() });
}

let cluster, proxy, client;
const shutdown = new AbortController();

setUp(test, async () => {
  cluster = await startCluster();
  proxy = await startFaultyProxy(cluster, seeded(SEED));
  client = await Client.fromKubeconfig(
    {
      clusters: [{ name: "proxy", cluster: { server: proxy.url } }],
      users: [{ name: "proxy", user: {} }],
      contexts: [{ name: "proxy", context: { cluster: "proxy", user: "proxy" } }],
      "current-context": "proxy",
    },
    { timeoutMs: 1500 },
  );
});
test.after(async () => {
  shutdown.abort();
  client?.close();
  proxy?.stop();
  await cluster?.stop();
});

test("through cuts, stalls, splits and a restart, the store and the reconciles reach the server's state", async () => {
  const { Counter } = run(SOURCE);
  await cluster.install(Counter.crd);
  const api = Api.namespaced(client, Counter, "default");
  const { signal } = shutdown;
  const errors = [];
  const watch = {
    pageSize: 25,
    idleTimeoutMs: 400,
    backoff: { initialMs: 10, maxMs: 200 },
    onError: (error) => errors.push(error),
  };

  // Built from the notifications alone, so that a deletion that goes unreported shows.
  const notified = new Map();
  const onChange = ({ type, object }) =>
    type === "delete" ? notified.delete(object.metadata.name) : notified.set(object.metadata.name, object);
  const store = reflector(api, { ...watch, onChange, signal });

  const reconciled = new Map();
  const running = new Set();
  const overlaps = [];
  const luck = seeded(SEED + 1);
  async function reconcile(object) {
    const { name } = object.metadata;
    if (running.has(name)) overlaps.push(name);
    running.add(name);
    await sleep(luck() * 20);
    running.delete(name);
    if (luck() < 0.1) throw new Error("bad luck");
    reconciled.set(name, object);
  }
  const controller = new Controller(api, { watch, concurrency: 8, backoff: watch.backoff, onError() {} });
  const stopped = controller.run(reconcile, { signal });
  await store.ready();

  const existing = new Set();
  let count = 0;
  async function change(name, roll) {
    // Characters of several bytes, for the proxy to split.
    const spec = { count: count++, text: "é€😀".repeat(40) };
    const path = `${COUNTERS}/${name}`;
    const { status, body } = await (!existing.has(name)
      ? (existing.add(name), cluster.request("POST", COUNTERS, Counter.create(name, spec)))
      : roll < 0.2
        ? (existing.delete(name), cluster.request("DELETE", path))
        : cluster.request("PATCH", path, { spec }, { contentType: "application/merge-patch+json" }));
    assert.ok(status < 300, body.message);
  }
  const writers = Array.from({ length: WRITERS }, (_, i) => seeded(SEED * 7919 + i * 104729));
  const changeUntil = (total) =>
    Promise.all(
      writers.map(async (random, i) => {
        while (count < total) await change(`c${i}-${Math.floor((random() * NAMES) / WRITERS)}`, random());
      }),
    );

  await changeUntil(CHANGES * 0.45);
  // The new server cannot replay these changes, so only a relist finds them.
  proxy.isHoldingWatches = true;
  await changeUntil(CHANGES * 0.55);
  await cluster.restart();
  await until(async () => (await cluster.request("GET", COUNTERS)).status === 200);
  proxy.isHoldingWatches = false;
  await changeUntil(CHANGES);

  const byName = (objects) => Object.fromEntries([...objects].map((object) => [object.metadata.name, object]));
  const expected = byName((await cluster.request("GET", COUNTERS)).body.items);
  const views = () => ({
    store: byName(store.list()),
    notified: byName(notified.values()),
    controllerStore: byName(controller.store.list()),
    reconciled: byName([...reconciled.values()].filter(({ metadata }) => existing.has(metadata.name))),
  });
  // On a timeout, the comparison below says what differs.
  await until(() => Object.values(views()).every((view) => isDeepStrictEqual(view, expected))).catch(() => {});
  for (const [name, view] of Object.entries(views())) assert.equal(view, expected, name);
  assert.equal([count, Object.keys(expected).length, overlaps], [CHANGES, existing.size, []]);
  assert.ok(
    Object.values(proxy.faults).every((times) => times > 0),
    JSON.stringify(proxy.faults),
  );
  assert.ok(
    errors.some(({ code }) => code === 410),
    "no relist was needed",
  );
  if (process.env.CHAOS_SEED) console.log(proxy.faults, `${errors.length} errors were recovered from`);

  shutdown.abort();
  await Promise.all([stopped, store.done]);
});

test.run();
