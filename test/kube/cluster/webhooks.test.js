// The real server calls our webhooks over TLS.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { mergeCrds } from "schemafor/kube";
import { Api, Client } from "schemafor/kube/client";
import { nodeListener } from "schemafor/kube/webhooks";
import { failureOf, reply } from "../loopback.js";
import { SCRATCH, until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const { V1, V2, webhooks } = run(
  `import { customResource } from "schemafor/kube";
  import { admissionWebhook, conversionWebhook, converter } from "schemafor/kube/webhooks";
  const names = { group: "hooks.example.com", kind: "Site" } as const;
  export const V1 = customResource<{ address: string;\n/** @integer */ bytes?: number }>({ ...names, version: "v1" });
  export const V2 = customResource<{ host: string; port: number;\n/** @integer */ bytes?: number }>({ ...names, version: "v2" });
  export const webhooks = {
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
let cluster, client, hooks, core;

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

setUp(test, async () => {
  const cwd = mkdtempSync(join(SCRATCH, "tls-"));
  const maker = join(execFileSync("go", ["env", "GOROOT"]).toString().trim(), "src/crypto/tls/generate_cert.go");
  execFileSync("go", ["run", maker, "--host", "127.0.0.1", "--ca"], { cwd, stdio: "pipe" });
  const [cert, key] = ["cert.pem", "key.pem"].map((name) => readFileSync(join(cwd, name)));
  const address = await listening((hooks = createTlsServer({ cert, key }, nodeListener(webhooks))));
  const at = (path) => ({ url: `https://${address}${path}`, caBundle: cert.toString("base64") });

  const rule = {
    operations: ["*"],
    apiGroups: ["hooks.example.com"],
    apiVersions: ["v2"],
    resources: ["sites"],
    scope: "*",
  };
  const hook = { name: "sites.example.com", rules: [rule], sideEffects: "None", admissionReviewVersions: ["v1"] };
  const rest = {
    failurePolicy: "Fail",
    matchPolicy: "Exact",
    namespaceSelector: {},
    objectSelector: {},
    timeoutSeconds: 10,
  };
  const configuration = (path) => [
    { metadata: { name: "sites" }, webhooks: [{ ...hook, ...rest, clientConfig: at(path) }] },
  ];
  const lists = {
    mutatingwebhookconfigurations: configuration("/mutate"),
    validatingwebhookconfigurations: configuration("/validate"),
    namespaces: [],
    services: [],
  };
  core = createServer(({ url }, response) => {
    const items = lists[url.split("?")[0].split("/").at(-1)];
    if (!items || url.includes("sendInitialEvents")) reply(response, {}, 404);
    else if (url.includes("watch=true")) response.writeHead(200, { "content-type": "application/json" }).flushHeaders();
    else reply(response, { metadata: { resourceVersion: "1" }, items });
  });
  cluster = await startCluster(`http://${await listening(core)}`);
  await until(() => cluster.install(mergeCrds([V1, V2], { storage: "v2", webhook: at("/convert") })));
  client = await Client.fromKubeconfig(cluster.kubeconfig, { onWarning: (text) => warnings.push(text) });
});
test.after(async () => {
  await cluster?.stop();
  for (const server of [hooks, core]) server?.close().closeAllConnections();
});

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

test.run();
