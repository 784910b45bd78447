import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseAllDocuments } from "yaml";
import { folderAt, linkedProject, ROOT } from "../../helpers/cli.js";
import { compile, run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { CRDS, startCluster } from "./server.js";

const SOURCE = `import { customResource, mergeCrds } from "schemafor/kube";
  import type { PodSpec, PodTemplateSpec } from "kubernetes-types/core/v1.js";
  export const App = customResource<{ pod: PodSpec; template?: PodTemplateSpec }>({ group: "example.com", version: "v1", kind: "App" });
  const old = customResource<{ size: number }>({ group: "example.com", version: "v1", kind: "Disk", deprecated: "Use v2." });
  const current = customResource<{ size: number;\n/** @default ssd */ medium?: string }>({ group: "example.com", version: "v2", kind: "Disk" });
  export const disks = mergeCrds([old, current], "v2");
  export const converted = mergeCrds([old, current], { storage: "v1", webhook: { service: { namespace: "a", name: "b" } } });`;

const CRONTABS = "/apis/stable.example.com/v1/namespaces/default/crontabs";
const MERGE = { contentType: "application/merge-patch+json" };
let cluster;
let exported;

const post = (path, apiVersion, kind, name, spec) =>
  cluster.request("POST", `${path}?fieldValidation=Strict`, { apiVersion, kind, metadata: { name }, spec });
const postCronTab = (name, spec) =>
  post(CRONTABS, "stable.example.com/v1", "CronTab", name, { cronSpec: "*/5 * * * *", image: "a", ...spec });

setUp(test, async () => {
  cluster = await startCluster();
  exported = run(SOURCE);
  const yaml = folderAt(ROOT).run("schemafor", "crd", "playground/src/crontab.ts", "playground/src/storage.ts");
  const examples = parseAllDocuments(yaml).map((document) => document.toJS());
  await Promise.all([...examples, exported.App.crd, exported.disks].map(cluster.install));
});
test.after(() => cluster?.stop());

test("the CronTab fills in defaults, and checks its pattern, bounds and rule", async () => {
  assert.equal((await postCronTab("plain")).body.spec, {
    cronSpec: "*/5 * * * *",
    image: "a",
    replicas: 1,
    concurrency: "Allow",
  });
  const faults = [
    [{ cronSpec: "often" }, "spec.cronSpec"],
    [{ replicas: 11 }, "less than or equal to 10"],
    [{ replicas: 2, concurrency: "Forbid" }, "Forbid allows only one replica"],
    [{ imgae: "b" }, "unknown field"],
  ];
  for (const [spec, message] of faults) assert.match((await postCronTab("wrong", spec)).body.message, message);
});

test("status, scale, printer columns and selectable fields work", async () => {
  await postCronTab("scaled", { image: "b" });
  await cluster.request("PATCH", `${CRONTABS}/scaled/status`, { status: { replicas: 1, selector: "app=b" } }, MERGE);
  const { body: scale } = await cluster.request("PATCH", `${CRONTABS}/scaled/scale`, { spec: { replicas: 4 } }, MERGE);
  assert.equal([scale.spec, scale.status], [{ replicas: 4 }, { replicas: 1, selector: "app=b" }]);

  const accept = "application/json;as=Table;v=v1;g=meta.k8s.io";
  const { body: table } = await cluster.request("GET", `${CRONTABS}?fieldSelector=spec.image=b`, undefined, { accept });
  assert.equal(
    table.columnDefinitions.map(({ name }) => name),
    ["Name", "Schedule", "Replicas", "Age"],
  );
  assert.equal(
    table.rows.map(({ cells }) => cells.slice(0, 3)),
    [["scaled", "*/5 * * * *", 4]],
  );
});

test("the storage spec takes at most one of its four backends", async () => {
  const backends = {
    local: { path: "/a" },
    nfs: { server: "s", path: "/a" },
    s3: { bucket: "b" },
    claim: { name: "c" },
  };
  const entries = Object.entries(backends);
  for (let mask = 0; mask < 16; mask++) {
    const chosen = entries.filter((_, bit) => mask & (1 << bit));
    const spec = { size: "1Gi", ...Object.fromEntries(chosen) };
    const { status, body } = await post(
      "/apis/stable.example.com/v1/storages",
      "stable.example.com/v1",
      "Storage",
      `s${mask}`,
      spec,
    );
    assert.equal([status, body.spec], chosen.length > 1 ? [422, undefined] : [201, spec]);
  }
});

test("a PodSpec is stored whole, with quantities and int-or-string", async () => {
  assert.match(compile(SOURCE).warnings.join("\n"), /^.*SF3002.*The Quantity of kubernetes-types is a string.*$/);
  const container = {
    name: "web",
    resources: { limits: { cpu: 2, memory: "1.5Gi" } },
    livenessProbe: { httpGet: { port: "http" } },
    readinessProbe: { tcpSocket: { port: 80 } },
  };
  const create = (name, change) => {
    const pod = { containers: [{ ...container, ...change }] };
    return post("/apis/example.com/v1/namespaces/default/apps", "example.com/v1", "App", name, {
      pod,
      template: { metadata: { labels: { a: "b" } }, spec: pod },
    });
  };
  const { body } = await create("good");
  assert.equal([body.spec.pod.containers, body.spec.template.metadata], [[container], { labels: { a: "b" } }]);
  for (const change of [
    { resources: { limits: { cpu: "lots" } } },
    { livenessProbe: { httpGet: { port: true } } },
    { ports: [{ containerPort: 0.5 }] },
  ]) {
    assert.is((await create("bad", change)).status, 422);
  }
});

test("two versions serve one object, and a webhook conversion is accepted", async () => {
  const { warnings } = await post("/apis/example.com/v1/namespaces/default/disks", "example.com/v1", "Disk", "one", {
    size: 1,
  });
  assert.match(warnings[0], "Use v2.");
  const { body } = await cluster.request("GET", "/apis/example.com/v2/namespaces/default/disks/one");
  assert.equal([body.apiVersion, body.spec], ["example.com/v2", { size: 1, medium: "ssd" }]);

  const renamed = JSON.parse(JSON.stringify(exported.converted).replaceAll("example.com", "example.org"));
  assert.is((await cluster.request("POST", `${CRDS}?fieldValidation=Strict&dryRun=All`, renamed)).status, 201);
});

test("the server reads the YAML's strings as strings", async () => {
  const values = ["yes", "on", "1e3", "0x1F", "1_000", "~", "N", "2030-01-02", "12:30", "a: b #c"];
  const source = `import { customResource } from "schemafor/kube";
    export const Word = customResource<{ on: ${values.map((value) => JSON.stringify(value)).join(" | ")} }>({ group: "example.com", version: "v1", kind: "Word" });`;
  const yaml = linkedProject("typescript7", { "crd.ts": source }).run("schemafor", "crd", "crd.ts");
  const { body } = await cluster.request("POST", `${CRDS}?fieldValidation=Strict&dryRun=All`, yaml, {
    contentType: "application/yaml",
  });
  assert.equal(body.spec.versions[0].schema.openAPIV3Schema.properties.spec.properties.on.enum, values);
});

test.run();
