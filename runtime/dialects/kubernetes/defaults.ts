import { getOwn, isRecord, type SchemaObject } from "../../core/index.js";
import { refuse, take, warn, type Conversion } from "../toolkit/index.js";
import { itemsOf, mapValuesOf, nodesOf, propertiesOf, subschemas } from "./nodes.js";
import { EMBEDDED, PRESERVE } from "./vocabulary.js";

/** The server fills defaults in before it validates, so that of a key would clash with each use of its alias. */
export function dropDefaultsOfAliases(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    const exclusions = subschemas(node.allOf).flatMap(({ not }) => (isRecord(not) ? (not.anyOf ?? [not]) : []));
    for (const { required = [], ...rest } of subschemas(exclusions)) {
      if (required.length !== 2 || Object.keys(rest).length > 0) continue;
      for (const key of required) {
        const property = getOwn(propertiesOf(node), key);
        if (!property || take(property, "default") === undefined) continue;
        const message = `Kubernetes would add this default beside "${required.find((other) => other !== key)}", which excludes it, so it is dropped. Apply it in the controller.`;
        warn(conversion, property, message);
      }
    }
  }
}

export function refusePrunedDefaults(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    const key = prunedKey(node.default, node, false);
    if (key === undefined) continue;
    const message = `Kubernetes would prune "${key}" from this default, as the type does not declare it. Remove the key, or declare it.`;
    refuse(conversion, node, message);
  }
}

function prunedKey(value: unknown, node: SchemaObject | undefined, isInKeptList: boolean): string | undefined {
  if (!node) return undefined;
  const keepsAll: boolean = isInKeptList || node[PRESERVE] === true;
  if (Array.isArray(value)) return value.flatMap((item) => prunedKey(item, itemsOf(node), keepsAll) ?? [])[0];
  if (!isRecord(value)) return undefined;
  return Object.entries(value).flatMap(([key, member]) => {
    if (node[EMBEDDED] && /^(?:apiVersion|kind|metadata)$/.test(key)) return [];
    const child = getOwn(propertiesOf(node), key) ?? mapValuesOf(node);
    return child || keepsAll ? (prunedKey(member, child, false) ?? []) : key;
  })[0];
}
