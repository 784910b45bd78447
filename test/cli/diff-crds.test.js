import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareFiles, failureOf, NOTHING, object, placesBetween, upTo } from "../helpers/diff.js";

const version = (name, spec = object({}), served = true) => ({
  name,
  served,
  schema: { openAPIV3Schema: object({ spec }) },
});
const crd = (versions, scope = "Namespaced", plural = "jobs") => ({
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  spec: { group: "x.io", names: { kind: "Job", plural }, scope, versions },
});
const specs = (before, after) => placesBetween(crd([version("v1", before)]), crd([version("v1", after)]));
const SPEC = "jobs.x.io, v1: spec";

test("each served version is compared, and the scope", async () => {
  const before = crd([version("v1", upTo(9)), version("v2"), version("v0", upTo(9), false)]);
  const after = crd([version("v2", undefined, false), version("v1", upTo(5)), version("v3")], "Cluster");
  assert.equal(await placesBetween(before, after), {
    backward: ["jobs.x.io", SPEC, "jobs.x.io, v2"],
    forward: ["jobs.x.io", "jobs.x.io, v3"],
  });
});

test("a CEL rule is unknown for the side that has it alone", async () => {
  const ruled = (rule) => ({ type: "string", "x-kubernetes-validations": [{ rule }] });
  assert.equal(await specs({ type: "string" }, ruled("self != ''")), { backward: [`${SPEC}?`], forward: [] });
  assert.equal(await specs(ruled("self != 'a b'"), ruled("self != 'a  b'")), {
    backward: [`${SPEC}?`],
    forward: [`${SPEC}?`],
  });
  assert.equal(await specs(ruled("self != 'a'"), ruled("self\n  != 'a'\n")), NOTHING);
  assert.equal(await specs(object({}), object({ added: ruled("self != ''") })), NOTHING);
  const map = (values) => ({ type: "object", additionalProperties: { type: "array", items: values } });
  assert.equal(await specs(map(ruled("self != ''")), map({ type: "string" })), {
    backward: [],
    forward: [`${SPEC}.*[]?`],
  });
});

test("a list that becomes a set may have had duplicates", async () => {
  const list = (type) => ({ type: "array", items: upTo(9), "x-kubernetes-list-type": type });
  assert.equal(await specs(list("atomic"), list("set")), { backward: [`${SPEC}?`], forward: [] });
  assert.equal(await specs(list(undefined), list("atomic")), NOTHING);
});

test("a removed field is pruned, unless unknown fields are kept", async () => {
  const open = { type: "object", "x-kubernetes-preserve-unknown-fields": true };
  assert.equal((await specs(object({ n: upTo(9) }), object({}))).backward, [`${SPEC}.n`]);
  assert.equal((await specs(object({ n: upTo(9) }), open)).backward, []);
  assert.equal((await specs(open, object({}))).backward, [SPEC]);
});

test("a new required field is safe with a default", async () => {
  assert.equal((await specs(object({}), object({ n: upTo(9) }, ["n"]))).backward, [`${SPEC}.n`]);
  assert.equal((await specs(object({}), object({ n: { ...upTo(9), default: 1 } }, ["n"]))).backward, []);
});

const TEXT = { type: "string" };
const filled = (value) => ({ ...TEXT, default: value });
const between = (make, before, after) => specs(make(before), make(after));
const UNKNOWN = { backward: [`${SPEC}?`], forward: [`${SPEC}?`] };

test("the server fills in defaults before it judges branches and counts keys", async () => {
  const either = (b) => ({ ...object({ a: TEXT, b }), oneOf: [{ required: ["a"] }, { required: ["b"] }] });
  assert.equal((await between(either, TEXT, filled("x"))).backward, [SPEC]);
  const chosen = (b) => ({ ...object({ b }), allOf: [{ properties: { b: { enum: ["x", "y"] } } }] });
  assert.equal(await between(chosen, filled("x"), filled("y")), NOTHING);
  assert.equal(await between(chosen, filled("x"), filled("z")), { backward: [`${SPEC}.b`], forward: [] });
  const most = (maxProperties) => (more) => ({ ...object({ a: TEXT, ...more }), maxProperties });
  assert.equal((await between(most(1), {}, { b: filled("x") })).backward, [SPEC]);
  assert.equal(await between(most(2), {}, { b: filled("x") }), NOTHING);
  assert.equal(await specs(object({ a: filled("x") }), { ...object({ a: filled("x") }), minProperties: 1 }), NOTHING);
  const listed = (b) => ({ ...object({ b }), enum: [{ b: "x" }] });
  assert.equal(await between(listed, filled("x"), filled("y")), UNKNOWN);
});

test("a changed default is unknown where a rule or a list's key reads it", async () => {
  const ruled = (rule) => (b) => ({ ...object({ a: TEXT, c: object({ b }) }), "x-kubernetes-validations": [{ rule }] });
  for (const rule of ["self.a <= self.c.b", "self == oldSelf", "has(self.c.b)"])
    assert.equal(await between(ruled(rule), filled("x"), filled("y")), UNKNOWN);
  for (const rule of ["has(self.c) || self.a == 'b'", "[self.c].size() > 0"])
    assert.equal(await between(ruled(rule), filled("x"), filled("y")), NOTHING);
  assert.equal((await between(ruled("self == oldSelf"), undefined, filled("y"))).backward, []);
  const keyed = (key) => (b) => ({
    type: "array",
    items: object({ a: TEXT, b }),
    "x-kubernetes-list-type": "map",
    "x-kubernetes-list-map-keys": [key],
  });
  assert.equal(await between(keyed("b"), filled("x"), filled("y")), UNKNOWN);
  assert.equal(await between(keyed("a"), filled("x"), filled("y")), NOTHING);
});

test("an embedded resource needs an apiVersion and a kind, and keeps its metadata", async () => {
  const open = { type: "object", "x-kubernetes-preserve-unknown-fields": true };
  const embedded = { "x-kubernetes-embedded-resource": true };
  assert.equal(await specs(open, { ...open, ...embedded }), {
    backward: [`${SPEC}.apiVersion`, `${SPEC}.kind`, `${SPEC}?`],
    forward: [],
  });
  assert.equal((await specs({ ...object({}), ...embedded }, object({}))).backward, [SPEC]);
});

test("formats are read as the server reads them", async () => {
  const text = (rules) => ({ ...TEXT, ...(typeof rules === "string" ? { format: rules } : rules) });
  for (const [before, after, backward] of [
    [{ enum: ["1h", "1h30m"] }, "duration", []],
    [{ enum: ["1h", "soon"] }, "duration", [SPEC]],
    [{ enum: ["22 ns"] }, "duration", [`${SPEC}?`]],
    [{ enum: ["22 ns"], format: "duration" }, { enum: ["22 ns", "1h"], format: "duration" }, []],
    ["duration", { pattern: "^P" }, [SPEC]],
    [{ enum: ["/path"] }, "uri", []],
    [{ enum: ["x"] }, "cidr", [SPEC]],
    [{}, "hostname", [SPEC]],
    [{}, "k8s-long-name", [SPEC]],
    ["uuid", { minLength: 36 }, [SPEC]],
    ["uuid4", "uuid", []],
    ["datetime", "date-time", []],
    [{}, "uri-reference", []],
    ["time", { minLength: 1 }, [SPEC]],
  ])
    assert.equal((await between(text, before, after)).backward, backward, JSON.stringify([before, after]));
});

test("CRDs are found among other manifests, and in a folder", async () => {
  const [jobs, runs] = ["jobs", "runs"].map((plural) => crd([version("v1")], "Cluster", plural));
  const all = [{ kind: "Namespace" }, jobs, runs].map((one) => JSON.stringify(one)).join("\n---\n");
  const { places } = await compareFiles({ "all.yaml": all, "crds/jobs.json": jobs }, "all.yaml", "crds");
  assert.equal(places, { backward: ["runs.x.io"], forward: [] });
  assert.match(await failureOf(placesBetween(jobs, upTo(1))), "Give CRDs on both sides");
});

test.run();
