// `--builtin`: Kubernetes' own kinds, with what its OpenAPI document leaves out or gets wrong put right.

import { isRecord, type Json, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { LIST_MAP_KEYS, LIST_TYPE, QUANTITY_PATTERN } from "../runtime/dialects/kubernetes/index.js";
import { memberOf, walkSubschemas } from "../runtime/values/index.js";
import { nameOfRef } from "./analysis.js";
import type { Catalog } from "./catalog.js";
import type { Located } from "./documents/index.js";
import { GVK } from "./kubernetes.js";
import { pascalCase } from "./names.js";

/** A cluster's document also has its CRDs and its aggregated APIs. */
export function isBuiltin(key: string): boolean {
  return /^io\.k8s\.(?:api|apimachinery|apiextensions-apiserver|kube-aggregator)\./.test(key);
}

export function isStable(key: string): boolean {
  return !/\.v\d+(?:alpha|beta)\d+\./.test(key);
}

/** Whether a schema is written even if nothing refers to it: a stable kind, or one like `Scale`, but no list. */
export function standsAlone(key: string, { value }: Located): boolean {
  return isStable(key) && !/\.apimachinery\.|List$/.test(key) && memberOf(value, GVK) !== undefined;
}

/** Of namesakes, the one that people mean has the plain name: `Event`, but `EventsV1Event`. */
export function builtinNames(members: ReadonlyMap<string, Located>): Map<string, string> {
  const entries = [...members].map(([key, { value }]) => {
    const [group, version, name] = key.split(".").slice(-3) as [string, string, string];
    const merits = [isStable(key), memberOf(value, GVK) !== undefined, group === "core"];
    const rank = merits.map(Number).join("") + (/\d+/.exec(version)?.[0] ?? "").padStart(3, "0");
    return { key, name, rank, qualified: pascalCase(`${group}.${version}.${name}`) };
  });
  return new Map(
    entries.map((one) => {
      const isFirst = entries.every((other) => other === one || other.name !== one.name || other.rank < one.rank);
      return [one.key, isFirst ? pascalCase(one.name) : one.qualified];
    }),
  );
}

/** The name of the definition that a schema stands for. OpenAPI 3 wraps the reference in `allOf`. */
export function targetOf(schema: JsonSchema | readonly JsonSchema[] | undefined): string | undefined {
  if (!isRecord(schema)) return undefined;
  const { $ref, allOf } = schema as SchemaObject;
  return $ref === undefined ? targetOf(allOf?.[0]) : nameOfRef($ref);
}

/** `/openapi/v2` has no defaults, and a CRD needs those of the keys of its lists. */
const KEY_DEFAULTS: Readonly<Record<string, Json>> = {
  "io.k8s.api.core.v1.ContainerPort.protocol": "TCP",
  "io.k8s.api.core.v1.ServicePort.protocol": "TCP",
  "io.k8s.api.core.v1.LocalObjectReference.name": "",
};

/** Prose, what only `kubectl` reads, and Go's zero values, which `/openapi/v3` gives as defaults. */
const NO_FACTS = [
  "description",
  "default",
  GVK,
  "x-kubernetes-patch-merge-key",
  "x-kubernetes-patch-strategy",
  "x-kubernetes-unions",
];

export function keepFacts({ definitions, components }: Catalog): void {
  for (const [name, definition] of definitions) {
    if (typeof definition === "boolean") continue;
    const key = components.get(name);
    pinKind(definition);
    walkSubschemas(definition, {
      enter(schema) {
        if (typeof schema === "boolean") return;
        for (const keyword of NO_FACTS) delete schema[keyword];
        // The document has it on some bytes and objects, where a CRD may not.
        if (schema.type !== "array") delete schema[LIST_TYPE];
      },
    });
    for (const [property, schema] of Object.entries(definition.properties ?? {})) {
      const value = KEY_DEFAULTS[`${key}.${property}`];
      if (value !== undefined) (schema as SchemaObject).default = value;
    }
    if (key === "io.k8s.apimachinery.pkg.api.resource.Quantity")
      definitions.set(name, { type: ["string", "integer"], pattern: QUANTITY_PATTERN });
    if (key === "io.k8s.apimachinery.pkg.util.intstr.IntOrString")
      definitions.set(name, { type: ["integer", "string"] });
  }
}

function pinKind({ [GVK]: kinds, properties }: SchemaObject): void {
  if (!Array.isArray(kinds) || kinds.length !== 1 || !properties?.apiVersion || !properties.kind) return;
  const { group, version, kind } = kinds[0] as { group: string; version: string; kind: string };
  Object.assign(properties, { apiVersion: { const: group ? `${group}/${version}` : version }, kind: { const: kind } });
}

/** A CRD may key a list only by properties that are always there, so the few other lists are atomic in one. */
export function dropAbsentKeys({ definitions }: Catalog): void {
  for (const definition of definitions.values()) {
    for (const list of Object.values((definition as SchemaObject).properties ?? {}) as SchemaObject[]) {
      const { required = [], properties = {} } = (definitions.get(targetOf(list.items) ?? "") ?? {}) as SchemaObject;
      const isPresent = (key: string): boolean =>
        required.includes(key) || memberOf(properties[key], "default") !== undefined;
      if (((list[LIST_MAP_KEYS] ?? []) as string[]).every(isPresent)) continue;
      delete list[LIST_MAP_KEYS];
      list[LIST_TYPE] = "atomic";
    }
  }
}
