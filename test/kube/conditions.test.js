// What a reconciler writes: conditions, owner references and Events.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { eventRecorder, ownerReference, setCondition } from "schemafor/kube/client";
import { run } from "../helpers/compile.js";
import { failureOf, reply, withServer } from "./loopback.js";

const test = suite("kube/conditions");
const since = "2020-01-01T00:00:00Z";
const pod = { apiVersion: "v1", kind: "Pod", metadata: { name: "web", namespace: "shop", uid: "1" } };

test("a condition keeps its time until its status changes, and the input is left alone", () => {
  const before = [{ type: "Ready", status: "True", reason: "Up", message: "", lastTransitionTime: since }];
  assert.is(setCondition(before, { type: "Ready", status: "True", reason: "StillUp" })[0].lastTransitionTime, since);
  const [{ lastTransitionTime }] = setCondition(before, { type: "Ready", status: "False", reason: "Down" });
  assert.match(lastTransitionTime, /T\d\d:\d\d:\d\dZ$/);
  assert.ok(Date.now() - Date.parse(lastTransitionTime) < 60_000);
  assert.is(before[0].reason, "Up");
});

test("a condition is replaced in its place, or added at the end", () => {
  const update = (type, rest) => ({ type, status: "True", reason: "Up", lastTransitionTime: since, ...rest });
  const two = setCondition(
    setCondition(undefined, update("A", { message: "Old.", observedGeneration: 1 })),
    update("B"),
  );
  assert.is(two[0].observedGeneration, 1);
  assert.equal(setCondition(two, update("A", { lastTransitionTime: "2021-01-01T00:00:00Z" })), [
    update("A", { message: "" }),
    update("B", { message: "" }),
  ]);
});

test("conditions fit a user's types, and StatusCondition fits a CRD", () => {
  const { crd } = run(
    `import { customResource } from "schemafor/kube";
    import { ownerReference, setCondition, type StatusCondition } from "schemafor/kube/client";
    interface Own { type: "Ready"; status: "True" | "False" | "Unknown"; reason?: string }
    (own?: Own[]): Own[] => setCondition(own, { type: "Ready", status: "True", reason: "Up" });
    (loose: { type: string; status: string }[]): typeof loose => setCondition(loose, { type: "A", status: "True", reason: "Up" });
    (): StatusCondition[] => setCondition(undefined, { type: "A", status: "True", reason: "Up" });
    // @ts-expect-error
    (own: Own[]): Own[] => setCondition(own, { type: "Redy", status: "True", reason: "Up" });
    () => [{ kind: "Pod" }].map(ownerReference);
    export const { crd } = customResource<{ a: string }, { conditions: StatusCondition[] }>({ group: "a.b", version: "v1", kind: "Box" });`,
    { compilerOptions: { types: ["node"] } },
  );
  const { properties } = crd.spec.versions[0].schema.openAPIV3Schema.properties.status.properties.conditions.items;
  assert.equal([properties.lastTransitionTime.format, properties.observedGeneration.type], ["date-time", "integer"]);
});

test("an owner reference blocks deletion only when asked to", () => {
  const plain = { apiVersion: "v1", kind: "Pod", name: "web", uid: "1", controller: true };
  assert.equal([pod].map(ownerReference), [plain]);
  const options = { controller: false, blockOwnerDeletion: true };
  assert.equal(ownerReference(pod, options), { ...plain, ...options });
});

test("an Event is dropped only if its namespace is ending or gone", () => {
  const refusals = [
    [403, { causes: [{ reason: "NamespaceTerminating" }] }],
    [404, { kind: "namespaces" }],
    [403, { kind: "events" }],
    [404, {}],
  ];
  return withServer(
    (_, response, count) =>
      reply(response, { kind: "Status", details: refusals[count - 1][1] }, refusals[count - 1][0]),
    async ({ connect }) => {
      const recorder = eventRecorder(await connect(), { controller: "test" });
      const publish = () => recorder.publish(pod, { reason: "Removed", action: "Remove" });
      await publish();
      await publish();
      assert.equal([(await failureOf(publish())).code, (await failureOf(publish())).code], [403, 404]);
    },
  );
});

test.run();
