// An API server fills in defaults before it validates. So a CRD's schema describes the object after that, and not what
// a client may send.

import { cloneJson, isRecord, type Json, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { compatibility, SchemaError } from "../../runtime/diff/index.js";
import { pathToKey, pathToOthers } from "../../runtime/sets/index.js";
import { memberOf } from "../../runtime/values/index.js";

/** Each of them doubles the schema of a count. */
const MAX_COUNTED_DEFAULTS = 6;

export interface Requests {
  readonly schema: JsonSchema;
  /** The paths at which `schema` does not allow for the defaults. */
  readonly doubts: readonly string[];
}

const fieldsOf = (schema: unknown): [string, unknown][] => {
  const properties = memberOf(schema, "properties");
  return Object.entries(isRecord(properties) ? properties : {});
};
const defaultOf = (schema: unknown): Json | undefined => (memberOf(schema, "default") ?? undefined) as Json | undefined;

function hasDefaultsInside(node: unknown): boolean {
  if (!isRecord(node)) return false;
  const inner = [...fieldsOf(node).map(([, field]) => field), node.items, node.additionalProperties];
  return inner.some((part) => defaultOf(part) !== undefined || hasDefaultsInside(part));
}

/** The values that pass a CRD's schema once they have their defaults. */
export function requestsOf(root: SchemaObject): Requests {
  const doubts: string[] = [];

  /** `node` describes the same place as `schema`, outside any `oneOf` or its like. Only there are defaults. */
  function rewrite(schema: unknown, node: unknown, path: string): void {
    if (!isRecord(schema) || !isRecord(node)) return;
    for (const branch of [schema.allOf, schema.anyOf, schema.oneOf, schema.not].flat()) rewrite(branch, node, path);
    for (const [name, field] of fieldsOf(schema))
      rewrite(field, memberOf(node.properties, name) ?? node.additionalProperties, pathToKey(path, name));
    rewrite(schema.items, node.items, `${path}[]`);
    rewrite(schema.additionalProperties, node.additionalProperties, pathToOthers(path));
    if (schema.enum !== undefined && hasDefaultsInside(node)) doubts.push(path);
    if (schema["x-kubernetes-embedded-resource"] === true) requireTypeMeta(schema);

    const defaulted = fieldsOf(node).filter(([, field]) => defaultOf(field) !== undefined);
    const names = defaulted.map(([name]) => name);
    if (Array.isArray(schema.required)) schema.required = schema.required.filter((name) => !names.includes(name));
    // The server has checked each default against its own field, but not against the branches.
    for (const [name, field] of schema === node ? [] : defaulted) {
      const verdict = verdictOn(defaultOf(field)!, memberOf(schema.properties, name));
      if (verdict === "no") add(schema, { required: [name] });
      if (verdict === "unknown") doubts.push(pathToKey(path, name));
    }
    if (names.length > 0 && !countDefaults(schema, node, names)) doubts.push(path);
  }

  const schema = cloneJson(root);
  rewrite(schema, schema, "");
  return { schema, doubts };
}

function add(schema: SchemaObject, rule: SchemaObject): void {
  schema.allOf = [schema.allOf ?? [], rule].flat();
}

function requireTypeMeta(schema: SchemaObject): void {
  const text: SchemaObject = { type: "string", minLength: 1 };
  const names = ["apiVersion", "kind"];
  add(schema, {
    properties: Object.fromEntries(names.map((name) => [name, text])),
    required: names.filter((name) => defaultOf(memberOf(schema.properties, name)) === undefined),
  });
}

function verdictOn(value: Json, schema: unknown): string {
  if (!isRecord(schema)) return "yes";
  try {
    return compatibility({ const: value }, schema, { dialect: "kubernetes", strict: true }).backward.verdict;
  } catch (thrown) {
    // The comparison of the whole schemas reports that, with its place.
    if (thrown instanceof SchemaError) return "unknown";
    throw thrown;
  }
}

/** A field with a default counts as a key whether or not it is sent. Gives false if there are too many to say so. */
function countDefaults(schema: SchemaObject, node: SchemaObject, names: readonly string[]): boolean {
  const isClosed = !node.additionalProperties && node["x-kubernetes-preserve-unknown-fields"] !== true;
  if (typeof schema.minProperties === "number" && schema.minProperties <= names.length) delete schema.minProperties;
  for (const keyword of ["minProperties", "maxProperties"] as const) {
    const limit = schema[keyword];
    if (typeof limit !== "number" || (keyword === "maxProperties" && isClosed && limit >= fieldsOf(node).length))
      continue;
    if (names.length > MAX_COUNTED_DEFAULTS) return false;
    const counted = ([name, ...rest]: readonly string[], left: number): JsonSchema => {
      if (left < 0) return keyword === "minProperties";
      if (name === undefined) return { [keyword]: left };
      return { if: { required: [name] }, then: counted(rest, left), else: counted(rest, left - 1) };
    };
    delete schema[keyword];
    add(schema, { allOf: [counted(names, limit)] });
  }
  return true;
}
