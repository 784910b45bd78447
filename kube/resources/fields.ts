import { getOwn, isRecord, type SchemaObject } from "../../runtime/core/index.js";

const TEXT: SchemaObject = { type: "string" };
const TIME: SchemaObject = { type: "string", format: "date-time" };
const TEXTS: SchemaObject = { type: "object", additionalProperties: TEXT };
const ANYTHING: SchemaObject = { "x-kubernetes-preserve-unknown-fields": true };

const METADATA: SchemaObject = {
  type: "object",
  properties: {
    name: TEXT,
    generateName: TEXT,
    namespace: TEXT,
    uid: TEXT,
    resourceVersion: TEXT,
    generation: { type: "integer" },
    creationTimestamp: TIME,
    deletionTimestamp: TIME,
    labels: TEXTS,
    annotations: TEXTS,
    finalizers: { type: "array", items: TEXT },
    ownerReferences: { type: "array", items: ANYTHING },
    managedFields: { type: "array", items: ANYTHING },
  },
};

const STEP = /\.((?:[^.[\\]|\\.)+)|\[(["'])(.*?)\2\]|\[(?:\?\(.*?\)|[-\d:,]+|\*)\]/gy;

/** The schema of the field that a JSONPath names; or else, as text, why there is none. */
export function fieldAt(root: SchemaObject, path: string): SchemaObject | string {
  const steps = typeof path === "string" && path.startsWith(".") ? [...path.matchAll(STEP)] : [];
  if (steps.length === 0 || steps.map(([step]) => step).join("") !== path)
    return 'it must be a path such as ".spec.replicas"';

  let schema: SchemaObject = {
    ...root,
    properties: { ...root.properties, apiVersion: TEXT, kind: TEXT, metadata: METADATA },
  };
  let walked = "";
  for (const [step, dotted, , quoted] of steps) {
    const key = dotted?.replace(/\\(.)/g, "$1") ?? quoted;
    if (key === "*") return ANYTHING;
    const next =
      key === undefined ? schema.items : (getOwn(schema.properties ?? {}, key) ?? schema.additionalProperties);
    if (!isRecord(next)) {
      if (schema["x-kubernetes-preserve-unknown-fields"]) return ANYTHING;
      const keys = Object.keys(schema.properties ?? {});
      if (key === undefined) return `${walked} is no array`;
      return `${walked || "the object"} has no "${key}"${keys.length > 0 ? `, only ${keys.slice(0, 20).join(", ")}` : ""}`;
    }
    schema = next;
    walked += step;
  }
  return schema;
}

/** How `kubectl get` shows a field. It prints a list or an object as text. */
export function columnTypeOf({ type, format }: SchemaObject): "integer" | "number" | "string" | "boolean" | "date" {
  if (type === "integer" || type === "number" || type === "boolean") return type;
  return format === "date-time" ? "date" : "string";
}
