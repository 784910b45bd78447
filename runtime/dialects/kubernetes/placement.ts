import { getOwn, type SchemaObject } from "../../core/index.js";
import { refuse, type Conversion } from "../toolkit/index.js";
import { listFault } from "./lists.js";
import { placementFault } from "./rules.js";
import { childrenOf, nodesOf, propertiesOf } from "./nodes.js";
import { EMBEDDED, INT_OR_STRING, LIST_TYPE, MAP_TYPE, PRESERVE, RULES, type Rule } from "./vocabulary.js";

/** Refuses the extensions that stand where the server would not take them. */
export function checkExtensionPlaces(conversion: Conversion): void {
  const unpaired = new Set<SchemaObject>();
  for (const node of nodesOf(conversion.root)) {
    if (unpaired.has(node) || (node.type === "array" && node[LIST_TYPE] !== "map")) {
      for (const child of childrenOf(node)) unpaired.add(child);
    }
    const rules: Rule[] = node[RULES] ?? [];
    const ruleFaults = rules.map((rule) => placementFault(rule, node, !unpaired.has(node)));
    for (const fault of [listFault(node), objectFault(node), ...ruleFaults]) if (fault) refuse(conversion, node, fault);
  }
}

function objectFault(node: SchemaObject): string | undefined {
  if (node[INT_OR_STRING] && node[PRESERVE]) return `${INT_OR_STRING} excludes ${PRESERVE}. Remove one.`;
  const misplaced = node.type === "object" ? undefined : [MAP_TYPE, EMBEDDED].find((keyword) => node[keyword]);
  if (misplaced) return `${misplaced} belongs on an object. Move it, or remove it.`;
  if (!node[EMBEDDED]) return undefined;
  if (node.additionalProperties) return "An embedded resource cannot be a map. Declare its properties, or none.";
  for (const [key, type] of Object.entries({ apiVersion: "string", kind: "string", metadata: "object" })) {
    const property = getOwn(propertiesOf(node), key);
    if (property && property.type !== type)
      return `The ${key} of an embedded resource must be of type ${type}. Change it.`;
  }
  return undefined;
}
