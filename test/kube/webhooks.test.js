// test/kube/cluster has a real server call these.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { admissionWebhook, conversionWebhook, converter } from "schemafor/kube/webhooks";
import { createRandom } from "../helpers/random-types.js";

const test = suite("kube/webhooks");
const [V1, V2, V3] = [1, 2, 3].map((n) => resource({ apiVersion: `a.b/v${n}`, kind: "Box", plural: "boxes" }));
const post = (body) =>
  new Request("https://hook.invalid/", {
    method: "POST",
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
const admission = (object, kind = "Box") => ({
  apiVersion: "admission.k8s.io/v1",
  kind: "AdmissionReview",
  request: { uid: "u", kind: { group: "a.b", version: "v1", kind }, operation: "CREATE", object, oldObject: null },
});

function patched(value, steps) {
  const root = { "": structuredClone(value) };
  for (const { op, path, value: added } of steps) {
    const keys = path.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
    const key = keys.pop();
    const holder = keys.reduce((outer, step) => outer[step], root);
    assert.is(Object.hasOwn(holder, key), op !== "add", `${op} ${path}`);
    if (Array.isArray(holder)) holder.splice(key, op === "add" ? 0 : 1, ...(op === "remove" ? [] : [added]));
    else if (op === "remove") delete holder[key];
    else holder[key] = added;
  }
  return root[""];
}

test("the patch turns any object into the one that was returned", async () => {
  const { pick, times, below } = createRandom(1);
  const record = (depth) =>
    Object.fromEntries(times(below(4), () => [pick(["a", "a/b", "~1", "", "toString"]), value(depth - 1)]));
  const value = (depth) =>
    depth === 0
      ? pick([null, 0, "a", false])
      : pick([record, record, () => times(below(4), () => value(depth - 1)), () => value(0)])(depth);
  for (let i = 0; i < 300; i++) {
    const [from, to] = [record(3), record(3)];
    const webhook = admissionWebhook(V1, () => ({ allowed: true, object: { ...to, absent: undefined } }));
    const { response } = await (await webhook(post(admission(from)))).json();
    assert.is(response.uid, "u");
    assert.equal(
      JSON.stringify(patched(from, JSON.parse(atob(response.patch ?? btoa("[]")))), sorted),
      JSON.stringify(to, sorted),
    );
  }
});

function sorted(_, value) {
  return value && typeof value === "object" && !Array.isArray(value)
    ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
    : value;
}

test("what is no review, too large or meant for another kind is never admitted", async () => {
  const errors = [];
  const options = { maxBytes: 500, onError: ({ message }) => errors.push(message) };
  const webhook = admissionWebhook(V1, ({ object }) => (object.silent ? undefined : { allowed: true }), options);
  const requests = [
    new Request("https://hook.invalid/"),
    ...["{", "null", { kind: "AdmissionReview", request: { uid: "u" } }].map(post),
    ...[admission({ text: "a".repeat(500) }), admission({}, "Pod"), admission({ silent: true }), admission({})].map(
      post,
    ),
  ];
  const statuses = [];
  for (const request of requests) statuses.push((await webhook(request)).status);
  assert.equal(statuses, [405, 400, 400, 400, 413, 500, 500, 200]);
  assert.match(errors.join("\n"), /was sent a.b\/v1 Pod.*\n.*must return \{ allowed/);
});

test("conversion follows a chain, keeps metadata, and needs a way back", async () => {
  const step = (from, to) =>
    converter(from, to, ({ spec }) => ({
      spec: [...spec, to.apiVersion],
      metadata: { labels: { a: "b", old: undefined } },
    }));
  const webhook = conversionWebhook([step(V1, V2), step(V2, V1), step(V2, V3), step(V3, V2)], { onError() {} });
  const convert = async (apiVersion) => {
    const objects = [{ apiVersion, kind: "Box", metadata: { uid: "1", labels: { kept: "", old: "" } }, spec: [] }];
    const review = { kind: "ConversionReview", request: { uid: "u", desiredAPIVersion: "a.b/v3", objects } };
    return (await (await webhook(post(review))).json()).response;
  };
  assert.equal((await convert("a.b/v1")).convertedObjects, [
    {
      apiVersion: "a.b/v3",
      kind: "Box",
      metadata: { uid: "1", labels: { kept: "", a: "b" } },
      spec: ["a.b/v2", "a.b/v3"],
    },
  ]);
  assert.equal((await convert("a.b/v3")).convertedObjects[0].spec, []);
  assert.match((await convert("a.b/v4")).result.message, "No converter takes Box from a.b/v4");
  assert.throws(() => conversionWebhook([step(V1, V2)]), /but not back/);
});

test.run();
