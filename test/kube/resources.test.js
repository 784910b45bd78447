import { test } from "uvu";
import * as assert from "uvu/assert";
import { customResource, mergeCrds, resource } from "schemafor/kube";
import { compile, run } from "../helpers/compile.js";

const PRELUDE = `import { customResource, resource, type ObjectOf, type Resource } from "schemafor/kube";
  /** A thing. */
  interface Spec { color: string;\n/** @integer */ size?: number; ratio?: number; parts?: { at: Date }[] }
  interface Status { ready: boolean }
  const names = { group: "example.com", version: "v1", kind: "Proxy" } as const;\n`;

const SCHEMA = { type: "object", properties: { spec: { type: "object", properties: { n: { type: "integer" } } } } };
const versionOf = (version, options) =>
  customResource({ group: "example.com", version, kind: "Box", schema: SCHEMA, ...options });

test("a descriptor has its names, its CRD and typed objects", () => {
  const { Proxy, made, Bare } = run(`${PRELUDE}
    export const Proxy = customResource<Spec, Status>({ ...names, shortNames: ["px"], categories: ["all"], labels: { team: "a" }, deprecated: "Use v2.",
      printerColumns: [{ name: "First", jsonPath: ".spec.parts[0].at" }, { name: "Ready", jsonPath: ".status.ready", priority: 1 }] });
    export const made: ObjectOf<typeof Proxy> = Proxy.create("one", { color: "red", parts: [{ at: "2030-01-02T03:04:05Z" }] }, { namespace: "a" });
    export const Bare = customResource<Spec>({ ...names, kind: "Class", scope: "Cluster", served: false });
    const scopes: [Resource<typeof made, "Namespaced">, "Cluster"] = [Proxy, Bare.scope];
    // @ts-expect-error
    () => Proxy.create("two", { color: 1 });`);
  assert.equal(
    [Proxy.apiVersion, Proxy.kind, Proxy.plural, Proxy.scope],
    ["example.com/v1", "Proxy", "proxies", "Namespaced"],
  );
  assert.equal(
    [made.apiVersion, made.kind, made.metadata, made.spec.color],
    ["example.com/v1", "Proxy", { name: "one", namespace: "a" }, "red"],
  );
  assert.equal(Proxy.crd.metadata, { name: "proxies.example.com", labels: { team: "a" } });

  const [{ schema, subresources, additionalPrinterColumns, deprecationWarning }] = Proxy.crd.spec.versions;
  assert.equal(
    [schema.openAPIV3Schema.description, Object.keys(schema.openAPIV3Schema.properties)],
    ["A thing.", ["spec", "status"]],
  );
  assert.equal(
    [subresources, additionalPrinterColumns.map(({ type }) => type), deprecationWarning],
    [{ status: {} }, ["date", "boolean"], "Use v2."],
  );
  assert.equal(
    [Bare.plural, Bare.crd.spec.versions[0].subresources, Bare.crd.spec.versions[0].served],
    ["classes", undefined, false],
  );
});

const FAULTS = {
  'group: "example"': 'The group "example"',
  'group: "apps.k8s.io"': "belongs to the Kubernetes project",
  'kind: "My Kind"': 'The kind "My Kind"',
  'version: "1.0"': 'The version "1.0"',
  'shortNames: ["PX"]': 'The short name "PX"',
  'labels: { "a b": "c" }': 'The key "a b"',
  'deprecated: "two\\nlines"': "one line",
  'printerColumns: [{ name: "A", jsonPath: ".spec.colour" }]': '.spec has no "colour", only color, size',
  'printerColumns: [{ name: "A", jsonPath: "spec.color" }]': "must be a path such as",
  'printerColumns: [{ name: "A", jsonPath: ".spec.color", type: "integer" }]': "would stay empty",
  'scale: { specReplicasPath: ".spec.color", statusReplicasPath: ".status.replicas" }':
    "must lead to integer, not string",
  'selectableFields: [".spec.ratio"]': "not number",
  'selectableFields: [".metadata.name"]': "must be in dot notation",
  'rules: [{ rule: "true", fieldPath: ".spec.gone" }]': "The fieldPath",
};

test("names and paths are checked at build time, and again at run time for options that are no constants", () => {
  const files = Object.keys(FAULTS).flatMap((option, i) => [
    [`constant${i}.ts`, `${PRELUDE}customResource<Spec, Status>({ ...names, ${option} });`],
    [`variable${i}.ts`, `${PRELUDE}customResource<Spec, Status>({ ...names, ${option}, description: String(1) });`],
  ]);
  const { errors, load } = compile({
    ...Object.fromEntries(files),
    "cel.ts": `${PRELUDE}customResource<Spec>({ ...names, rules: ["self.spec.size >"] });`,
  });
  Object.values(FAULTS).forEach((text, i) => {
    assert.ok(
      errors.some((line) => line.startsWith(`constant${i}.ts`) && line.includes("SF5001") && line.includes(text)),
      `${text}\n${errors.join("\n")}`,
    );
    assert.throws(
      () => load(`variable${i}.js`),
      (error) => error instanceof TypeError && error.message.includes(text),
    );
  });
  assert.ok(errors.some((line) => /^cel\.ts.*SF5001: The expression "self\.spec\.size >" is not CEL/.test(line)));
});

test("a spec's rule cannot read metadata, though a root's can", () => {
  const { errors } = compile(`${PRELUDE}
    /** @rule self.metadata.name != self.color */ interface Named { color: string }
    customResource<Named>({ ...names, rules: ["self.metadata.name != self.spec.color"] });`);
  assert.is(errors.length, 1);
  assert.match(errors[0], /SF5001.*self has no field "metadata"/);
});

test("a hand-written schema stands in for a type that cannot be derived", () => {
  const source = (options) =>
    `${PRELUDE}interface Tree { children: Tree[] }\nexport const { crd } = customResource<Tree>({ ...names, ${options} });`;
  assert.match(compile(source("")).errors[0], /SF3001: Tree/);
  assert.equal(run(source(`schema: ${JSON.stringify(SCHEMA)}`)).crd.spec.versions[0].schema.openAPIV3Schema, SCHEMA);
  assert.throws(() => customResource({ group: "example.com", version: "v1", kind: "Box" }), /was not compiled/);
});

test("@rule takes text or an object, and tags that rename keys warn", () => {
  const { warnings, load } = compile(`${PRELUDE}
    /**
     * @rule self.low <=
     *   self.high
     * @rule { rule: "self.low >= oldSelf.low", message: 'only grows', reason: "FieldValueForbidden" }
     */
    interface Range { low: number; high: number;\n/** @rename a_b */ aB?: string }
    export const { crd } = customResource<Range>(names);`);
  assert.equal(load().crd.spec.versions[0].schema.openAPIV3Schema.properties.spec["x-kubernetes-validations"], [
    { rule: "self.low <= self.high" },
    { rule: "self.low >= oldSelf.low", message: "only grows", reason: "FieldValueForbidden" },
  ]);
  assert.match(warnings.join(), /SF5001: Range: @rename changes the CRD's keys/);
});

test("mergeCrds joins versions under one storage version", () => {
  const [v1, v2] = [versionOf("v1", { shortNames: ["b"] }), versionOf("v2", { shortNames: ["bx"] })];
  const { spec } = mergeCrds([v1, v2.crd], { storage: "v2", webhook: { service: { namespace: "a", name: "b" } } });
  assert.equal(
    spec.versions.map(({ name, storage }) => [name, storage]),
    [
      ["v1", false],
      ["v2", true],
    ],
  );
  assert.equal([spec.names.shortNames, spec.conversion.webhook.conversionReviewVersions], [["b", "bx"], ["v1"]]);
  assert.equal([v1.crd.spec.versions.length, v1.crd.spec.versions[0].storage], [1, true]);

  assert.throws(() => mergeCrds([v1, v2], "v3"), /one of v1, v2, not v3/);
  assert.throws(() => mergeCrds([v1, v1], "v1"), /v1 is given twice/);
  assert.throws(() => mergeCrds([v1, versionOf("v2", { scope: "Cluster" })], "v1"), /one scope/);
  assert.throws(() => mergeCrds([v1, v2], { storage: "v1", webhook: { url: "http://a" } }), /must be https/);
});

test("resource describes an existing kind", () => {
  assert.equal(resource({ apiVersion: "v1", kind: "Pod", plural: "pods" }), {
    apiVersion: "v1",
    kind: "Pod",
    plural: "pods",
    scope: "Namespaced",
  });
  assert.throws(() => resource({ apiVersion: "v1", kind: "Pod", plural: "Pods" }), /lower-case/);
  assert.throws(() => resource({ apiVersion: "apps/", kind: "Pod", plural: "pods" }), /apiVersion/);
});

test.run();
