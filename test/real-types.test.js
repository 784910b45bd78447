import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assignableValues } from "./support/assignable.js";
import { schemaOf } from "./support/compile.js";
import { assertVerdicts, validatorOf } from "./support/judge.js";
import { REAL_TYPES } from "./support/real-types.js";

const validatorFor = (name) =>
  validatorOf(schemaOf(REAL_TYPES[name]), undefined, { code: { optimize: false }, inlineRefs: false });

test("Deployment", () => {
  const withPort = (port) => ({
    apiVersion: "apps/v1",
    spec: { selector: {}, template: { spec: { containers: [{ name: "web", livenessProbe: { httpGet: { port } } }] } } },
  });
  assertVerdicts(validatorFor("Deployment"), {
    accepts: [withPort(80), withPort("http")],
    rejects: [withPort(true), { kind: "Pod" }, { spec: {} }],
  });
});

test("Program", () => {
  const program = (expression) => ({
    type: "Program",
    sourceType: "module",
    body: [{ type: "ExpressionStatement", expression }],
  });
  const sum = (operator) => ({
    type: "BinaryExpression",
    operator,
    left: { type: "Identifier", name: "a" },
    right: { type: "Literal", value: 1 },
  });
  assertVerdicts(validatorFor("Program"), {
    accepts: [program(sum("+"))],
    rejects: [program(sum("plus")), program({ type: "Identifier" })],
  });
});

test("TopLevelSpec", () => {
  const chart = (mark, type) => ({ data: { url: "cars.json" }, mark, encoding: { x: { field: "year", type } } });
  assertVerdicts(validatorFor("TopLevelSpec"), {
    accepts: [chart("bar", "ordinal"), { data: { values: [] }, layer: [chart({ type: "line" }, "temporal")] }],
    rejects: [chart("pie", "ordinal"), chart("bar", "sorted"), {}],
  });
});

test("WebhookEvent accepts exactly the payloads that the compiler finds assignable", () => {
  const payloads = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(({ examples }) => examples);
  const [assignable] = assignableValues(REAL_TYPES.WebhookEvent, [{ type: "T", values: payloads }]);
  assert.equal([payloads.length, assignable.filter(Boolean).length], [329, 278]);
  const validate = validatorFor("WebhookEvent");
  assert.equal(
    payloads.map((payload) => validate(payload)),
    assignable,
  );
});

test.run();
