// The real server calls our webhooks over TLS.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { mergeCrds } from "schemafor/kube";
import { Api, Client } from "schemafor/kube/client";
import { serveWebhooks } from "schemafor/kube/webhooks";
import { makeKeyPair, mountedSecret } from "../certificates.js";
import { failureOf } from "../loopback.js";
import { until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const { V1, V2, ConfigMap, webhooks } = run(
  `import { customResource, resource, type KubernetesObject } from "schemafor/kube";
  import { admissionWebhook, conversionWebhook, converter, isKind } from "schemafor/kube/webhooks";
  const names = { group: "hooks.example.com", kind: "Site" } as const;
  export const V1 = customResource<{ address: string;\n/** @integer */ bytes?: number }>({ ...names, version: "v1" });
  export const V2 = customResource<{ host: string; port: number;\n/** @integer */ bytes?: number }>({ ...names, version: "v2" });
  export const ConfigMap = resource<KubernetesObject & { kind?: "ConfigMap"; data?: Record<string, string> }>({ apiVersion: "v1", kind: "ConfigMap", plural: "configmaps" });
  export const webhooks = {
    "/several": admissionWebhook([V2, ConfigMap], ({ object }) => {
      const host = isKind(object, V2) ? object.spec.host : object?.data?.host;
      return host === "banned" ? { allowed: false, message: "This " + object?.kind + " names a banned host." } : { allowed: true };
    }),
    "/convert": conversionWebhook([
      converter(V1, V2, ({ spec: { address, bytes } }) => {
        const [host = "", port] = address.split(":");
        if (!port) throw new Error("The address needs a port.");
        return { spec: { host, port: Number(port), bytes } };
      }),
      converter(V2, V1, ({ spec: { host, port, bytes } }) => ({ spec: { address: host + ":" + port, bytes } })),
    ], { onError() {} }),
    "/mutate": admissionWebhook(V2, ({ object }) => {
      if (!object) return { allowed: true };
      object.spec.host = object.spec.host.toLowerCase();
      object.metadata.labels = { ...object.metadata.labels, "example.com/seen": "yes" };
      return { allowed: true, object, warnings: ["Mutated."] };
    }),
    "/validate": admissionWebhook(V2, ({ operation, object, oldObject }) =>
      operation === "UPDATE" && object.spec.port !== oldObject.spec.port ? { allowed: false, message: "The port is fixed." } : { allowed: true }),
  };
  // @ts-expect-error
  () => converter(V1, V2, ({ spec }) => ({ spec }));
  const Job = customResource<{ n: 1 }, { done: boolean }>({ group: "a.b", version: "v1", kind: "Job" });
  () => converter(Job, Job, ({ spec, status }) => ({ spec, status }));
  // @ts-expect-error
  () => converter(Job, Job, ({ spec }) => ({ spec }));`,
  { compilerOptions: { types: ["node"] } },
);

const test = suite("cluster/webhooks");
const warnings = [];
const CONFIGURATIONS = "/apis/admissionregistration.k8s.io/v1";
let cluster, client, hooks, secret;

const at = (path, { cert }) => ({ url: `https://127.0.0.1:${hooks.port}${path}`, caBundle: btoa(cert) });
const ruleFor = (group, version, plural) => ({
  operations: ["*"],
  apiGroups: [group],
  apiVersions: [version],
  resources: [plural],
});
const SITES = ruleFor("hooks.example.com", "v2", "sites");

async function register(type, name, clientConfig, rules = [SITES]) {
  const webhook = {
    name: `${name}.example.com`,
    clientConfig,
    rules,
    matchPolicy: "Exact",
    sideEffects: "None",
    admissionReviewVersions: ["v1"],
  };
  const { status, body } = await cluster.request("POST", `${CONFIGURATIONS}/${type}webhookconfigurations`, {
    metadata: { name },
    webhooks: [webhook],
  });
  assert.is(status, 201, body.message);
}

/** The server takes a moment to notice a configuration. */
const untilRefused = (api, object, text) =>
  until(async () => (await failureOf(api.create(object, { dryRun: true }))).message.includes(text));

setUp(test, async () => {
  const pair = makeKeyPair();
  secret = mountedSecret(pair);
  hooks = await serveWebhooks(webhooks, { certDir: secret.folder, host: "127.0.0.1", port: 0 });
  cluster = await startCluster();
  await cluster.addNamespaces("convert", "big", "admit", "several");
  await cluster.install(mergeCrds([V1, V2], { storage: "v2", webhook: at("/convert", pair) }));
  client = await Client.fromKubeconfig(cluster.kubeconfig, { onWarning: (text) => warnings.push(text) });
  await register("mutating", "mutate", at("/mutate", pair));
  await register("validating", "validate", at("/validate", pair));
  await register("validating", "several", at("/several", pair), [SITES, ruleFor("", "v1", "configmaps")]);
  await untilRefused(Api.namespaced(client, V2, "admit"), V2.create("a", { host: "BANNED", port: 1 }), "banned host");
  warnings.length = 0;
});
test.after(() => Promise.all([cluster?.stop(), hooks?.close()]));

test("the server converts between two versions", async () => {
  const [old, current] = [V1, V2].map((version) => Api.namespaced(client, version, "convert"));
  await old.create(V1.create("a", { address: "Shop:80" }, { labels: { team: "a" } }));
  const { spec, metadata } = await current.get("a");
  assert.equal([spec, metadata.labels], [{ host: "Shop", port: 80 }, { team: "a" }]);
  await current.create(V2.create("b", { host: "mail", port: 25 }));
  assert.equal(
    (await old.list()).items.map((site) => site.spec.address),
    ["Shop:80", "mail:25"],
  );
  assert.match((await failureOf(old.create(V1.create("c", { address: "none" })))).message, "The address needs a port.");
});

test("an int64 keeps its digits through a conversion", async () => {
  const body = JSON.stringify(V1.create("big", { address: "a:1", bytes: 7 })).replace(":7", ":9007199254740993");
  const path = "/apis/hooks.example.com/v1/namespaces/big/sites";
  assert.is((await cluster.request("POST", path, body)).status, 201);
  assert.match(
    (await cluster.request("GET", `${path}/big`, undefined, { accept: "application/yaml" })).body,
    "bytes: 9007199254740993",
  );
});

test("the server applies a mutation, shows its warning, and obeys a denial", async () => {
  const sites = Api.namespaced(client, V2, "admit");
  const { spec, metadata } = await sites.create(V2.create("a", { host: "SHOP", port: 80 }, { labels: { team: "a" } }));
  assert.equal([spec.host, metadata.labels], ["shop", { team: "a", "example.com/seen": "yes" }]);
  assert.ok(warnings.includes("Mutated."));
  const denial = await failureOf(sites.patch("a", { merge: { spec: { port: 81 } } }));
  assert.equal([denial.code, denial.message.endsWith("The port is fixed.")], [403, true]);
  await sites.delete("a");
  assert.is(await sites.getOpt("a"), undefined);
});

test("one webhook judges several kinds", async () => {
  const [sites, maps] = [V2, ConfigMap].map((kind) => Api.namespaced(client, kind, "several"));
  const site = await failureOf(sites.create(V2.create("a", { host: "banned", port: 80 })));
  const map = await failureOf(maps.create({ metadata: { name: "a" }, data: { host: "banned" } }));
  assert.match(site.message, "This Site names a banned host.");
  assert.match(map.message, "This ConfigMap names a banned host.");
  assert.is((await maps.create({ metadata: { name: "a" }, data: { host: "shop" } })).data.host, "shop");
});

test("a server that trusts only the renewed certificate is answered once the Secret is swapped", async () => {
  const renewed = makeKeyPair();
  const json = [{ op: "replace", path: "/webhooks/0/clientConfig", value: at("/several", renewed) }];
  await cluster.request("PATCH", `${CONFIGURATIONS}/validatingwebhookconfigurations/several`, json, {
    contentType: "application/json-patch+json",
  });
  const maps = Api.namespaced(client, ConfigMap, "several");
  const map = { metadata: { name: "b" }, data: { host: "banned" } };
  await untilRefused(maps, map, "x509");
  secret.swap(renewed);
  await untilRefused(maps, map, "banned host");
});

test.run();
