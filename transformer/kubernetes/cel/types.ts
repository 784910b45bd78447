import type { SchemaObject } from "../../../runtime/core/index.js";
import { celName, EMBEDDED, itemsOf, mapValuesOf, propertiesOf } from "../../../runtime/dialects/kubernetes/index.js";

export type Kind =
  | "bool"
  | "int"
  | "uint"
  | "double"
  | "string"
  | "bytes"
  | "timestamp"
  | "duration"
  | "null"
  | "list"
  | "map"
  | "object"
  | "optional"
  | "unknown";

/** A type as the server's compiler sees it. `unknown` is `dyn`, and whatever is not modelled here. */
export interface Type {
  readonly kind: Kind;
  /** Of a list, a map or an optional. */
  readonly element?: Type;
  readonly key?: Type;
  /** By the names that rules use. */
  readonly fields?: ReadonlyMap<string, Type>;
  /** The keyword that would bound the value's size, if its schema lacks it. */
  readonly lacks?: "maxItems" | "maxProperties" | "maxLength";
}

export const UNKNOWN: Type = { kind: "unknown" };
export const BOOL: Type = { kind: "bool" };
export const STRING: Type = { kind: "string" };
export const INT: Type = { kind: "int" };

const KIND_OF_FORMAT: ReadonlyMap<unknown, Kind> = new Map([
  ["byte", "bytes"],
  ["duration", "duration"],
  ["date", "timestamp"],
  ["date-time", "timestamp"],
]);

export function kindOfString({ format }: SchemaObject): Kind {
  return KIND_OF_FORMAT.get(format) ?? "string";
}

/** The type of a node's values; `undefined` if rules cannot see them. */
export function typeOfNode(node: SchemaObject, isResource = node[EMBEDDED] === true): Type | undefined {
  if (node["x-kubernetes-int-or-string"]) return UNKNOWN;
  const unless = (keyword: NonNullable<Type["lacks"]>): Type["lacks"] =>
    node[keyword] === undefined && !node.enum ? keyword : undefined;
  const inner = itemsOf(node) ?? mapValuesOf(node);
  const element = inner && typeOfNode(inner);
  switch (node.type) {
    case "boolean":
      return BOOL;
    case "integer":
      return INT;
    case "number":
      return { kind: "double" };
    case "string":
      return { kind: kindOfString(node), lacks: unless("maxLength") };
    case "array":
      return element && { kind: "list", element, lacks: unless("maxItems") };
    case "object":
      if (inner) return element && { kind: "map", key: STRING, element, lacks: unless("maxProperties") };
      return { kind: "object", fields: fieldsOf(node, isResource) };
    default:
      return undefined;
  }
}

function fieldsOf(node: SchemaObject, isResource: boolean): Map<string, Type> {
  const fields = new Map<string, Type>();
  for (const [key, property] of Object.entries(propertiesOf(node))) {
    const [name, type] = [celName(key), typeOfNode(property)];
    if (name && type) fields.set(name, type);
  }
  if (!isResource) return fields;
  const declared = fields.get("metadata")?.fields;
  const names = new Map(["name", "generateName"].map((name) => [name, STRING]));
  const isComplete = declared?.has("name") && declared.has("generateName");
  if (!isComplete) fields.set("metadata", { kind: "object", fields: names });
  return fields.set("apiVersion", STRING).set("kind", STRING);
}

/** Whether the two can be compared with `==`, or stand in one list. Objects at two places are two types. */
export function agree(a: Type, b: Type): boolean {
  if (a.kind === "unknown" || b.kind === "unknown") return true;
  if (a.kind !== b.kind) {
    const other = a.kind === "null" ? b : b.kind === "null" ? a : undefined;
    return other !== undefined && /^(?:object|optional|timestamp|duration)$/.test(other.kind);
  }
  if (a.fields) return a.fields === b.fields;
  return agree(a.key ?? UNKNOWN, b.key ?? UNKNOWN) && agree(a.element ?? UNKNOWN, b.element ?? UNKNOWN);
}

/** The type of a value that may be any of these, which agree. */
export function common(types: readonly Type[]): Type {
  const [first = UNKNOWN] = types;
  if (types.some(({ kind }) => kind !== first.kind)) return UNKNOWN;
  const inside = (part: "element" | "key"): Type | undefined =>
    first[part] && common(types.map((type) => type[part] ?? UNKNOWN));
  return { ...first, element: inside("element"), key: inside("key"), lacks: undefined };
}

export function nameOf({ kind, element }: Type): string {
  return element && element.kind !== "unknown" ? `${kind}(${nameOf(element)})` : kind;
}
