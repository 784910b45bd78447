import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderAt, ROOT, until } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const BASE = "/apis/web.example.com/v1/namespaces/shop";
const [WEBSITE, ROUTE] = [`${BASE}/websites/front`, `${BASE}/routes/front`];
let cluster, operator;
let log = "";

const read = async (path) => (await cluster.request("GET", path)).body;
const eventually = (condition) => until(condition, () => `${condition}, after:\n${log}`);

async function startOperator() {
  log = "";
  const env = { ...process.env, KUBECONFIG: cluster.kubeconfig };
  operator = spawn(process.execPath, [join(ROOT, "playground/out/operator.js")], { env });
  for (const stream of [operator.stdout, operator.stderr]) stream.on("data", (chunk) => (log += chunk));
  await eventually(() => log.includes("Watching Websites.") || operator.exitCode !== null);
  assert.is(operator.exitCode, null, log);
}

setUp(test, async () => {
  folderAt(ROOT).run(process.execPath, "node_modules/.bin/tspc", "-p", "playground");
  cluster = await startCluster();
});
test.after(async () => {
  operator?.kill("SIGKILL");
  await cluster?.stop();
});

test("the example operator is under 100 lines", () => {
  assert.ok(readFileSync(join(ROOT, "playground/src/operator.ts"), "utf8").split("\n").length < 100);
});

test("it installs its CRDs, fills in defaults, makes a child and writes status", async () => {
  await startOperator();
  const website = {
    apiVersion: "web.example.com/v1",
    kind: "Website",
    metadata: { name: "front" },
    spec: { image: "a" },
  };
  await cluster.request("POST", `${BASE}/websites`, website);
  await eventually(async () => (await read(WEBSITE)).status.url);
  const { metadata, spec, status } = await read(WEBSITE);
  assert.equal(spec, { image: "a", port: 80, host: "front.shop.example.com" });
  assert.equal(status, { url: "https://front.shop.example.com", observedGeneration: metadata.generation });
  const route = await read(ROUTE);
  assert.equal(route.spec, { host: spec.host, backend: "a:80" });
  assert.is(route.metadata.ownerReferences[0].uid, metadata.uid);
});

test("it follows a change, and restores a child that was deleted", async () => {
  await cluster.request("PATCH", WEBSITE, { spec: { port: 8080 } }, { contentType: "application/merge-patch+json" });
  await eventually(async () => (await read(WEBSITE)).status.observedGeneration === 3);
  const { uid } = (await read(ROUTE)).metadata;
  await cluster.request("DELETE", ROUTE);
  await eventually(async () => (await read(ROUTE)).spec);
  const { metadata, spec } = await read(ROUTE);
  assert.is.not(metadata.uid, uid);
  assert.is(spec.backend, "a:8080");
});

test("it exits cleanly, and on its return cleans up what was deleted meanwhile", async () => {
  operator.kill("SIGTERM");
  assert.equal(await once(operator, "exit"), [0, null]);
  await cluster.request("DELETE", WEBSITE);
  assert.equal((await read(WEBSITE)).metadata.finalizers, ["web.example.com/route"]);
  await startOperator();
  await eventually(async () => (await read(WEBSITE)).code === 404);
  // This server collects no garbage, so it was the finalizer.
  assert.is((await read(ROUTE)).code, 404);
});

test.run();
