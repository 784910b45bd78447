import { cloneJson, getOwn, isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { draftOf, ignoresRefSiblings } from "./drafts.js";
import { ensureObject } from "./ensure-object.js";
import { assertSchema, isSchema } from "./guards.js";
import { holdsInstances, subschemaShape } from "./keywords.js";

/**
 * A copy of `schema` with `patch` merged in deeply. The patch wins a conflict, except that `required` lists are joined.
 * Other arrays, and data such as `default` and `const`, are replaced whole. A boolean in the patch replaces the
 * subschema, and an object laid over `false` still rejects everything. Refs are not followed: the patch lands beside
 * the `$ref`, and both apply. If `$schema` names a dialect that ignores such keywords, the `$ref` moves into an
 * `allOf`.
 */
export function overlay(schema: JsonSchema, patch: SchemaObject): SchemaObject;
export function overlay(schema: JsonSchema, patch: JsonSchema): JsonSchema;
export function overlay(schema: JsonSchema, patch: JsonSchema): JsonSchema {
  assertSchema(schema, "overlay");
  assertSchema(patch, "overlay");
  const refStandsAlone = ignoresRefSiblings(draftOf(schema));

  function mergeSchema(base: unknown, addition: unknown): unknown {
    if (!isSchema(base) || !isRecord(addition)) return cloneJson(addition);
    const merged: SchemaObject = mergeMembers(ensureObject(base), addition, mergeKeyword);
    // Beside a `$ref`, these dialects would ignore what the patch adds.
    if (refStandsAlone && typeof merged.$ref === "string" && Object.keys(merged).length > 1) {
      merged.allOf = [{ $ref: merged.$ref }, ...(merged.allOf ?? [])];
      delete merged.$ref;
    }
    return merged;
  }

  function mergeKeyword(base: unknown, addition: unknown, keyword: string): unknown {
    if (keyword === "required" && Array.isArray(base) && Array.isArray(addition)) {
      return [...new Set([...base, ...addition])];
    }
    switch (subschemaShape(keyword)) {
      case "one":
      case "one-or-list":
        return mergeSchema(base, addition);
      case "map":
        return mergeMap(base, addition);
      case "components":
        return mergeRecords(base, addition, (old, added, key) =>
          (key === "schemas" ? mergeMap : mergePlain)(old, added),
        );
      case "list":
      case undefined:
        return holdsInstances(keyword) ? cloneJson(addition) : mergePlain(base, addition);
    }
  }

  function mergeMap(base: unknown, addition: unknown): unknown {
    return mergeRecords(base, addition, mergeSchema);
  }

  return mergeSchema(cloneJson(schema), patch) as JsonSchema;
}

type MergeMember = (base: unknown, addition: unknown, key: string) => unknown;

function mergePlain(base: unknown, addition: unknown): unknown {
  return mergeRecords(base, addition, mergePlain);
}

function mergeRecords(base: unknown, addition: unknown, merge: MergeMember): unknown {
  return isRecord(base) && isRecord(addition) ? mergeMembers(base, addition, merge) : cloneJson(addition);
}

function mergeMembers(
  target: Record<string, unknown>,
  additions: Record<string, unknown>,
  merge: MergeMember,
): Record<string, unknown> {
  for (const [key, addition] of Object.entries(additions)) {
    if (addition !== undefined) setOwn(target, key, merge(getOwn(target, key), addition, key));
  }
  return target;
}
