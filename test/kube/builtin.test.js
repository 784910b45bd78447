import { buildSync } from "esbuild";
import * as builtin from "schemafor/kube/builtin";
import { typesFromSchema } from "schemafor/types";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../helpers/cli.js";
import { compile, run } from "../helpers/compile.js";

const { deepMerge } = builtin;
const NODE_TYPES = { compilerOptions: { types: ["node"] } };

test("built-in kinds need no set-up", () => {
  const { facts } = run(
    `import { Deployment, Node, Pod } from "schemafor/kube/builtin";
    import { Api, evict, logs, type Client } from "schemafor/kube/client";
    export const facts = [Pod.plural, Deployment.apiVersion, Node.scope];
    export async function compiles(client: Client) {
      const pods = Api.namespaced(client, Pod, "shop");
      await logs(pods, "a");
      await evict(pods, "a");
      return (await pods.get("a")).spec?.containers[0]?.image;
    }`,
    NODE_TYPES,
  );
  assert.equal(facts, ["pods", "apps/v1", "Cluster"]);
});

test("an embedded pod template keeps its list keys", () => {
  const { errors, typeErrors, warnings, load } = compile(`import { customResource } from "schemafor/kube";
    import { deepMerge, type PodTemplateSpec } from "schemafor/kube/builtin";
    export const { crd, create } = customResource<{ template: PodTemplateSpec }>({ group: "example.com", version: "v1", kind: "Runner" });
    const { metadata, spec } = create("a", { template: {} });
    deepMerge("PodTemplateSpec", { metadata }, spec.template, { spec: { hostname: "a" } });
    // @ts-expect-error
    deepMerge("PodTemplateSpec", {}, { spec: { hostnam: "a" } });`);
  assert.equal([...errors, ...typeErrors, ...warnings], []);
  const { metadata, spec } =
    load().crd.spec.versions[0].schema.openAPIV3Schema.properties.spec.properties.template.properties;
  const { containers } = spec.properties;
  assert.equal(containers["x-kubernetes-list-map-keys"], ["name"]);
  assert.equal(containers.items.properties.ports["x-kubernetes-list-map-keys"], ["containerPort", "protocol"]);
  assert.equal(metadata.properties.labels, { type: "object", additionalProperties: { type: "string" } });
});

test("of namesakes, the plain name goes to a kind, to the core group, and to the newest version", () => {
  const kinds = [builtin.Event, builtin.EventsV1Event, builtin.HorizontalPodAutoscaler, builtin.ResourceClaim];
  assert.equal(
    kinds.map(({ apiVersion }) => apiVersion),
    ["v1", "events.k8s.io/v1", "autoscaling/v2", "resource.k8s.io/v1"],
  );
});

test("a bundle has only the kinds that it uses, and no merge unless it merges", () => {
  const bundle = (name) =>
    buildSync({
      stdin: { contents: `export { ${name} } from "schemafor/kube/builtin";`, resolveDir: ROOT },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles[0].text;
  assert.match(
    bundle("Pod"),
    /^var \w+=\{apiVersion:"v1",kind:"Pod",plural:"pods",scope:"Namespaced"\};export\{\w+ as Pod\};\n$/,
  );
  assert.match(bundle("deepMerge"), "containerPort");
  assert.not.match(bundle("deepMerge"), "plural");
});

/** A small document in the manner of `/openapi/v2`, from the schemas of kinds by `group.version.Kind`. */
function documentOf(kinds) {
  const document = { swagger: "2.0", paths: {}, definitions: {} };
  for (const [key, spec] of Object.entries(kinds)) {
    const [named, version, kind] = key.split(".").slice(-3);
    const gvk = { group: named === "core" ? "" : named, version, kind };
    const path = `${gvk.group ? `/apis/${named}` : "/api"}/${version}${kind === "Node" ? "" : "/namespaces/{namespace}"}`;
    document.paths[`${path}/${kind.toLowerCase()}s`] = { get: { "x-kubernetes-group-version-kind": gvk } };
    document.definitions[key.startsWith("com.") ? key : `io.k8s.api.${key}`] = {
      type: "object",
      description: "Prose.",
      properties: {
        apiVersion: { type: "string" },
        kind: { type: "string" },
        spec: { type: "object", properties: Object.fromEntries(spec.map((name) => [name, {}])), required: spec },
      },
      "x-kubernetes-group-version-kind": [gvk],
    };
  }
  return document;
}

const DOCUMENT = documentOf({
  "core.v1.Pod": ["containers"],
  "core.v1.Node": ["podCIDR"],
  "apps.v1.Deployment": ["selector", "template"],
  "apps.v2beta1.Deployment": ["selector"],
  "com.example.v1.Own": ["size"],
});
DOCUMENT.definitions["io.k8s.api.core.v1.Node"].properties.spec.properties.unschedulable = { type: "boolean" };

test("--builtin writes the stable kinds of Kubernetes itself, without prose", () => {
  const namesIn = (options) =>
    typesFromSchema(DOCUMENT, { builtin: true, ...options }).code.match(/(?<=export const )\w+|Prose/g);
  assert.equal(namesIn(), ["Pod", "Node", "Deployment", "deepMerge"]);
  assert.equal(namesIn({ kinds: ["apps/v2beta1/Deployment"] }), ["AppsV2beta1Deployment", "deepMerge"]);
  assert.throws(() => namesIn({ kinds: ["Pods"] }), /no kind "Pods".*Pod/);
  assert.throws(() => typesFromSchema({ type: "string" }, { builtin: true }), /kubectl get --raw \/openapi\/v2/);
});

test("types of each origin fit the functions for their kind, and no others", () => {
  const uses = (imports) => `${imports}
    import { attach, cordon, evict, exec, logs, portForward, restart, uncordon, type Api } from "schemafor/kube/client";
    declare const pods: Api<Pod, "namespaced">, deployments: Api<Deployment, "namespaced">, nodes: Api<Node, "cluster">;
    logs(pods, "a"), evict(pods, "a"), exec(pods, "a", ["ls"]), attach(pods, "a"), portForward(pods, "a", 80, null!);
    restart(deployments, "a").then(({ spec }) => spec?.template);
    cordon(nodes, "a").then(({ spec }) => spec?.unschedulable), uncordon(nodes, "a");
    // @ts-expect-error
    logs(deployments, "a");
    // @ts-expect-error
    restart(pods, "a");`;
  const { typeErrors } = compile(
    {
      "plain.ts": typesFromSchema(DOCUMENT, { kinds: ["Pod", "Node", "apps/v1/Deployment"] }).code,
      "own.ts": typesFromSchema(DOCUMENT, { builtin: true }).code,
      "a.ts": uses('import type { V1Deployment as Deployment, Node, Pod } from "./plain.js";'),
      "b.ts": uses('import type { Deployment, Node, Pod } from "./own.js";'),
      "c.ts": `${uses('import type { ConfigMap, Deployment, Node, Pod } from "schemafor/kube/builtin";')}
        // @ts-expect-error
        logs(null! as Api<ConfigMap, "namespaced">, "a");
        export const generic = <T extends { kind?: "Pod" }>(some: Api<T, "namespaced">) => logs(some, "a");`,
      "d.ts": uses(`import type { Node, Pod } from "kubernetes-types/core/v1.js";
        import type { Deployment } from "kubernetes-types/apps/v1.js";`),
    },
    NODE_TYPES,
  );
  assert.equal(typeErrors, []);
});

test("a Quantity's type has what its CRD takes, or else the build warns", () => {
  const source = (from) => `import { schemaFor } from "schemafor";
    import type { Quantity } from "${from}";
    export const schema = schemaFor<{ cpu: Quantity; memory: Quantity }>({ dialect: "kubernetes" });`;
  const own = compile(`${source("schemafor/kube/builtin")} export const both: Quantity[] = [2, "2Gi"];`);
  assert.equal([...own.typeErrors, ...own.warnings], []);
  assert.is(own.load().schema.properties.cpu["x-kubernetes-int-or-string"], true);

  const foreign = source("kubernetes-types/api/resource.js");
  const { warnings, load } = compile(foreign);
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /SF3002.*Quantity of kubernetes-types is a string.*schemafor\/kube\/builtin/s);
  assert.equal(load().schema, own.load().schema);
  const overrides = { "kubernetes-types#Quantity": { type: "string" } };
  assert.equal(compile(foreign, { plugin: { overrides } }).warnings, []);
});

test("deepMerge merges lists by their keys, adds to sets, and replaces what is atomic", () => {
  const pod = (metadata, spec) => ({ metadata, spec });
  const base = pod(
    { labels: { a: "1", b: "1" }, finalizers: ["x", "y"] },
    {
      nodeSelector: { zone: "a" },
      containers: [{ name: "main", image: "a", args: ["1", "2"], ports: [{ containerPort: 53 }] }, { name: "side" }],
    },
  );
  const ports = [
    { containerPort: 53, protocol: "TCP", name: "tcp" },
    { containerPort: 53, protocol: "UDP" },
  ];
  const overlay = pod(
    { labels: { b: "2" }, finalizers: ["y", "z"], name: null },
    {
      nodeSelector: { disk: "ssd" },
      containers: [{ name: "new" }, { name: "main", image: undefined, args: ["3"], ports }],
    },
  );
  const before = structuredClone([base, overlay]);
  const merged = deepMerge("Pod", base, undefined, overlay, { spec: { containers: [{ name: "new", image: "n" }] } });
  assert.equal(
    merged,
    pod(
      { labels: { a: "1", b: "2" }, finalizers: ["x", "y", "z"] },
      {
        nodeSelector: { disk: "ssd" },
        containers: [{ name: "main", image: "a", args: ["3"], ports }, { name: "side" }, { name: "new", image: "n" }],
      },
    ),
  );
  assert.equal([base, overlay], before);
});

test("deepMerge takes any key as data, and asks for a type's name", () => {
  const { data } = deepMerge(
    "ConfigMap",
    { data: {} },
    JSON.parse('{ "data": { "__proto__": "a", "constructor": "b" } }'),
  );
  assert.is(JSON.stringify(data), '{"__proto__":"a","constructor":"b"}');
  assert.throws(() => deepMerge({}, {}), /name of a type/);
});

test.run();
