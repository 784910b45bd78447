// Where the real server reads a request otherwise than one would think.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { mergeCrds } from "schemafor/kube";
import { Api, Client, discoverAll, matchesSelector, reflector } from "schemafor/kube/client";
import { tunnelTo, withEnvironment } from "../loopback.js";
import { until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { createRandom } from "../../helpers/random-types.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const { Note, OldNote, Draft, guard } = run(
  `import { customResource, type CustomObject } from "schemafor/kube";
  import { codecFor } from "schemafor/codec";
  import type { WatcherOptions } from "schemafor/kube/client";
  const group = "client.example.com";
  export const Note = customResource<{ text?: string }>({ group, version: "v1", kind: "Note" });
  export const OldNote = customResource<{ text?: string }>({ group, version: "v1beta1", kind: "Note", deprecated: 'Use "v1", café.' });
  export const Draft = customResource<{}>({ group, version: "v1alpha1", kind: "Draft" });
  export const guard = codecFor<CustomObject<{ text: string }>>() satisfies WatcherOptions["guard"];`,
  { compilerOptions: { types: ["node"] } },
);

const test = suite("cluster/client");
const notesIn = (namespace) => Api.namespaced(client, Note, namespace);
const namesOf = (items) => items.map(({ metadata }) => metadata.name);
let cluster, client;

setUp(test, async () => {
  cluster = await startCluster();
  client = await Client.fromKubeconfig(cluster.kubeconfig);
  await cluster.addNamespaces("apply", "versions", "warn", "large", "labels", "guard");
  for (const crd of [mergeCrds([Note, OldNote], "v1"), Draft.crd]) await cluster.install(crd);
});
test.after(() => cluster?.stop());

test("apply keeps every character", async () => {
  const codes = [
    ...Array.from({ length: 0x100 }, (_, i) => i),
    0x2028,
    0x2029,
    0xfeff,
    0xfffd,
    0xfffe,
    0xffff,
    0x1f600,
  ];
  const text = codes.map((code) => ` ${String.fromCodePoint(code)} `).join("");
  assert.is((await notesIn("apply").apply(Note.create("a", { text }))).spec.text, text);
});

test("a list is not older than its resourceVersion, unless it is asked to be exact", async () => {
  const notes = notesIn("versions");
  const { resourceVersion } = (await notes.create(Note.create("a", {}))).metadata;
  await notes.create(Note.create("b", {}));
  await until(async () => (await notes.list({ resourceVersion })).items.length === 2);
  assert.equal(namesOf((await notes.list({ resourceVersion, resourceVersionMatch: "Exact" })).items), ["a"]);
  const paged = await notes.list({ resourceVersion, resourceVersionMatch: "NotOlderThan", limit: 1 });
  assert.equal(namesOf(paged.items), ["a", "b"]);
});

test("discovery finds a kind that only an older version serves", async () => {
  const { resources, failures } = await discoverAll(client);
  const kinds = resources.map(({ apiVersion, kind }) => `${apiVersion} ${kind}`);
  assert.equal(kinds.filter((kind) => kind.startsWith("client.")).sort(), [
    "client.example.com/v1 Note",
    "client.example.com/v1alpha1 Draft",
  ]);
  assert.equal([kinds.includes("v1 Pod"), kinds.includes("apps/v1 Deployment"), failures], [true, true, []]);
});

test("warnings of deprecation and pruning reach onWarning", async () => {
  const warnings = [];
  const told = await Client.fromKubeconfig(cluster.kubeconfig, { onWarning: (text) => warnings.push(text) });
  await Api.namespaced(told, OldNote, "warn").create(OldNote.create("a", { txet: "" }), { fieldValidation: "Warn" });
  assert.equal(warnings.sort(), ['Use "v1", café.', 'unknown field "spec.txet"']);
});

test("a large reply comes gzipped, and a TLS server is reached through HTTPS_PROXY", async () => {
  const text = "é".repeat(500_000);
  await notesIn("large").create(Note.create("a", { text }));
  const proxy = tunnelTo(cluster.connection().url);
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const config = JSON.parse(readFileSync(cluster.kubeconfig, "utf8"));
  config.clusters[0].cluster.server = "https://cluster.invalid:6443";
  config.clusters[0].cluster["tls-server-name"] = "kubernetes";
  const variables = { HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}`, NO_PROXY: "other.invalid" };
  const proxied = await withEnvironment(variables, () => Client.fromKubeconfig(config));
  try {
    assert.ok((await Api.namespaced(proxied, Note, "large").get("a")).spec.text === text);
    assert.equal([proxy.targets, proxy.received < 100_000], [["cluster.invalid:6443"], true]);
  } finally {
    proxied.close();
    proxy.close();
  }
});

test("a selector as data selects on the server what it matches here", async () => {
  const { pick, times, below } = createRandom(1);
  const [keys, values] = [
    ["app", "example.com/tier", "in"],
    ["a", "b", "", "notin"],
  ];
  const labels = () => Object.fromEntries(times(below(3), () => [pick(keys), pick(values)]));
  const notes = notesIn("labels");
  for (let i = 0; i < 20; i++) await notes.create(Note.create(`n${i}`, {}, { labels: labels() }));
  const { items } = await notes.list();
  const requirement = () => {
    const operator = pick(["In", "NotIn", "Exists", "DoesNotExist"]);
    return {
      key: pick(keys),
      operator,
      ...(operator.endsWith("In") && { values: [...new Set(times(1 + below(3), () => pick(values)))] }),
    };
  };
  for (let i = 0; i < 200; i++) {
    const labelSelector = { matchLabels: i % 3 ? undefined : labels(), matchExpressions: times(below(3), requirement) };
    const expected = items.filter((item) => matchesSelector(item, labelSelector));
    assert.equal(
      namesOf((await notes.list({ labelSelector })).items),
      namesOf(expected),
      JSON.stringify(labelSelector),
    );
  }
});

test("a guard reports and skips a malformed object, and still sees it go", async () => {
  const notes = notesIn("guard");
  await notes.create(Note.create("bad", {}));
  await notes.create(Note.create("good", { text: "a" }));
  const reports = [];
  const store = reflector(notes, {
    guard,
    onInvalid: ({ metadata }, [{ path }]) => reports.push(`${metadata.name} ${path}`),
  });
  await store.ready();
  assert.equal(namesOf(store.list()), ["good"]);
  await notes.patch("good", { merge: { spec: { text: null } } });
  await notes.patch("bad", { merge: { spec: { text: "mended" } } });
  await until(() => store.size === 2);
  assert.equal([store.get("good").spec, reports], [{ text: "a" }, ["bad spec,text", "good spec,text"]]);
  await notes.delete("good");
  await until(() => store.size === 1);
  await store.stop();
});

test.run();
