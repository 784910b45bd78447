import type { SchemaObject } from "../../runtime/core/index.js";

// The package kubernetes-types says less than the API does. In the `kubernetes` dialect the rest is filled in.

const DECIMAL = "[+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)";
const TIME: SchemaObject = { type: "string", format: "date-time" };

export const KUBERNETES_OVERRIDES: Readonly<Record<string, SchemaObject>> = {
  "kubernetes-types#Quantity": {
    anyOf: [{ type: "integer" }, { type: "string", pattern: `^${DECIMAL}(?:[KMGTPE]i|[numkMGTPE]|[eE]${DECIMAL})?$` }],
  },
  "kubernetes-types#Time": TIME,
  "kubernetes-types#MicroTime": TIME,
};

/** The Kubernetes API has no fractions, except in the schemas of CRDs. */
export const INTEGER_FILES = "/kubernetes-types/(?!apiextensions)";
