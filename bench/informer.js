// Our reflector beside the informer of @kubernetes/client-node: `node bench/informer.js [rounds]`, after a build.
// This process is a stand-in API server with its replies made in advance. Each run is a new process, and the
// contenders take turns. Both load their modules before the clock starts and before the baseline of memory is taken.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const [OBJECTS, EVENTS, NAMESPACES] = [10_000, 50_000, 10];
const WIDGET = { apiVersion: "example.com/v1", kind: "Widget", plural: "widgets" };

/** Revisions below `OBJECTS` are the list; each later one changes an object. */
function widgetAt(revision) {
  const i = revision % OBJECTS;
  const fields = { "f:spec": { ".": {}, "f:image": {}, "f:replicas": {}, "f:env": {} } };
  return {
    apiVersion: WIDGET.apiVersion,
    kind: WIDGET.kind,
    metadata: {
      name: `widget-${i}`,
      namespace: `team-${i % NAMESPACES}`,
      uid: `6f1c2a9e-41d7-4b55-9c03-${String(i).padStart(12, "0")}`,
      resourceVersion: String(revision + 1),
      creationTimestamp: "2025-01-01T00:00:00Z",
      labels: { app: `app-${i % 100}`, tier: "backend" },
      managedFields: [{ manager: "kubectl", operation: "Update", fieldsType: "FieldsV1", fieldsV1: fields }],
    },
    spec: {
      image: `registry.example.com/widgets/app-${i % 100}:1.${revision}`,
      replicas: revision % 7,
      env: Array.from({ length: 6 }, (_, n) => ({ name: `SETTING_${n}`, value: `value-${n}-of-widget-${i}` })),
    },
    status: { conditions: [{ type: "Ready", status: "True", lastTransitionTime: "2025-01-01T00:00:05Z" }] },
  };
}

/** Each loads its code, and gives a function that starts it and gives a function that lists its store. */
const CONTENDERS = {
  async schemafor(kubeconfig, onChange, pageSize) {
    const { resource } = await import("../dist/esm/kube/index.js");
    const { Api, Client, reflector } = await import("../dist/esm/kube/client.js");
    const api = Api.all(await Client.fromKubeconfig(kubeconfig), resource(WIDGET));
    return () => reflector(api, { onChange, pageSize }).list;
  },
  // client-node lists in one request; by default we ask for 500 objects at a time, which spares the server.
  "schemafor, unpaged": (kubeconfig, onChange) => CONTENDERS.schemafor(kubeconfig, onChange, 0),
  // Only one of them counts. If each had its own copy, this would hold twice the memory.
  async "two controllers"(kubeconfig, onChange) {
    const { resource } = await import("../dist/esm/kube/index.js");
    const { Client } = await import("../dist/esm/kube/client.js");
    const { Operator } = await import("../dist/esm/kube/manager/index.js");
    await Client.fromKubeconfig(kubeconfig);
    const logger = { info() {}, warn: console.warn, error: console.error };
    const operator = new Operator({ name: "bench", kubeconfig, logger, leaderElection: false, port: false });
    const hasChanged = () => (onChange(), false);
    const { store } = operator
      .controller(resource(WIDGET), { name: "one", hasChanged })
      .reconcile(() => void onChange());
    operator.controller(resource(WIDGET), { name: "two", hasChanged: () => false }).reconcile(() => {});
    return () => (void operator.run(), store.list);
  },
  async "client-node"(kubeconfig, onChange) {
    const { CustomObjectsApi, KubeConfig, makeInformer } = await import("@kubernetes/client-node");
    const config = new KubeConfig();
    config.loadFromString(JSON.stringify(kubeconfig));
    const api = config.makeApiClient(CustomObjectsApi);
    const list = () => api.listClusterCustomObject({ group: "example.com", version: "v1", plural: WIDGET.plural });
    return () => {
      const informer = makeInformer(config, "/apis/example.com/v1/widgets", list);
      informer.on("add", onChange);
      informer.on("update", onChange);
      informer.on("error", assert.ifError);
      void informer.start();
      return () => informer.list();
    };
  },
};

async function measure(name, server) {
  const kubeconfig = {
    // Without this flag client-node refuses plain HTTP.
    clusters: [{ name: "bench", cluster: { server, "insecure-skip-tls-verify": true } }],
    users: [{ name: "bench", user: {} }],
    contexts: [{ name: "bench", context: { cluster: "bench", user: "bench" } }],
    "current-context": "bench",
  };
  let remaining, reached;
  const changes = (count) => new Promise((resolve) => ([remaining, reached] = [count, resolve]));
  const start = await CONTENDERS[name](kubeconfig, () => --remaining === 0 && reached(performance.now()));
  async function heldBytes() {
    await new Promise((resolve) => setTimeout(resolve, 100));
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  }
  function check(firstRevision) {
    const objects = list();
    assert.equal(new Set(objects.map(({ metadata }) => metadata.name)).size, OBJECTS);
    for (const object of objects)
      assert.deepEqual(object, widgetAt(firstRevision + Number(object.metadata.name.slice("widget-".length))));
  }

  const baseline = await heldBytes();
  const synced = changes(OBJECTS);
  const startedAt = performance.now();
  const list = start();
  const syncMs = (await synced) - startedAt;
  const afterSync = await heldBytes();
  check(0);

  const caughtUp = changes(EVENTS);
  const releasedAt = performance.now();
  console.log("synced");
  const eventsMs = (await caughtUp) - releasedAt;
  const peakKb = process.resourceUsage().maxRSS;
  const afterEvents = await heldBytes();
  check(EVENTS);
  return {
    "sync (ms)": syncMs,
    "events/s": (EVENTS / eventsMs) * 1000,
    "held after sync (MB)": (afterSync - baseline) / 1e6,
    "held after events (MB)": (afterEvents - baseline) / 1e6,
    "peak RSS (MB)": (peakKb * 1024) / 1e6,
  };
}

async function startServer() {
  const items = Array.from({ length: OBJECTS }, (_, i) => JSON.stringify(widgetAt(i)));
  const lines = Array.from({ length: EVENTS }, (_, i) =>
    JSON.stringify({ type: "MODIFIED", object: widgetAt(OBJECTS + i) }),
  );
  const events = Buffer.from(`${lines.join("\n")}\n`);
  const end = { resourceVersion: String(OBJECTS), annotations: { "k8s.io/initial-events-end": "true" } };
  const added = items.map((item) => `{"type":"ADDED","object":${item}}\n`).join("");
  const streamed = Buffer.from(`${added}${JSON.stringify({ type: "BOOKMARK", object: { metadata: end } })}\n`);
  const pages = new Map();
  function pageAt(from, limit) {
    const metadata = { resourceVersion: String(OBJECTS), continue: from + limit < OBJECTS ? String(from + limit) : "" };
    const head = `"apiVersion":"${WIDGET.apiVersion}","kind":"WidgetList","metadata":${JSON.stringify(metadata)}`;
    return Buffer.from(`{${head},"items":[${items.slice(from, from + limit)}]}`);
  }
  let watch;
  const server = createServer((request, response) => {
    const query = new URL(request.url, "http://localhost").searchParams;
    response.writeHead(200, { "content-type": "application/json" });
    if (query.has("sendInitialEvents")) response.write(streamed);
    if (query.has("watch")) return (watch = response).flushHeaders();
    if (!pages.has(request.url))
      pages.set(request.url, pageAt(Number(query.get("continue")), Number(query.get("limit") ?? OBJECTS)));
    response.end(pages.get(request.url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, objectBytes: items.at(-1).length, sendEvents: () => watch.write(events), stop: () => server.close() };
}

async function compare(rounds) {
  const server = await startServer();
  const names = Object.keys(CONTENDERS);
  const results = Object.fromEntries(names.map((name) => [name, []]));
  // Round 0 fills the server's cache of pages, and does not count.
  for (let round = 0; round <= rounds; round++) {
    for (const name of round % 2 ? names : names.toReversed()) {
      const args = ["--expose-gc", fileURLToPath(import.meta.url), "--measure", name, server.url];
      const running = promisify(execFile)(process.execPath, args, { timeout: 120_000 });
      running.child.stdout.once("data", server.sendEvents);
      const { stdout } = await running;
      if (round > 0) results[name].push(JSON.parse(stdout.trim().split("\n").at(-1)));
    }
  }
  server.stop();

  function summary(runs, figure) {
    const values = runs.map((run) => run[figure]).sort((a, b) => a - b);
    const show = (value) => value.toFixed(value < 100 ? 2 : 0);
    return `${show(values[values.length >> 1])} (${show(values[0])} to ${show(values.at(-1))})`;
  }
  console.log(
    `${OBJECTS} objects of ${server.objectBytes} bytes, then ${EVENTS} events; median and range of ${rounds}`,
  );
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
  const row = (figure) => Object.fromEntries(names.map((name) => [name, summary(results[name], figure)]));
  console.table(Object.fromEntries(Object.keys(results[names[0]][0]).map((figure) => [figure, row(figure)])));
}

const [first, ...rest] = process.argv.slice(2);
if (first === "--measure") process.stdout.write(`${JSON.stringify(await measure(...rest))}\n`, () => process.exit());
else await compare(Number(first ?? 7));
