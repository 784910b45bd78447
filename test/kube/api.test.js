import { once } from "node:events";
import { Duplex, PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WebSocketServer } from "ws";
import { resource } from "schemafor/kube";
import {
  Api,
  attach,
  cordon,
  discoverAll,
  evict,
  exec,
  logs,
  portForward,
  restart,
  uncordon,
} from "schemafor/kube/client";
import { compile } from "../helpers/compile.js";
import { failureOf, reply, withServer } from "./loopback.js";

// What goes over the wire, seen by a stand-in. cluster/ has the same calls on a real server.

const Pods = resource({ apiVersion: "v1", kind: "Pod", plural: "pods" });
const Nodes = resource({ apiVersion: "v1", kind: "Node", plural: "nodes", scope: "Cluster" });
const Deployments = resource({ apiVersion: "apps/v1", kind: "Deployment", plural: "deployments" });

test("the wrong scope, and a name across all namespaces, do not compile", () => {
  const { typeErrors } = compile(
    `import type { Node, Pod } from "kubernetes-types/core/v1.js";
    import { resource } from "schemafor/kube";
    import { Api, cordon, discover, logs, type Client } from "schemafor/kube/client";
    declare const client: Client;
    const Pods = resource<Pod>({ apiVersion: "v1", kind: "Pod", plural: "pods" });
    const Nodes = resource<Node>({ apiVersion: "v1", kind: "Node", plural: "nodes", scope: "Cluster" });
    Api.namespaced(client, Pods).get("a").then((pod) => pod.spec?.containers[0]?.image);
    Api.namespaced(client, Pods).patch("a", { merge: { metadata: { labels: { gone: null } } } });
    Api.all(client, Pods).list(); cordon(Api.cluster(client, Nodes), "a"); logs(Api.namespaced(client, Pods), "a");
    discover(client, { apiVersion: "v1", kind: "Pod" }).then((found) => (found.scope === "Cluster" ? Api.cluster(client, found) : Api.all(client, found)));
    Api.cluster(client, Pods);
    Api.namespaced(client, Nodes);
    Api.all(client, Nodes);
    Api.all(client, Pods).get("a");
    Api.all(client, Pods).deleteCollection();
    Api.namespaced(client, Pods).patch("a", { merge: { spec: { hostNetwork: "yes" } } });
    logs(Api.cluster(client, Nodes), "a");`,
    { compilerOptions: { types: ["node"] } },
  );
  assert.equal(
    typeErrors.map((line) => Number(/\((\d+)/.exec(line)[1])),
    [11, 12, 13, 14, 15, 16, 17],
    typeErrors.join("\n"),
  );
});

test("names are escaped, and the calls for workloads send what kubectl does", () =>
  withServer(
    (_, response) => reply(response, { metadata: {}, items: [{ metadata: { name: "a" } }] }),
    async ({ connect, requests }) => {
      const client = await connect();
      const pods = Api.namespaced(client, Pods, "a/b");
      await pods.get("x/../y?z#%");
      for (const name of ["..", "", undefined]) assert.instance(await failureOf(pods.delete(name)), TypeError);
      assert.instance(await failureOf(Api.all(client, Pods).get("a")), TypeError);
      assert.throws(() => Api.cluster(client, Pods), /Use Api\.namespaced/);
      assert.equal((await Api.all(client, Pods).list({ labelSelector: "a in (b, c)" })).items, [
        { metadata: { name: "a" }, apiVersion: "v1", kind: "Pod" },
      ]);
      await pods.patch("p", { strategic: {} });
      await evict(pods, "p", { gracePeriodSeconds: 0 });
      await restart(Api.namespaced(client, Deployments), "d");
      await cordon(Api.cluster(client, Nodes), "n");
      await uncordon(Api.cluster(client, Nodes), "n");

      assert.equal(
        requests.map(({ line }) => line.replace("?fieldValidation=Strict", "")),
        [
          "GET /api/v1/namespaces/a%2Fb/pods/x%2F..%2Fy%3Fz%23%25",
          "GET /api/v1/pods?labelSelector=a%20in%20(b%2C%20c)&limit=500",
          "PATCH /api/v1/namespaces/a%2Fb/pods/p",
          "POST /api/v1/namespaces/a%2Fb/pods/p/eviction",
          "PATCH /apis/apps/v1/namespaces/home/deployments/d",
          "PATCH /api/v1/nodes/n",
          "PATCH /api/v1/nodes/n",
        ],
      );
      const [strategic, eviction, restarted, ...cordons] = requests.slice(2);
      assert.equal(
        [strategic.headers["content-type"], eviction.body.deleteOptions],
        ["application/strategic-merge-patch+json", { gracePeriodSeconds: 0 }],
      );
      assert.equal(Object.keys(restarted.body.spec.template.metadata.annotations), [
        "kubectl.kubernetes.io/restartedAt",
      ]);
      assert.equal(
        cordons.map(({ body }) => body.spec.unschedulable),
        [true, false],
      );
    },
  ));

test("a watch reads events however they are split, and says how it ended", async () => {
  const event = `${JSON.stringify({ type: "ADDED", object: { metadata: { name: "größe😀" } } })}\n`;
  const endings = {
    clean: "",
    expired: '{"type":"ERROR","object":{"code":410}}\n',
    cut: '{"type":',
    silent: undefined,
  };
  const handle = async ({ url }, response) => {
    for (const byte of Buffer.from(event)) await new Promise((sent) => response.write(Buffer.of(byte), sent));
    const ending = endings[/labelSelector=(\w+)/.exec(url)[1]];
    if (ending !== undefined) response.end(event + ending);
  };
  await withServer(handle, async ({ connect }) => {
    const pods = Api.all(await connect(), Pods);
    const outcomes = await Promise.all(
      Object.keys(endings).map(async (labelSelector) => {
        const seen = [];
        try {
          for await (const { object } of pods.watch({ labelSelector, idleTimeoutMs: 1000 }))
            seen.push(object.metadata.name);
        } catch ({ name, code }) {
          seen.push(`${name} ${code}`);
        }
        return seen.join();
      }),
    );
    assert.equal(outcomes, [
      "größe😀,größe😀",
      "größe😀,größe😀,ApiError 410",
      "größe😀,größe😀,ConnectionError undefined",
      "größe😀,ConnectionError ETIMEDOUT",
    ]);
  });
});

test("logs are a stream of text, and leaving it closes the connection", async () => {
  let closed;
  const handle = ({ url }, response) =>
    url.includes("follow") ? ((closed = once(response, "close")), response.write("first\n")) : response.end("é\n");
  await withServer(handle, async ({ connect, requests }) => {
    const pods = Api.namespaced(await connect(), Pods);
    assert.is(await text(await logs(pods, "p", { tailLines: 0, container: "web" })), "é\n");
    assert.is(requests[0].line, "GET /api/v1/namespaces/home/pods/p/log?tailLines=0&container=web");
    for await (const chunk of await logs(pods, "p", { follow: true })) {
      assert.is(chunk, "first\n");
      break;
    }
    await closed;
  });
});

test("exec, attach and port-forward", () =>
  withServer(
    (_, response) => reply(response, {}, 404),
    async ({ server, connect }) => {
      const urls = [];
      const frame = (channel, data) => Buffer.concat([Buffer.of(channel), Buffer.from(data)]);
      const verifyClient = ({ req }) =>
        req.headers.authorization === "Bearer very-secret-token" && !req.url.includes("forbidden");
      new WebSocketServer({ server, verifyClient }).on("connection", (socket, { url }) => {
        urls.push(url.replace(/\?.*/, ""));
        if (url.includes("portforward")) {
          socket.send(frame(0, [80, 0]));
          return socket.on("message", (data) =>
            socket.send(frame(0, `echo ${data.subarray(1)}`), () => socket.close()),
          );
        }
        socket.send(frame(1, "out"));
        if (url.includes("exec"))
          socket.send(
            frame(
              3,
              JSON.stringify({ status: "Failure", details: { causes: [{ reason: "ExitCode", message: "3" }] } }),
            ),
          );
        socket.close();
      });
      const pods = Api.namespaced(await connect({}, { token: "very-secret-token" }), Pods);
      const [first, second] = [new PassThrough(), new PassThrough()];
      assert.is(await exec(pods, "a b", ["false"], { stdout: first }), 3);
      await attach(pods, "p", { stdout: second });
      let echoed = "";
      const stream = new Duplex({ read() {}, write: (chunk, _, done) => ((echoed += chunk), done()) });
      stream.push("ping");
      await portForward(pods, "p", 80, stream);

      assert.equal([`${first.read()}`, `${second.read()}`, echoed], ["out", "out", "echo ping"]);
      assert.equal(
        urls.map((url) => url.split("/pods/")[1]),
        ["a%20b/exec", "p/attach", "p/portforward"],
      );
      assert.is((await failureOf(exec(pods, "forbidden", ["true"], { stdout: first }))).code, 401);
    },
  ));

test("discovers every group, and reports one that is down", () => {
  const pages = {
    "/apis": { groups: ["apps/v1", "metrics/v1"].map((groupVersion) => ({ preferredVersion: { groupVersion } })) },
    "/api/v1": {
      resources: [
        { name: "nodes", kind: "Node", namespaced: false },
        { name: "nodes/status", kind: "Node" },
      ],
    },
    "/apis/apps/v1": { resources: [{ name: "deployments", kind: "Deployment", namespaced: true, verbs: ["get"] }] },
  };
  return withServer(
    ({ url }, response) => reply(response, pages[url] ?? {}, pages[url] ? 200 : 503),
    async ({ connect }) => {
      const { resources, failures } = await discoverAll(await connect());
      assert.equal(resources, [
        { ...Nodes, verbs: [], subresources: ["status"] },
        { ...Deployments, verbs: ["get"], subresources: [] },
      ]);
      assert.equal(
        failures.map(({ code }) => code),
        [503],
      );
    },
  );
});

test.run();
