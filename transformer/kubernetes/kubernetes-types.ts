import type { SchemaObject } from "../../runtime/core/index.js";
import { QUANTITY_PATTERN } from "../../runtime/dialects/kubernetes/index.js";

// The package kubernetes-types says less than the API does. In the `kubernetes` dialect the rest is filled in.

const QUANTITY = "kubernetes-types#Quantity";
const TIME: SchemaObject = { type: "string", format: "date-time" };

export const KUBERNETES_OVERRIDES: Readonly<Record<string, SchemaObject>> = {
  [QUANTITY]: { anyOf: [{ type: "integer" }, { type: "string", pattern: QUANTITY_PATTERN }] },
  "kubernetes-types#Time": TIME,
  "kubernetes-types#MicroTime": TIME,
};

/** The Kubernetes API has no fractions, except in the schemas of CRDs. */
export const INTEGER_FILES = "/kubernetes-types/(?!apiextensions)";

/** Its `Quantity` is a string. Clusters hold objects with `cpu: 2`, which a CRD of strings alone would strand. */
export function quantityFault(usedOverrides: ReadonlySet<string>, ownOverrides: object = {}): string | undefined {
  if (!usedOverrides.has(QUANTITY) || QUANTITY in ownOverrides) return undefined;
  return "The Quantity of kubernetes-types is a string, but the schema takes an integer too, so your code may get the number 2 for `cpu: 2`. Embed the types of schemafor/kube/builtin, whose Quantity is string | number.";
}
