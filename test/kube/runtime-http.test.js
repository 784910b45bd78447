// The runtime over the real client, against a loopback stand-in. The server of test/kube/cluster has no Events.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, Client, eventRecorder, reflector, watcher } from "schemafor/kube/client";
import { until } from "../helpers/cli.js";

const Pod = resource({ apiVersion: "v1", kind: "Pod", plural: "pods" });
const pod = {
  apiVersion: "v1",
  kind: "Pod",
  metadata: { name: "web", namespace: "shop", uid: "1", resourceVersion: "2" },
};
const EVENTS = "/apis/events.k8s.io/v1/namespaces";
let server, client, writes, openWatches, patchStatus;

test.before.each(async () => {
  [writes, openWatches, patchStatus] = [[], 0, 200];
  server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    response.writeHead(request.method === "PATCH" ? patchStatus : 200, { "content-type": "application/json" });
    if (searchParams.has("watch")) {
      openWatches++;
      response.on("close", () => openWatches--).write(`${JSON.stringify({ type: "ADDED", object: pod })}\n`);
      return;
    }
    if (request.method !== "GET") writes.push({ call: `${request.method} ${pathname}`, body: await json(request) });
    response.end(JSON.stringify({ metadata: { resourceVersion: "1" }, items: [] }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  client = await Client.fromKubeconfig({
    clusters: [{ name: "test", cluster: { server: `http://127.0.0.1:${server.address().port}` } }],
    users: [{ name: "test", user: {} }],
    contexts: [{ name: "test", context: { cluster: "test", user: "test" } }],
    "current-context": "test",
  });
});
test.after.each(() => {
  client.close();
  server.close().closeAllConnections();
});

test("leaving the loop and stopping a reflector close their connections", async () => {
  const pods = Api.namespaced(client, Pod, "shop");
  const store = reflector(pods);
  await until(() => store.size === 1);
  for await (const { type } of watcher(pods)) {
    if (type !== "apply") continue;
    assert.is(openWatches, 2);
    break;
  }
  await store.stop();
  await until(() => openWatches === 0);
  assert.equal(store.get("web"), pod);
});

test("an Event is created once, counted when it repeats, and made again when it has expired", async () => {
  const { publish } = eventRecorder(client, { controller: "example.com/test", instance: "one" });
  const event = { reason: "Pulled", action: "Pull", note: "Done." };
  await Promise.all([publish(pod, event), publish(pod, event), publish(pod, event)]);
  const [{ metadata, eventTime, ...created }, ...patches] = writes.map(({ body }) => body);
  assert.equal(created, {
    apiVersion: "events.k8s.io/v1",
    kind: "Event",
    type: "Normal",
    ...event,
    regarding: { apiVersion: "v1", kind: "Pod", name: "web", namespace: "shop", uid: "1" },
    reportingController: "example.com/test",
    reportingInstance: "one",
  });
  assert.match(eventTime, /:\d\d\.\d{6}Z$/);
  assert.equal(
    patches.map(({ series }) => series.count),
    [2, 3],
  );

  patchStatus = 404;
  await publish(pod, event);
  const [post, patch] = [`POST ${EVENTS}/shop/events`, `PATCH ${EVENTS}/shop/events/${metadata.name}`];
  assert.equal(
    writes.map(({ call }) => call),
    [post, patch, patch, patch, post],
  );

  patchStatus = 403;
  assert.is((await publish(pod, event).catch((error) => error)).code, 403);
});

test("an Event about a cluster-wide object gets a namespace, a valid name and a note that fits", async () => {
  const role = { apiVersion: "rbac.authorization.k8s.io/v1", kind: "ClusterRole", metadata: { name: "system:Node" } };
  await eventRecorder(client, { controller: "test" }).publish(role, {
    reason: "R",
    action: "A",
    note: "€".repeat(400),
  });
  assert.is(writes[0].call, `POST ${EVENTS}/default/events`);
  assert.match(writes[0].body.metadata.name, /^system-node\.[a-f\d]+$/);
  assert.is(writes[0].body.note, "€".repeat(341));
});

test.run();
