import type { MergeRule } from "../kube/resources/index.js";
import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { LIST_MAP_KEYS, LIST_TYPE, MAP_TYPE } from "../runtime/dialects/kubernetes/index.js";
import { memberOf } from "../runtime/values/index.js";
import { targetOf } from "./builtin.js";
import { printJson } from "./comment.js";

type Definitions = ReadonlyMap<string, JsonSchema>;

/** The declaration of a file's `deepMerge`. Its table has only the types that lead to a list with keys, or the like. */
export function deepMergeDeclaration(definitions: Definitions): string {
  const objects = [...definitions].filter((entry): entry is [string, SchemaObject] =>
    Boolean(memberOf(entry[1], "properties")),
  );
  const ruled = new Set<string>();
  const rulesOf = ({ properties }: SchemaObject): [string, MergeRule][] =>
    Object.entries(properties!).flatMap(([key, schema]) => {
      const rule = ruleOf(schema, definitions, ruled);
      return rule ? [[key, rule]] : [];
    });
  for (let known = -1; known < ruled.size;) {
    known = ruled.size;
    for (const [name, schema] of objects) if (rulesOf(schema).length > 0) ruled.add(name);
  }

  const rows = objects
    .filter(([name]) => ruled.has(name))
    .map(([name, schema]) => `  ${name}: ${printJson(Object.fromEntries(rulesOf(schema)))},\n`);
  return `/** The types that \`deepMerge\` knows, by name. */
export interface MergeTypes {
${objects.map(([name]) => `  ${name}: ${name};\n`).join("")}}

/** Lays objects over a copy of the first, and merges lists by their keys: \`deepMerge("PodSpec", base, overlay)\`. */
export const deepMerge: DeepMerge<MergeTypes> = /* @__PURE__ */ deepMergeBy({
${rows.join("")}});
`;
}

function ruleOf(schema: JsonSchema, definitions: Definitions, ruled: ReadonlySet<string>): MergeRule | undefined {
  if (typeof schema === "boolean") return undefined;
  const ifRuled = (name: string | undefined): string | undefined => (name && ruled.has(name) ? name : undefined);
  if (schema[LIST_TYPE] === "set") return "set";
  if (schema[LIST_TYPE] === "map") {
    const items = targetOf(schema.items);
    const properties = memberOf(definitions.get(items ?? ""), "properties");
    const keys = ((schema[LIST_MAP_KEYS] ?? []) as string[]).map((key) => [
      key,
      memberOf(memberOf(properties, key), "default") ?? null,
    ]);
    return { keys: Object.fromEntries(keys), items: ifRuled(items) };
  }
  if (schema.additionalProperties && schema[MAP_TYPE] === "atomic") return "atomic";
  const values = ifRuled(targetOf(schema.additionalProperties));
  return values ? { values } : ifRuled(targetOf(schema));
}
