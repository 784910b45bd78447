import { readFileSync } from "node:fs";
import * as builtin from "schemafor/kube/builtin";
import { typesFromSchema } from "schemafor/types";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { builtinKinds, KINDS_FILE } from "../../../scripts/builtin-kinds.js";
import { compile, run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { merged, sized, SIZES } from "../crd-limits.js";
import { CRDS, startCluster } from "./server.js";

const DESCRIPTORS = Object.entries(builtin).filter(([, { plural }]) => plural);
const RUNNERS = "/apis/example.com/v1/namespaces/default/runners";
let cluster;

const get = async (path) => (await cluster.request("GET", path)).body;
const apply = (name, manager, template) =>
  cluster.request(
    "PATCH",
    `${RUNNERS}/${name}?fieldManager=${manager}&fieldValidation=Strict`,
    { apiVersion: "example.com/v1", kind: "Runner", metadata: { name }, spec: { template } },
    { contentType: "application/apply-patch+yaml" },
  );

setUp(test, async () => {
  cluster = await startCluster();
  const { crd } = run(`import { customResource } from "schemafor/kube";
    import type { PodTemplateSpec } from "schemafor/kube/builtin";
    export const { crd } = customResource<{ template: PodTemplateSpec }>({ group: "example.com", version: "v1", kind: "Runner" });`);
  await cluster.install(crd);
});
test.after(() => cluster?.stop());

test("the committed kinds are what the script gives, whatever CRDs are installed", async () => {
  const isCurrent = (await builtinKinds(cluster)) === readFileSync(KINDS_FILE, "utf8");
  assert.ok(isCurrent, "Run node scripts/builtin-kinds.js, with the Kubernetes version of CONTRIBUTING.md.");
});

test("the descriptors are those of discovery", async () => {
  const groups = (await get("/apis")).groups.filter(({ name }) => name !== "example.com");
  const paths = ["/api/v1", ...groups.flatMap(({ versions }) => versions.map((one) => `/apis/${one.groupVersion}`))];
  const served = (await Promise.all(paths.filter((path) => /\/v\d+$/.test(path)).map(get))).flatMap(
    ({ groupVersion, resources }) =>
      resources
        .filter(({ name }) => !name.includes("/"))
        .map(
          ({ kind, name, namespaced }) => `${groupVersion} ${kind} ${name} ${namespaced ? "Namespaced" : "Cluster"}`,
        ),
  );
  const described = DESCRIPTORS.map(([, one]) => `${one.apiVersion} ${one.kind} ${one.plural} ${one.scope}`);
  assert.equal(described.sort(), served.sort());
});

test("two managers each keep their part of an embedded template, as deepMerge has it", async () => {
  const first = {
    metadata: { labels: { app: "a" } },
    spec: { containers: [{ name: "main", image: "a", env: [{ name: "A" }], ports: [{ containerPort: 53 }] }] },
  };
  const udp = { containerPort: 53, protocol: "UDP" };
  const second = {
    metadata: { labels: { team: "b" } },
    spec: { containers: [{ name: "main", env: [{ name: "B" }], ports: [udp] }, { name: "side" }] },
  };
  const tcp = { spec: { containers: [{ name: "main", ports: [{ containerPort: 53, protocol: "TCP" }] }] } };
  await apply("both", "first", first);
  const { template } = (await apply("both", "second", second)).body.spec;
  assert.equal(template, {
    metadata: { labels: { app: "a", team: "b" } },
    spec: {
      containers: [
        { name: "main", image: "a", env: [{ name: "A" }, { name: "B" }], ports: [{ ...udp, protocol: "TCP" }, udp] },
        { name: "side" },
      ],
    },
  });
  assert.equal(builtin.deepMerge("PodTemplateSpec", first, second, tcp), template);
  assert.equal(
    (await apply("both", "second", {})).body.spec.template,
    builtin.deepMerge("PodTemplateSpec", first, tcp),
  );
});

test("a Quantity comes back as the number or the string that it was", async () => {
  const limited = (limits) => apply("limited", "a", { spec: { containers: [{ name: "a", resources: { limits } }] } });
  const limits = { cpu: 2, memory: "1.5Gi" };
  assert.equal((await limited(limits)).body.spec.template.spec.containers[0].resources, { limits });
  assert.match((await limited({ cpu: "lots" })).body.message, "should match");
});

test("every kind that is not recursive can be embedded in a CRD", async () => {
  const names = DESCRIPTORS.map(([name]) => name).filter((name) => name !== "CustomResourceDefinition");
  const { errors, warnings, load } = compile(`import { customResource } from "schemafor/kube";
    import type * as kinds from "schemafor/kube/builtin";
    interface Spec { ${names.map((name) => `a${name}?: kinds.${name}`).join("; ")} }
    export const { crd } = customResource<Spec>({ group: "example.com", version: "v1", kind: "All" });`);
  assert.equal([...errors, ...warnings], []);
  const { status, body } = await cluster.request("POST", `${CRDS}?dryRun=All&fieldValidation=Strict`, load().crd);
  assert.is(status, 201, body.message);
});

test("one group of /openapi/v3 gives the same CRD, and plain generated types fit logs", async () => {
  const { errors, typeErrors, warnings, load } = compile(
    {
      "kube.ts": typesFromSchema(await get("/openapi/v3/apis/apps/v1"), { builtin: true }).code,
      "plain.ts": typesFromSchema(await get("/openapi/v2"), { kinds: ["Pod", "Node", "Deployment"] }).code,
      "uses.ts": `import { Api, cordon, logs, restart } from "schemafor/kube/client";
        import { Deployment, Node, Pod } from "./plain.js";
        logs(Api.namespaced(null!, Pod), "a"), restart(Api.namespaced(null!, Deployment), "a"), cordon(Api.cluster(null!, Node), "a");`,
      "main.ts": `import { schemaFor } from "schemafor";
        import type { PodTemplateSpec } from "schemafor/kube/builtin";
        import type { PodTemplateSpec as Own } from "./kube.js";
        export const schemas = [schemaFor<Own>({ dialect: "kubernetes" }), schemaFor<PodTemplateSpec>({ dialect: "kubernetes" })];`,
    },
    { compilerOptions: { types: ["node"] } },
  );
  assert.equal([...errors, ...typeErrors, ...warnings], []);
  assert.equal(...load().schemas);
});

test("merged versions can be selected from, whatever they share", async () => {
  const [a, b] = [".spec.a", ".spec.b"];
  const crds = [
    merged("One", ["old", [a]], ["new", [a]]),
    merged("Two", ["old", [a, b]], ["new", [a, b]]),
    merged("Schema", ["same", [a, b]], ["same", [a]]),
    merged("Last", ["same"], ["same", [a]]),
    merged("Both", ["same", [a]], ["same", [a]]),
  ];
  await Promise.all(crds.map(cluster.install));
  for (const { kind, plural } of crds.map(({ spec }) => spec.names)) {
    const path = `/apis/example.com/v2/namespaces/default/${plural}`;
    for (const name of ["x", "y"])
      await cluster.request("POST", path, {
        apiVersion: "example.com/v2",
        kind,
        metadata: { name },
        spec: { a: name },
      });
    const { items } = await get(`${path}?fieldSelector=spec.a=y`);
    assert.equal(
      items.map(({ metadata }) => metadata.name),
      ["y"],
      kind,
    );
  }
});

test("the CRDs that get a warning for their size are those that cannot be stored", async () => {
  for (const kind of Object.keys(SIZES)) {
    const { crd, warnings } = sized(kind);
    const { status, body } = await cluster.request("POST", CRDS, crd);
    if (warnings.length === 0) assert.is(status, 201, kind);
    else assert.match(body.message, /too large|larger than max/);
  }
});

test.run();
