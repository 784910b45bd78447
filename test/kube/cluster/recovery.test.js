// Watchers, Events and owner references, where only a whole control plane shows what happens.
import { cpSync, rmSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, Client, ConnectionError, Controller, eventRecorder, finalizer } from "schemafor/kube/client";
import { ownerReference, reflector, watcher } from "schemafor/kube/client";
import { until } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const ConfigMap = resource({ apiVersion: "v1", kind: "ConfigMap", plural: "configmaps" });
const test = suite("cluster/recovery");
const QUICK = { backoff: { initialMs: 100, maxMs: 200 }, onError() {} };
const entry = (name, value, metadata) => ({ metadata: { name, ...metadata }, data: { value } });
const contents = (objects) => objects.map(({ metadata, data }) => `${metadata.name}=${data.value}`).sort();
const stoppers = [];
let cluster, client;

setUp(test, async () => {
  cluster = await startCluster({ controllers: true });
  client = await Client.fromKubeconfig(cluster.kubeconfig);
});
test.after.each(() => Promise.all(stoppers.splice(0).map((stop) => stop())));
test.after(() => cluster?.stop());

async function mapsIn(namespace) {
  await cluster.addNamespaces(namespace);
  return Api.namespaced(client, ConfigMap, namespace);
}

test("a cleanup that publishes an Event lets its namespace go", async () => {
  const maps = await mapsIn("ending");
  const { publish } = eventRecorder(client, { controller: "example.com/test" });
  const event = { reason: "Removed", action: "Remove" };
  const stopper = new AbortController();
  const errors = [];
  const done = new Controller(maps).run(
    (map) =>
      finalizer(maps, "example.com/test", map, {
        apply() {},
        cleanup: () => publish(map, event).catch((error) => Promise.reject((errors.push(error.message), error))),
      }),
    { signal: stopper.signal },
  );
  stoppers.push(() => (stopper.abort(), done));
  const map = await maps.create(entry("a", "1"));
  await until(async () => (await maps.get("a")).metadata.finalizers);
  await cluster.request("DELETE", "/api/v1/namespaces/ending");
  await until(async () => errors[0] ?? (await cluster.request("GET", "/api/v1/namespaces/ending")).status === 404);
  assert.equal(errors, []);
  await publish(map, event);
});

test("a child can hold up the deletion of its owner", async () => {
  const maps = await mapsIn("owning");
  const ownerReferences = [ownerReference(await maps.create(entry("owner", "1")), { blockOwnerDeletion: true })];
  const child = await maps.create(entry("child", "1", { ownerReferences, finalizers: ["example.com/hold"] }));
  assert.is(child.metadata.ownerReferences[0].blockOwnerDeletion, true);
  await maps.delete("owner", { propagationPolicy: "Foreground" });
  await until(async () => (await maps.get("child")).metadata.deletionTimestamp);
  assert.equal((await maps.get("owner")).metadata.finalizers, ["foregroundDeletion"]);
  await maps.patch("child", { merge: { metadata: { finalizers: null } } });
  await until(async () => !(await maps.getOpt("owner")));
});

for (const streamingList of [false, true])
  test(`a list reports each object once, ${streamingList ? "streamed if the server can" : "in pages"}`, async () => {
    const maps = await mapsIn(`once-${streamingList}`);
    for (const name of "abcde") await maps.create(entry(name, "1"));
    const fieldSelector = `metadata.namespace=${maps.namespace}`;
    const seen = [];
    const options = { fieldSelector, pageSize: 2, streamingList, onError: assert.unreachable };
    for await (const { type, object } of watcher(Api.all(client, ConfigMap), options)) {
      seen.push(object?.metadata.name ?? type);
      if (type === "initDone") await maps.create(entry("f", "1"));
      if (type === "apply") break;
    }
    assert.equal(seen, ["init", ..."abcde", "initDone", "f"]);
  });

test("reflectors follow a restored etcd, whether it is behind them or has caught up", async () => {
  const maps = await mapsIn("restored");
  await maps.create(entry("kept", "old"));
  const backup = `${cluster.etcdFolder}-backup`;
  await cluster.restart(() => cpSync(cluster.etcdFolder, backup, { recursive: true }));
  const write = async (value) =>
    Number((await maps.apply(entry("kept", value), { force: true })).metadata.resourceVersion);
  for (let i = 0; i < 100; i++) await write(`lost-${i}`);
  const lostVersion = Number((await maps.create(entry("lost", "1"))).metadata.resourceVersion);

  let isCutOff = false;
  const lateClient = await Client.fromKubeconfig(cluster.kubeconfig);
  const late = Api.namespaced(lateClient, ConfigMap, "restored");
  for (const method of ["request", "stream"]) {
    const send = lateClient[method].bind(lateClient);
    lateClient[method] = (...given) => (isCutOff ? Promise.reject(new ConnectionError("cut off")) : send(...given));
  }
  const stores = [reflector(maps, QUICK), reflector(late, QUICK)];
  stoppers.push(...stores.map(({ stop }) => stop));
  await Promise.all(stores.map(({ ready }) => ready()));
  isCutOff = true;
  await cluster.restart(() => {
    rmSync(cluster.etcdFolder, { recursive: true });
    cpSync(backup, cluster.etcdFolder, { recursive: true });
  });
  const shows = (store, wanted) =>
    until(
      () => contents(store.list()).join() === wanted,
      () => `${wanted}, not ${contents(store.list())}`,
    );
  await shows(stores[0], "kept=old");

  assert.ok((await write("new")) < lostVersion);
  await maps.create(entry("early", "1"));
  for (let i = 0; (await write(`new-${i}`)) <= lostVersion; i++);
  await write("last");
  isCutOff = false;
  await Promise.all(stores.map((store) => shows(store, "early=1,kept=last")));
});

test.run();
