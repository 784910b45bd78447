import type { Json, JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { keywordsWhere, walkSubschemas } from "../../runtime/values/index.js";

const SAME_VALUE: ReadonlySet<string> = new Set([...keywordsWhere(({ judges }) => judges === "self"), "$defs"]);

/**
 * The definitions, with `{}` for each that none of the values is deep enough to meet on its way from `starts`.
 * Ajv compiles references by recursion, and a whole vocabulary would overflow its stack.
 */
export function withinReach(
  definitions: Readonly<Record<string, SchemaObject>>,
  starts: readonly SchemaObject[],
  values: readonly Json[],
): Record<string, SchemaObject> {
  const targetOf = (schema: JsonSchema): SchemaObject | undefined =>
    typeof schema === "object" ? definitions[schema.$ref?.split("/")[2] ?? ""] : undefined;
  const reached = new Set<JsonSchema>();
  let level = new Set<JsonSchema>(starts);
  // A hand-written pointer leads to any level of a definition, so where there is one nothing can be left out.
  if (/"\$ref":"#\/[^/"]*\/[^/"]*\//.test(JSON.stringify([definitions, starts]))) return definitions;
  for (let depth = depthOf(values as Json[]); depth > 0; depth--) {
    const below = new Set<JsonSchema>();
    for (const start of level) {
      if (reached.has(start)) continue;
      reached.add(start);
      walkSubschemas(start, {
        skip: (schema, { keyword }) => keyword !== undefined && !SAME_VALUE.has(keyword) && Boolean(below.add(schema)),
        enter(schema) {
          const target = targetOf(schema);
          if (target) level.add(target);
        },
      });
    }
    level = below;
  }
  return Object.fromEntries(Object.entries(definitions).map(([name, one]) => [name, reached.has(one) ? one : {}]));
}

function depthOf(value: Json): number {
  if (typeof value !== "object" || value === null) return 0;
  return 1 + Object.values(value).reduce<number>((deepest, inner) => Math.max(deepest, depthOf(inner)), 0);
}
