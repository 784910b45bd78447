import type { Options } from "../../runtime/options.js";
import type { SchemaObject } from "../../runtime/schema-object.js";
import type { Site } from "../model/problem.js";
import type { Lowering } from "./lowering.js";

// The package kubernetes-types says less than the API does. In the `kubernetes` dialect the rest is filled in.

const DECIMAL = "[+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)";
const TIME: SchemaObject = { type: "string", format: "date-time" };

const OVERRIDES: Readonly<Record<string, SchemaObject>> = {
  "kubernetes-types#Quantity": {
    anyOf: [{ type: "integer" }, { type: "string", pattern: `^${DECIMAL}(?:[KMGTPE]i|[numkMGTPE]|[eE]${DECIMAL})?$` }],
  },
  "kubernetes-types#Time": TIME,
  "kubernetes-types#MicroTime": TIME,
};

export function overridesOf(options: Options): Options["overrides"] {
  return options.dialect === "kubernetes" ? { ...OVERRIDES, ...options.overrides } : options.overrides;
}

/** The Kubernetes API has no fractions, except in the schemas of CRDs. */
export function hasOnlyIntegers({ options }: Lowering, site: Site | undefined): boolean {
  return (
    options.dialect === "kubernetes" && site !== undefined && /\/kubernetes-types\/(?!apiextensions)/.test(site.file)
  );
}
