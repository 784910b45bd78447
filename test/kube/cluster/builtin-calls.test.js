// Field managers, Secrets, subresources and the rate limit, on built-in kinds.
import { inspect } from "node:util";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, Client, subresource, withLeadership } from "schemafor/kube/client";
import { failureOf } from "../loopback.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const core = (kind, scope) => resource({ apiVersion: "v1", kind, plural: `${kind.toLowerCase()}s`, scope });
const [Pods, Secrets, ConfigMaps, Accounts] = ["Pod", "Secret", "ConfigMap", "ServiceAccount"].map((kind) =>
  core(kind),
);
const Deployments = resource({ apiVersion: "apps/v1", kind: "Deployment", plural: "deployments" });
const SigningRequests = resource({
  apiVersion: "certificates.k8s.io/v1",
  kind: "CertificateSigningRequest",
  plural: "certificatesigningrequests",
  scope: "Cluster",
});
const SIGNING_REQUEST =
  "MIGOMEICAQAwDzENMAsGA1UEAwwEdGVzdDAqMAUGAytlcAMhAMKwk8ZErsWpmxvLivSOqdUVp/+MA3ki+YSNQTE5CyYJoAAwBQYDK2VwA0EAUf6SLz2piJjIADM+x4BiNbRVPu/39k9+GOub2YDCgzO1RUaHZsS+6hkghLX6nJrxB1ED0vHxZ+45KNmttSKoAA==";
const base64 = (text) => Buffer.from(text).toString("base64");

const test = suite("cluster/calls on built-in kinds");
const connect = (options) => Client.fromKubeconfig(cluster.kubeconfig, options);
let cluster, client;

setUp(test, async () => {
  cluster = await startCluster();
  client = await connect();
});
test.after(() => cluster?.stop());

test("clients keep each other's fields only if they name their managers", async () => {
  async function applyBoth(name, managers) {
    let object;
    for (const [i, fieldManager] of managers.entries()) {
      const maps = Api.namespaced(await connect({ fieldManager }), ConfigMaps);
      object = await maps.apply({ metadata: { name }, data: { [`key${i}`]: "" } });
    }
    return Object.keys(object.data);
  }
  assert.equal(await applyBoth("shared", [undefined, undefined]), ["key1"]);
  assert.equal(await applyBoth("own", ["one", "two"]), ["key0", "key1"]);

  const maps = Api.namespaced(await connect({ fieldManager: "mine" }), ConfigMaps);
  await maps.create({ metadata: { name: "made" }, data: { a: "" } });
  const { metadata } = await maps.patch("made", { merge: { data: { b: "" } } }, { fieldManager: "call" });
  assert.equal(metadata.managedFields.map(({ manager }) => manager).sort(), ["call", "mine"]);
});

test("no refusal holds a Secret's data, whether sent or stored", async () => {
  const secrets = Api.namespaced(client, Secrets);
  await secrets.create({ metadata: { name: "a" }, stringData: { old: "stored-before", large: "x".repeat(900_000) } });
  const bodies = [
    { data: { key: base64("hunter2") }, dta: 1 },
    { stringData: { key: 12345678 } },
    { stringData: "hunter2" },
    { stringData: { key: ['"] hunter2'] } },
    { data: { key: "hunter2!" } },
  ];
  const patches = [
    ...["merge", "strategic", "apply"].flatMap((kind) => bodies.map((body) => ({ [kind]: body }))),
    { strategic: { $patch: "wrong", dta: { key: "hunter2" } } },
    { json: [{ op: "add", path: "/dta", value: "hunter2" }] },
  ];
  const messages = [];
  for (const patch of patches) {
    const error = await failureOf(secrets.patch("a", patch));
    const shown = inspect(error, { depth: null, maxStringLength: null });
    for (const value of ["hunter2", "12345678", "stored-before"])
      assert.not.ok(
        shown.includes(value) || shown.includes(base64(value)),
        `${value} in ${error.message.slice(0, 300)}`,
      );
    messages.push(error.message);
  }
  assert.match(messages[0], 'patch: Invalid value: [omitted]: strict decoding error: unknown field "dta"');
  assert.match(messages[1], "Secret.stringData of type string");
  assert.match(messages[11], ".stringData.key: expected string, got [secret]");
});

test("metadata alone, and a deleted collection, have the kind of their resource", async () => {
  await cluster.addNamespaces("kinds");
  const maps = Api.namespaced(client, ConfigMaps, "kinds");
  const { resourceVersion } = (await maps.list()).metadata;
  for (const name of "ab") await maps.create({ metadata: { name, labels: { name } }, data: { name } });
  const metadataOnly = true;
  const seen = [
    await maps.get("a", { metadataOnly }),
    await maps.getOpt("a", { metadataOnly }),
    (await maps.list({ metadataOnly })).items[0],
  ];
  for await (const { object } of maps.watch({ metadataOnly, resourceVersion })) if (seen.push(object)) break;
  const { data, ...expected } = await maps.get("a");
  assert.equal(seen, Array(4).fill(expected));

  assert.equal((await maps.deleteCollection({ labelSelector: "name=a" })).items, [{ ...expected, data }]);
  assert.equal((await maps.deleteCollection({ labelSelector: "name=a" })).items, []);
});

test("an apply needs no kind and no name, on an object or its status or scale", async () => {
  const deployments = Api.namespaced(client, Deployments);
  const labels = { app: "web" };
  const template = { metadata: { labels }, spec: { containers: [{ name: "main", image: "none" }] } };
  await deployments.patch("web", { apply: { spec: { selector: { matchLabels: labels }, template } } });
  await deployments.patchSubresource("web", "status", { apply: { status: { replicas: 1 } } });
  await deployments.patchSubresource("web", "scale", { apply: { spec: { replicas: 2 } } }, { force: true });
  const scale = subresource(deployments, "scale");
  const { spec, status } = await scale.get("web");
  assert.equal([spec.replicas, status.replicas], [2, 1]);
  assert.is((await scale.apply("web", { spec: { replicas: 3 } })).spec.replicas, 3);
  assert.is((await scale.replace("web", { spec: { replicas: 4 } })).spec.replicas, 4);
  assert.is((await subresource(deployments, "status").apply("web", { status: { replicas: 4 } })).status.replicas, 4);
});

test("a Pod is bound, debugged, resized and evicted", async () => {
  const pods = Api.namespaced(client, Pods);
  const asking = (cpu) => ({ containers: [{ name: "main", image: "none", resources: { requests: { cpu } } }] });
  await pods.create({ metadata: { name: "p" }, spec: asking("1") });
  await subresource(pods, "resize").patch("p", { strategic: { spec: asking("2") } });
  await subresource(pods, "binding").create("p", { target: { name: "somewhere" } });
  const ephemeralContainers = [{ name: "debug", image: "none" }];
  const { spec } = await subresource(pods, "ephemeralcontainers").apply("p", { spec: { ephemeralContainers } });
  assert.equal(
    [spec.nodeName, spec.ephemeralContainers[0].name, spec.containers[0].resources.requests],
    ["somewhere", "debug", { cpu: "2" }],
  );
  await subresource(pods, "eviction").create("p", { deleteOptions: { gracePeriodSeconds: 0 } });
  assert.is(await pods.getOpt("p"), undefined);
});

test("a token is made, a certificate approved and a namespace finalized", async () => {
  const accounts = Api.namespaced(client, Accounts);
  await accounts.create({ metadata: { name: "ci" } });
  const { token } = (await subresource(accounts, "token").create("ci", { spec: { expirationSeconds: 600 } })).status;
  const limited = await Client.fromKubeconfig(cluster.kubeconfigFor(token));
  assert.match((await failureOf(Api.namespaced(limited, Secrets).list())).message, "serviceaccount:default:ci");

  const requests = Api.cluster(client, SigningRequests);
  const request = base64(
    `-----BEGIN CERTIFICATE REQUEST-----\n${SIGNING_REQUEST}\n-----END CERTIFICATE REQUEST-----\n`,
  );
  const spec = { request, signerName: "example.com/test", usages: ["client auth"] };
  const made = await requests.create({ metadata: { name: "c" }, spec });
  const conditions = [{ type: "Approved", status: "True" }];
  await subresource(requests, "approval").replace("c", { ...made, status: { conditions } });
  assert.is((await requests.get("c")).status.conditions[0].type, "Approved");

  const namespaces = Api.cluster(client, core("Namespace", "Cluster"));
  await cluster.addNamespaces("ending");
  await subresource(namespaces, "finalize").replace("ending", { ...(await namespaces.delete("ending")), spec: {} });
  assert.is(await namespaces.getOpt("ending"), undefined);
});

test("a leader keeps its Lease behind a long queue", async () => {
  const slow = await connect({ rateLimit: { perSecond: 2, burst: 1 } });
  const maps = Api.namespaced(slow, ConfigMaps);
  const led = await withLeadership(slow, { name: "busy", leaseDurationMs: 3000 }, async ({ isLeader }) => {
    const startedAt = performance.now();
    await Promise.all(Array.from({ length: 8 }, () => maps.getOpt("none")));
    return [isLeader(), performance.now() - startedAt > 3400];
  });
  assert.equal(led, [true, true]);
});

test.run();
