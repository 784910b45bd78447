import { test } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, Client, discover } from "schemafor/kube/client";
import { failureOf } from "../loopback.js";
import { until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const { Job, Pool } = run(`import { customResource } from "schemafor/kube";
  interface Spec {\n/** @integer @default 1 */ replicas?: number; mode?: "a" | "b" }
  const names = { group: "example.com", version: "v1" } as const;
  export const Job = customResource<Spec, { replicas: number }>({ ...names, kind: "Job", scale: { specReplicasPath: ".spec.replicas", statusReplicasPath: ".status.replicas" } });
  export const Pool = customResource<Spec>({ ...names, kind: "Pool", scope: "Cluster" });`);
const Crds = resource({
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  plural: "customresourcedefinitions",
  scope: "Cluster",
});

let cluster;
let client;
const jobsIn = (namespace) => Api.namespaced(client, Job, namespace);
const namesOf = ({ items }) => items.map(({ metadata }) => metadata.name);

setUp(test, async () => {
  cluster = await startCluster();
  client = await Client.fromKubeconfig(cluster.kubeconfig);
  await cluster.addNamespaces("crud", "many", "sub", "race", "dynamic");
  for (const { crd } of [Job, Pool]) await Api.cluster(client, Crds).apply(crd);
  await until(() => Promise.all([Api.all(client, Job).list(), Api.cluster(client, Pool).list()]));
});
test.after(() => cluster?.stop());

test("a CRD goes over TLS with all its keywords", async () => {
  const { spec } = await Api.cluster(client, Crds).get(Job.crd.metadata.name);
  assert.equal(spec.versions[0].schema, Job.crd.spec.versions[0].schema);
});

test("create, get, replace and delete, with the server's Status in errors", async () => {
  const jobs = jobsIn("crud");
  await jobs.create(Job.create("dry", {}), { dryRun: true });
  const created = await jobs.create(Job.create("one", {}));
  assert.equal([await jobs.get("one"), await jobs.getOpt("dry")], [created, undefined]);
  assert.is((await failureOf(jobs.create(Job.create("one", {})))).reason, "AlreadyExists");
  assert.is(
    (await failureOf(jobs.create(Job.create("two", { mode: "c" })))).status.details.causes[0].field,
    "spec.mode",
  );
  assert.match((await failureOf(jobs.create(Job.create("two", { mdoe: "a" })))).message, "unknown field");

  assert.is((await jobs.replace({ ...created, spec: { mode: "a" } })).metadata.generation, 2);
  assert.is((await failureOf(jobs.replace(created))).reason, "Conflict");
  assert.is((await failureOf(jobs.delete("one", { preconditions: { uid: "other" } }))).code, 409);
  await jobs.delete("one", { dryRun: true });
  await jobs.delete("one");
  assert.is((await failureOf(jobs.get("one"))).reason, "NotFound");
  assert.is((await failureOf(Api.namespaced(client, { ...Job, plural: "jbos" }).getOpt("one"))).code, 404);
});

test("the four kinds of patch", async () => {
  const pools = Api.cluster(client, Pool);
  await pools.apply({ metadata: { name: "p" }, spec: { mode: "a" } }, { fieldManager: "one" });
  const other = { apply: { spec: { mode: "b" } } };
  assert.is((await failureOf(pools.patch("p", other, { fieldManager: "two" }))).reason, "Conflict");
  assert.is((await pools.patch("p", other, { fieldManager: "two", force: true })).spec.mode, "b");
  assert.equal((await pools.patch("p", { merge: { spec: { mode: null } } })).spec, { replicas: 1 });
  assert.equal((await pools.patch("p", { json: [{ op: "replace", path: "/spec/replicas", value: 2 }] })).spec, {
    replicas: 2,
  });
  assert.is((await failureOf(pools.patch("p", { strategic: {} }))).code, 415);
  assert.instance(await failureOf(pools.patch("p", { spec: {} })), TypeError);
});

test("lists in pages, by selector and as metadata, watches, and deletes a collection", async () => {
  const jobs = jobsIn("many");
  for (const name of "abcde") await jobs.create(Job.create(name, {}, { labels: { vowel: `${"ae".includes(name)}` } }));
  const page = await jobs.listPage({ limit: 2 });
  assert.equal(
    [namesOf(page), namesOf(await jobs.listPage({ limit: 2, continue: page.metadata.continue }))],
    [
      ["a", "b"],
      ["c", "d"],
    ],
  );
  const all = await Api.all(client, Job).list({ limit: 2, fieldSelector: "metadata.namespace=many" });
  assert.equal(namesOf(all), [..."abcde"]);
  const [listed] = (await jobs.listMetadata()).items;
  assert.equal(
    [Object.keys(listed).sort(), listed.kind, await jobs.getMetadata("a")],
    [["apiVersion", "kind", "metadata"], "Job", listed],
  );

  await jobs.deleteCollection({ labelSelector: "vowel=true" });
  assert.equal(namesOf(await jobs.list()), [..."bcd"]);
  const events = [];
  for await (const { type, object } of jobs.watch({
    resourceVersion: all.metadata.resourceVersion,
    timeoutSeconds: 1,
    metadataOnly: true,
    bookmarks: false,
  })) {
    events.push(`${type} ${object.kind} ${object.metadata.name} ${object.spec}`);
  }
  assert.equal(events, ["DELETED Job a undefined", "DELETED Job e undefined"]);
});

test("status and scale", async () => {
  const jobs = jobsIn("sub");
  const created = await jobs.create(Job.create("s", {}));
  await jobs.replaceStatus({ ...created, status: { replicas: 1 } });
  await jobs.patchStatus("s", { apply: { status: { replicas: 2 } } }, { force: true });
  const scaled = await jobs.scale("s", 3);
  await jobs.replaceSubresource("s", "scale", { ...scaled, spec: { replicas: 4 } });
  assert.equal(
    [(await jobs.getStatus("s")).status, (await jobs.getScale("s")).spec],
    [{ replicas: 2 }, { replicas: 4 }],
  );
});

test("getOrCreate loses no update to a race, and writes nothing needlessly", async () => {
  const jobs = jobsIn("race");
  const steps = { create: () => Job.create("r", { replicas: 1 }), modify: (job) => void job.spec.replicas++ };
  await Promise.all(Array.from({ length: 5 }, () => jobs.getOrCreate("r", steps)));
  const job = await jobs.get("r");
  assert.is(job.spec.replicas, 5);
  assert.equal(await jobs.getOrCreate("r", { create: steps.create, modify() {} }), job);
});

test("discovers a kind", async () => {
  const found = await discover(client, { apiVersion: "example.com/v1", kind: "Job" });
  assert.equal([found.plural, found.scope, found.subresources], ["jobs", "Namespaced", ["status", "scale"]]);
  assert.is((await Api.namespaced(client, found, "dynamic").create({ metadata: { name: "d" }, spec: {} })).kind, "Job");
  assert.match(
    (await failureOf(discover(client, { apiVersion: "example.com/v1", kind: "Jbo" }))).message,
    "has no kind Jbo",
  );
});

test.run();
