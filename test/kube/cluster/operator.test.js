// The example operator, installed from its manifests, and run as a process with nothing but its account's token.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderAt, MAIN, ROOT, SCRATCH, until } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";
import { freePorts, launch, programNamed } from "./programs.js";
import { startCluster } from "./server.js";

const [NAME, HOME] = ["website-operator", "website-operator-system"];
const WEBSITES = "/apis/web.example.com/v1/namespaces/shop/websites";
const [WEBSITE, DEPLOYMENT, SERVICE] = [
  WEBSITES,
  "/apis/apps/v1/namespaces/shop/deployments",
  "/api/v1/namespaces/shop/services",
].map((path) => `${path}/front`);
const LEASE = `/apis/coordination.k8s.io/v1/namespaces/${HOME}/leases/${NAME}`;
const replicas = [];
let cluster, kubeconfig, operator;

const read = async (path) => (await cluster.request("GET", path)).body;
const merge = (path, patch) => cluster.request("PATCH", path, patch, { contentType: "application/merge-patch+json" });
const eventually = (condition) =>
  until(condition, () => `${condition}, after:\n${replicas.map(({ log }) => log).join("\n\n")}`);
const kubectl = (args, input) =>
  execFileSync(
    programNamed("kubectl"),
    ["--kubeconfig", cluster.kubeconfig, "--cache-dir", join(SCRATCH, "kubectl"), ...args],
    { input, encoding: "utf8" },
  );
const readiness = async () => (await read(WEBSITE)).status.conditions[0];

async function startReplica() {
  const [port] = await freePorts(1);
  const env = { PATH: process.env.PATH, KUBECONFIG: kubeconfig, PORT: port };
  const child = spawn(process.execPath, [join(ROOT, "playground/out/operator.js")], { env });
  const replica = { child, port, log: "", get: (path) => fetch(`http://127.0.0.1:${port}${path}`) };
  replica.leads = async () =>
    (await (await replica.get("/metrics")).text()).includes(`leader_election_master_status{name="${NAME}"} 1`);
  child.stderr.on("data", (chunk) => (replica.log += chunk));
  replicas.push(replica);
  await eventually(async () => (await replica.get("/readyz")).ok);
  return replica;
}

async function assertFollows(image) {
  await merge(WEBSITE, { spec: { image } });
  await eventually(async () => (await read(DEPLOYMENT)).spec.template.spec.containers[0].image === image);
  assert.is(operator.child.exitCode, null);
}

setUp(test, async () => {
  folderAt(ROOT).run(process.execPath, "node_modules/.bin/tspc", "-p", "playground");
  const manifests = folderAt(ROOT).run(
    process.execPath,
    MAIN,
    "manifests",
    "playground/src/operator.ts",
    "--image",
    "example.com/operator:1",
  );
  cluster = await startCluster({ controllers: true });
  kubectl(["apply", "--server-side", "--validate=strict", "--warnings-as-errors", "-f", "-"], manifests);
  kubectl(["wait", "--for=condition=Established", "crd/websites.web.example.com"]);
  kubeconfig = cluster.kubeconfigFor(kubectl(["create", "token", NAME, "--namespace", HOME]).trim(), HOME);
  await cluster.addNamespaces("shop");
  operator = await startReplica();
});
test.after(async () => {
  for (const { child } of replicas) child.kill("SIGKILL");
  await cluster?.stop();
});

test("the example is under 100 lines", () => {
  assert.ok(readFileSync(join(ROOT, "playground/src/operator.ts"), "utf8").split("\n").length < 100);
});

test("its Deployment's Pod meets the restricted standard, and its account may do no more than it needs", async () => {
  await eventually(async () => (await read(`/api/v1/namespaces/${HOME}/pods`)).items.length === 1);
  kubectl(["label", "--warnings-as-errors", "namespace", HOME, "pod-security.kubernetes.io/enforce=restricted"]);
  const may = async (verb, group, resource) => {
    const spec = {
      user: `system:serviceaccount:${HOME}:${NAME}`,
      resourceAttributes: { verb, group, resource, namespace: "shop" },
    };
    return (await cluster.request("POST", "/apis/authorization.k8s.io/v1/subjectaccessreviews", { spec })).body.status
      .allowed;
  };
  const asked = [
    ["patch", "apps", "deployments"],
    ["delete", "apps", "deployments"],
    ["list", "", "secrets"],
    ["create", "coordination.k8s.io", "leases"],
  ];
  assert.equal(await Promise.all(asked.map((one) => may(...one))), [true, false, false, false]);
});

test("it makes a Deployment and a Service, and reports when their Pod is ready", async () => {
  await cluster.request("POST", WEBSITES, {
    apiVersion: "web.example.com/v1",
    kind: "Website",
    metadata: { name: "front" },
    spec: { image: "a" },
  });
  await eventually(async () => (await readiness()).reason === "Starting");
  const { metadata } = await read(SERVICE);
  assert.is(metadata.ownerReferences[0].uid, (await read(WEBSITE)).metadata.uid);
  assert.equal(
    metadata.managedFields.map(({ manager }) => manager),
    [NAME],
  );

  // As a kubelet would.
  const PODS = "/api/v1/namespaces/shop/pods";
  await eventually(async () => (await read(PODS)).items.length === 1);
  const [pod] = (await read(PODS)).items;
  await merge(`${PODS}/${pod.metadata.name}/status`, {
    status: { phase: "Running", conditions: [{ type: "Ready", status: "True" }] },
  });
  await eventually(async () => (await readiness()).status === "True");
});

test("it restores a child that was deleted", async () => {
  const { uid } = (await read(SERVICE)).metadata;
  await cluster.request("DELETE", SERVICE);
  await eventually(async () => ![uid, undefined].includes((await read(SERVICE)).metadata.uid));
  assert.not.match(operator.log, /forbidden/i);
});

test("Prometheus scrapes its metrics", async () => {
  const folder = mkdtempSync(join(SCRATCH, "prometheus-"));
  const job = {
    job_name: "operator",
    scrape_interval: "1s",
    static_configs: [{ targets: [`127.0.0.1:${operator.port}`] }],
  };
  writeFileSync(join(folder, "config.json"), JSON.stringify({ scrape_configs: [job] }));
  const [port] = await freePorts(1);
  const prometheus = launch("prometheus", {
    "config.file": join(folder, "config.json"),
    "storage.tsdb.path": join(folder, "data"),
    "web.listen-address": `127.0.0.1:${port}`,
  });
  const query = async (expression) =>
    +(await (await fetch(`http://127.0.0.1:${port}/api/v1/query?query=${encodeURIComponent(expression)}`)).json()).data
      .result[0].value[1];
  try {
    await eventually(
      async () => (await query('controller_runtime_reconcile_total{controller="website",result="success"}')) > 2,
    );
    assert.ok((await query("histogram_quantile(0.5, controller_runtime_reconcile_time_seconds_bucket)")) < 5);
    assert.ok((await query('sum(rest_client_requests_total{method="PATCH"})')) > 2);
  } finally {
    await prometheus.stop();
  }
});

test("it survives a restart of the server", async () => {
  await cluster.restart();
  await assertFollows("b");
});

test("it stands by while another holds its Lease, and then leads again", async () => {
  await merge(LEASE, { spec: { holderIdentity: "another", leaseDurationSeconds: 3600 } });
  await eventually(async () => !(await operator.leads()));
  await merge(WEBSITE, { spec: { image: "meanwhile" } });
  await eventually(() => operator.log.includes("stands by"));
  assert.is((await read(DEPLOYMENT)).spec.template.spec.containers[0].image, "b");
  await merge(LEASE, { spec: { holderIdentity: "" } });
  await eventually(async () => (await read(DEPLOYMENT)).spec.template.spec.containers[0].image === "meanwhile");
});

test("on SIGTERM it ends cleanly, and frees the Lease for a standby", async () => {
  const standby = await startReplica();
  assert.not.ok(await standby.leads());
  const { holderIdentity } = (await read(LEASE)).spec;
  operator.child.kill("SIGTERM");
  assert.equal(await once(operator.child, "exit"), [0, null]);
  assert.is.not((await read(LEASE)).spec.holderIdentity, holderIdentity);
  operator = standby;
  await assertFollows("c");
});

test("the namespace of its objects can be deleted, though the finalizer publishes an Event", async () => {
  assert.equal((await read(WEBSITE)).metadata.finalizers, ["web.example.com/farewell"]);
  await cluster.request("DELETE", "/api/v1/namespaces/shop");
  await eventually(async () => (await read("/api/v1/namespaces/shop")).code === 404);
  assert.is(operator.child.exitCode, null);
});

test("when its own namespace is deleted it stops leading, and still ends cleanly", async () => {
  await cluster.request("DELETE", `/api/v1/namespaces/${HOME}`);
  await eventually(async () => !(await operator.leads()));
  assert.ok((await operator.get("/healthz")).ok);
  operator.child.kill("SIGTERM");
  assert.equal(await once(operator.child, "exit"), [0, null]);
});

test.run();
