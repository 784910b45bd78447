import {
  cloneJson,
  getOwn,
  isRecord,
  setOwn,
  type JsonSchema,
  type Options,
  type SchemaObject,
} from "../../runtime/core/index.js";
import { KEYWORDS, resolveLocalRef } from "../../runtime/values/index.js";
import type { Definition } from "../model/index.js";
import { renameDefinitions } from "./rename.js";

// The options that give a finished schema the shape in which a project has published it.

/** Returns the document itself if no such option is set, and else a copy. `names` has the new names of its definitions. */
export function finished(
  given: SchemaObject,
  origins: ReadonlyMap<string, Definition>,
  options: Options,
): { schema: SchemaObject; names?: ReadonlyMap<string, string> } {
  const { extendRoot, sortKeys } = options;
  const renames = (options.names ?? "plain") !== "plain";
  if (!renames && !extendRoot && !sortKeys) return { schema: given };
  const schema = cloneJson(given);
  const names = renames ? renameDefinitions(schema, origins, options) : undefined;
  for (const [keyword, value] of Object.entries(extendRoot ?? {}))
    for (const holder of holdersOf(schema, keyword)) merge(holder, keyword, value);
  return { schema: sortKeys ? sorted(schema) : schema, names };
}

/** A closed object takes no key that is only declared beside it, so keys go to each object that the root may be. */
function holdersOf(document: SchemaObject, keyword: string): SchemaObject[] {
  const declaresKeys = /^(?:properties|patternProperties|additionalProperties)$/.test(keyword);
  const isOfValue = declaresKeys || KEYWORDS.get(keyword)?.role === "constraint";
  const reached = new Set<JsonSchema | undefined>([document]);
  for (const schema of isOfValue ? reached : []) {
    if (typeof schema !== "object") continue;
    const { $ref, allOf = [], anyOf = [], oneOf = [] } = schema;
    const target = $ref === undefined ? undefined : resolveLocalRef(document, $ref)?.schema;
    // Older drafts ignore what stands beside a `$ref`.
    for (const inner of declaresKeys ? [target, ...allOf, ...anyOf, ...oneOf] : [target]) reached.add(inner);
  }
  const holders = [...reached]
    .filter(isRecord)
    .filter(({ $ref, type }) => (declaresKeys ? [type].flat().includes("object") : $ref === undefined));
  return isOfValue && holders.length > 0 ? holders : [document];
}

function merge(holder: Record<string, unknown>, key: string, value: unknown): void {
  const present = getOwn(holder, key);
  if (isRecord(present) && isRecord(value))
    for (const [inner, part] of Object.entries(value)) merge(present, inner, part);
  else if (Array.isArray(present) && Array.isArray(value) && /^(?:required|allOf)$/.test(key))
    holder[key] = [...new Set([...present, ...cloneJson(value)])];
  else setOwn(holder, key, cloneJson(value));
}

export function sorted<Value>(value: Value): Value {
  if (!isRecord(value)) return Array.isArray(value) ? (value.map(sorted) as Value) : value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sorted(value[key])]),
  ) as Value;
}
