import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { typesFromSchema, typesFromSources } from "schemafor/types";
import { linkedProject, MAIN } from "../helpers/cli.js";
import { run } from "../helpers/compile.js";

const SCHEMA = { type: "object", properties: { größe: { type: "number" }, weight: { type: "number" } } };
const body = (code) => code.slice(code.indexOf("\n"));

async function failureOf(promise) {
  return (
    await promise.then(
      () => assert.unreachable("it succeeded"),
      (error) => error,
    )
  ).message;
}

test("files as people save them give the same types", async () => {
  const json = JSON.stringify(SCHEMA, null, 2);
  const files = {
    "bom/box.json": `\uFEFF${json.replaceAll("\n", "\r\n")}`,
    "utf16/box.json": Buffer.from(`\uFEFF${json}`, "utf16le"),
    "utf16be/box.json": Buffer.from(json, "utf16le").swap16(),
    "comments/box.schema.json": `// A box.\n${json.replace(/\}\n\}$/, "}, /* last */\n}")}`,
    "anchors/box.yaml": "type: object\rproperties:\r  größe: &n\r    type: number\r  weight:\r    <<: *n\r",
    "packed/box.json.gz": gzipSync(json),
  };
  const { folder } = linkedProject(undefined, files);
  const expected = body(typesFromSchema(SCHEMA, { name: "Box" }).code);
  for (const name of Object.keys(files))
    assert.is(body((await typesFromSources(`${folder}/${name}`)).code), expected, name);
  const piped = spawnSync(process.execPath, [MAIN, "types", "-", "--name", "Box"], { input: json, encoding: "utf8" });
  assert.is(body(piped.stdout), expected);
});

test("follows references to sibling files, also under an $id that is elsewhere", () => {
  const project = linkedProject(undefined, {
    "order.json": {
      $id: "https://example.com/order.json",
      type: "array",
      items: [{ $ref: "parts/user.yaml" }, { $ref: "parts/common.json#/definitions/id" }],
      minItems: 2,
      maxItems: 2,
    },
    "parts/user.yaml":
      "type: object\nproperties:\n  id: { $ref: 'common.json#/definitions/id' }\n  orders: { $ref: ../order.json }",
    "parts/common.json": { definitions: { id: { type: "string" } } },
  });
  project.run("schemafor", "types", "order.json", "--out", "types.ts");
  assert.match(
    project.read("types.ts"),
    /type Order = \[User, Id\];[^]*id\?: Id;\n {2}orders\?: Order;[^]*type Id = string;/,
  );
  project.run("schemafor", "types", "order.json", "--out", "types.ts", "--check");
  assert.is(
    project.attempt("schemafor", "types", "order.json", "--name", "Other", "--out", "types.ts", "--check").status,
    1,
  );
});

const bomb = `a0: &a0 [1]\n${Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join("\n")}`;
const MISTAKES = [
  ["a.json", '{\n  "type": "string"\n  "title": "A"\n}', "a.json(3,3): error: comma expected"],
  ["a.yaml", "type: object\nproperties:\n  a: [1\n", "a.yaml(4,1): error:"],
  ["a.yaml", "&self\nnot: *self", "Mend the anchors"],
  ["a.yaml", bomb, "Mend the anchors"],
  ["a.json", Buffer.from('{\n"title": "Größe"}', "latin1"), "a.json(2): the text is not valid UTF-8"],
  ["a.json", " ", "a.json is empty"],
  ["a.json", "[1]", "is no JSON Schema"],
  ["a.json", { openapi: "3.1.0", paths: {} }, "a.json: error: there is no schema under components.schemas"],
  ["a.json", { swagger: "2.0", paths: {} }, "a.json: error: there is no schema under definitions"],
  ["a.yaml", "apiVersion: v1\nkind: Pod", "only a CRD has a schema. Give the CRD"],
  ["a.json", { $defs: { A: "string" } }, "nothing under $defs or definitions is a schema"],
  [
    "a.json",
    { properties: { a: { $ref: "#/$defs/gone" } } },
    'a.json#/properties/a: error: the $ref "#/$defs/gone" leads nowhere',
  ],
  ["a.json", { items: { $ref: "gone.json" } }, "Cannot find the file gone.json"],
  ["a.json", { properties: { a: { type: "text" } } }, 'a.json#/properties/a: error: the type "text"'],
  ["a.json", { minLength: -1 }, "minLength needs a whole number"],
  ["a.json", `${'{"not":'.repeat(50_000)}{}${"}".repeat(50_000)}`, "nested more than 200 deep"],
];

test("a broken source gets its line or pointer, and the old output stays", () => {
  for (const [name, content, message] of MISTAKES) {
    const project = linkedProject(undefined, { [name]: content, "types.ts": "old" });
    const { status, text } = project.attempt("schemafor", "types", name, "--out", "types.ts");
    assert.equal([status, project.read("types.ts")], [1, "old"]);
    assert.ok(text.includes(message) && !/\n\s+at /.test(text), text.slice(0, 500));
  }
});

test("fetches a named URL and its own origin, within limits, and nothing else", async () => {
  const listen = async (handle) => {
    const server = createServer(handle).listen(0, "127.0.0.1");
    await once(server, "listening");
    return [server, `http://127.0.0.1:${server.address().port}`];
  };
  let strayRequests = 0;
  const [other, otherOrigin] = await listen((_, response) => response.end(`${++strayRequests}`));
  const { folder } = linkedProject(undefined, {
    "secret.json": { const: "secret" },
    "local.json": { $ref: `${otherOrigin}/a.json` },
  });
  const [server, origin] = await listen(({ url }, response) => {
    const main = {
      properties: {
        near: { $ref: "near.json" },
        far: { $ref: `${otherOrigin}/a.json` },
        file: { $ref: `file://${folder}/secret.json` },
      },
    };
    if (url === "/v1/main.json") response.end(JSON.stringify(main));
    else if (url === "/v1/near.json") response.end('{"const":"near"}');
    else if (url === "/latest" || url === "/away")
      response.writeHead(302, { location: url === "/away" ? otherOrigin : "/v1/main.json" }).end();
    else if (url === "/large") response.end(" ".repeat(2000));
    else if (url !== "/stall") response.writeHead(404).end();
  });
  try {
    const { code, losses } = await typesFromSources(`${origin}/latest`);
    assert.equal([code.includes('"near"'), code.includes("secret"), losses.length], [true, false, 2]);
    assert.is((await typesFromSources(`${folder}/local.json`)).losses.length, 1);
    assert.match(await failureOf(typesFromSources(`${origin}/away`)), "redirects to another origin");
    assert.match(await failureOf(typesFromSources(`${origin}/gone?token=1`)), /\/gone: the server answered 404/);
    assert.match(await failureOf(typesFromSources(`${origin}/large`, { maxBytes: 1000 })), "larger than 1000 bytes");
    assert.match(await failureOf(typesFromSources(`${origin}/stall`, { timeoutMs: 100 })), "no answer within 0.1 s");
    assert.is(strayRequests, 0);
  } finally {
    for (const one of [server, other]) one.close().closeAllConnections();
  }
});

test("a CRD gives descriptors, and its spec and status give the CRD again", () => {
  const spec = {
    description: "Wanted.",
    type: "object",
    required: ["ports"],
    properties: {
      ports: {
        type: "array",
        maxItems: 8,
        "x-kubernetes-list-type": "map",
        "x-kubernetes-list-map-keys": ["name"],
        items: { type: "object", required: ["name"], properties: { name: { type: "string", default: "web" } } },
      },
      target: { anyOf: [{ type: "integer" }, { type: "string" }], "x-kubernetes-int-or-string": true },
      extra: { type: "object", "x-kubernetes-preserve-unknown-fields": true },
      note: { type: "string", nullable: true },
    },
    oneOf: [{ required: ["target"] }, { required: ["extra"] }],
    "x-kubernetes-validations": [{ rule: "self.ports.size() > 0", message: "needs a port" }],
  };
  const status = { type: "object", default: { ready: false }, properties: { ready: { type: "boolean" } } };
  const version = (name, storage) => ({
    name,
    served: true,
    storage,
    schema: {
      openAPIV3Schema: {
        type: "object",
        required: ["spec"],
        properties: { metadata: { type: "object" }, spec, status },
      },
    },
  });
  const crd = {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    spec: {
      group: "example.com",
      scope: "Cluster",
      names: { kind: "Mouse", plural: "mice" },
      versions: [version("v1beta1", false), version("v1", true)],
    },
  };
  const { code } = typesFromSchema(
    `---\n${JSON.stringify({ apiVersion: "v1", kind: "Namespace" })}\n---\n${JSON.stringify(crd)}\n`,
  );
  const { Mouse, MouseV1beta1, again } = run({
    "types.ts": code,
    "main.ts": `import { customResource } from "schemafor/kube"; import type { MouseSpec, MouseStatus } from "./types.js"; export * from "./types.js";
      export const again = customResource<MouseSpec, MouseStatus>({ group: "example.com", version: "v1", kind: "Mouse" });`,
  });
  assert.equal(
    [Mouse, MouseV1beta1.apiVersion],
    [{ apiVersion: "example.com/v1", kind: "Mouse", plural: "mice", scope: "Cluster" }, "example.com/v1beta1"],
  );
  const { properties } = again.crd.spec.versions[0].schema.openAPIV3Schema;
  delete properties.spec.properties.target.anyOf;
  delete spec.properties.target.anyOf;
  assert.equal(properties, { spec, status });
});

test("a Kubernetes API document gives its top-level kinds, or only the chosen ones", () => {
  const gvk = (group, kind) => ({ "x-kubernetes-group-version-kind": { group, version: "v1", kind } });
  const definition = (group, kind, properties) => ({
    type: "object",
    properties,
    "x-kubernetes-group-version-kind": Object.values(gvk(group, kind)),
  });
  const document = {
    swagger: "2.0",
    paths: {
      "/api/v1/pods": { get: gvk("", "Pod") },
      "/api/v1/namespaces/{namespace}/pods": { get: gvk("", "Pod") },
      "/api/v1/watch/pods": { get: gvk("", "Pod") },
      "/api/v1/namespaces": { get: gvk("", "Namespace") },
      "/api/v1/namespaces/{namespace}/pods/{name}/eviction": { post: gvk("policy", "Eviction") },
    },
    definitions: {
      "io.core.v1.Pod": definition("", "Pod", {
        kind: { type: "string" },
        port: { $ref: "#/definitions/io.util.IntOrString" },
      }),
      "io.core.v1.Namespace": definition("", "Namespace", { kind: { type: "string" } }),
      "io.policy.v1.Eviction": definition("policy", "Eviction", { kind: { type: "string" } }),
      "io.util.IntOrString": { type: "string", format: "int-or-string" },
    },
  };
  const all = run(typesFromSchema(document).code);
  assert.equal(
    Object.values(all)
      .map(({ plural, scope }) => `${plural} ${scope}`)
      .sort(),
    ["namespaces Cluster", "pods Namespaced"],
  );
  const { code } = typesFromSchema(document, { kinds: ["Pod"] });
  assert.equal(code.match(/(?<=export \w+ )\w+/g), ["Pod", "Pod", "IntOrString"]);
  assert.match(code, "type IntOrString = number | string;");
  assert.throws(() => typesFromSchema(document, { kinds: ["Pods"] }), /Did you mean "Pod"/);
});

test.run();
