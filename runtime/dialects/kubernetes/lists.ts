import { getOwn, type SchemaObject } from "../../core/index.js";
import { take, widen, type Conversion } from "../toolkit/index.js";
import { itemsOf, nodesOf, propertiesOf } from "./nodes.js";
import { LIST_MAP_KEYS, LIST_TYPE, MAP_TYPE } from "./vocabulary.js";

/** The server refuses `uniqueItems`, but keeps the elements of a set apart. */
export function spellSets(conversion: Conversion): void {
  // Inner lists first, since a set cannot hold a set.
  for (const node of [...nodesOf(conversion.root)].reverse()) {
    const isUnique = take(node, "uniqueItems");
    const items = itemsOf(node);
    if (isUnique && node[LIST_TYPE] === undefined && node.type === "array" && !setFault(items!))
      node[LIST_TYPE] = "set";
    if (node[LIST_TYPE] === "set" && items?.type === "object") items[MAP_TYPE] ??= "atomic";
    if (!isUnique || (node[LIST_TYPE] ?? "atomic") !== "atomic") continue;
    const reason = (items && setFault(items)) ?? "this is not a list of type set";
    widen(conversion, node, `Kubernetes accepts duplicates here, since ${reason}.`);
  }
}

function setFault(items: SchemaObject): string | undefined {
  if (items.nullable) return "the elements of a set may not be null";
  const merging = items[MAP_TYPE] ?? items[LIST_TYPE] ?? "atomic";
  return merging === "atomic" ? undefined : `the elements of a set must be atomic, not "${merging}"`;
}

/** Why the server would refuse the list type of a node. */
export function listFault(node: SchemaObject): string | undefined {
  const keys: string[] = node[LIST_MAP_KEYS] ?? [];
  if (keys.length > 0 && node[LIST_TYPE] !== "map") return `${LIST_MAP_KEYS} needs a map. Add @${LIST_TYPE} map.`;
  if (node[LIST_TYPE] === undefined) return undefined;
  if (node.type !== "array") return `${LIST_TYPE} belongs on an array. Move it, or remove it.`;
  const items = itemsOf(node)!;
  if (node[LIST_TYPE] === "set") return setFault(items) && `This cannot be a set: ${setFault(items)}. Change them.`;
  if (node[LIST_TYPE] !== "map") return undefined;
  if (items.type !== "object" || items.nullable) return "The elements of a list map must be objects. Change them.";
  if (keys.length === 0) return `A list map needs keys. Add @${LIST_MAP_KEYS} ["name"], with a property's name.`;
  for (const [i, key] of keys.entries()) {
    const fault = keys.indexOf(key) < i ? "is listed twice. Remove one" : keyFault(items, key);
    if (fault) return `The list-map key "${key}" ${fault}.`;
  }
  return undefined;
}

function keyFault(items: SchemaObject, key: string): string | undefined {
  const property = getOwn(propertiesOf(items), key);
  if (!property) return `is no property of the elements. Use one of: ${Object.keys(propertiesOf(items)).join(", ")}`;
  if (property.type === "array" || property.type === "object") return "is not a scalar. Use a string or a number";
  if (property.nullable) return "may be null. Remove null from its type";
  const isPresent = items.required?.includes(key) || property.default !== undefined;
  return isPresent ? undefined : "may be absent. Make it required, or give it a @default";
}
