import { createRequire } from "node:module";

/** Large published types, each as a source that declares it as `T`. */
export const REAL_TYPES = {
  Deployment: 'import type { Deployment as T } from "kubernetes-types/apps/v1.js";',
  Program: 'import type { Program as T } from "estree";',
  TopLevelSpec: 'import type { TopLevelSpec as T } from "vega-lite";',
  WebhookEvent: 'import type { WebhookEvent as T } from "@octokit/webhooks-types";',
};

const deployment = (port) => ({
  apiVersion: "apps/v1",
  spec: { selector: {}, template: { spec: { containers: [{ name: "web", livenessProbe: { httpGet: { port } } }] } } },
});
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
const chart = (mark, type) => ({ data: { url: "cars.json" }, mark, encoding: { x: { field: "year", type } } });

export function webhookPayloads() {
  return createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(({ examples }) => examples);
}

/** The indexes of the example payloads that the compiler does not find assignable; a test holds them to it. */
const UNASSIGNABLE = new Set([
  0, 5, 14, 23, 29, 34, 39, 43, 46, 48, 53, 57, 72, 76, 81, 84, 91, 94, 103, 132, 142, 151, 153, 155, 169, 172, 175,
  179, 182, 191, 202, 205, 234, 238, 243, 246, 253, 266, 268, 281, 283, 287, 292, 295, 298, 302, 308, 311, 314, 316,
  324,
]);

/** Values that each type must accept and reject. */
export const REAL_VALUES = {
  Deployment: {
    accepts: [deployment(80), deployment("http")],
    rejects: [deployment(true), { kind: "Pod" }, { spec: {} }],
  },
  Program: { accepts: [program(sum("+"))], rejects: [program(sum("plus")), program({ type: "Identifier" })] },
  TopLevelSpec: {
    accepts: [chart("bar", "ordinal"), { data: { values: [] }, layer: [chart({ type: "line" }, "temporal")] }],
    rejects: [chart("pie", "ordinal"), chart("bar", "sorted"), {}],
  },
  get WebhookEvent() {
    const payloads = webhookPayloads();
    return {
      accepts: payloads.filter((_, i) => !UNASSIGNABLE.has(i)),
      rejects: payloads.filter((_, i) => UNASSIGNABLE.has(i)),
    };
  },
};
