import { getOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import type { Conversion } from "./conversion.js";
import { isNever, typesOf } from "./edit.js";

/** Whether their types, or a required tag, prove that no value matches two of the branches. */
export function areDisjoint(conversion: Conversion, branches: readonly JsonSchema[]): boolean {
  const leaves = branches.map((branch) => leavesOf(conversion, branch, (schema) => schema.type !== undefined));
  if (leaves.includes(undefined)) return false;
  const typed = leaves as SchemaObject[][];
  const kinds = typed.map((own) => own.flatMap(typesOf).map((type) => (type === "integer" ? "number" : type)));
  if (shareNothing(kinds)) return true;
  if (!shareNothing(kinds.map((own) => own.filter((kind) => kind !== "object")))) return false;

  const objects = typed.map((own) => own.filter((leaf) => typesOf(leaf).includes("object")));
  return (objects.flat()[0]!.required ?? []).some((key) => {
    const tags = objects.map((own) => own.flatMap((leaf) => tagValues(conversion, leaf, key) ?? [undefined]));
    return !tags.flat().includes(undefined) && shareNothing(tags);
  });
}

function shareNothing(groups: readonly unknown[][]): boolean {
  const all = groups.flatMap((group) => [...new Set(group)]);
  return new Set(all).size === all.length;
}

function tagValues(conversion: Conversion, object: SchemaObject, key: string): unknown[] | undefined {
  if (!object.required?.includes(key)) return undefined;
  const isFinite = (schema: SchemaObject): boolean => "const" in schema || "enum" in schema || schema.type === "null";
  const leaves = leavesOf(conversion, getOwn(object.properties ?? {}, key) ?? true, isFinite);
  const values = leaves?.flatMap((leaf) => ("const" in leaf ? [leaf.const] : (leaf.enum ?? [null])));
  return values?.every((value) => value === null || typeof value !== "object") ? values : undefined;
}

/** Schemas that pass `isLeaf` and between them accept all that `top` does, if references and unions lead to such. */
function leavesOf(
  conversion: Conversion,
  top: JsonSchema,
  isLeaf: (schema: SchemaObject) => boolean,
): SchemaObject[] | undefined {
  const leaves: SchemaObject[] = [];
  const pending = new Set([top]);
  for (const schema of pending) {
    if (isNever(schema)) continue;
    if (typeof schema === "boolean") return undefined;
    if (isLeaf(schema)) {
      leaves.push(schema);
      continue;
    }
    const target = conversion.links.get(schema)?.target;
    const members = target ? [target] : (schema.oneOf ?? schema.anyOf);
    if (!members) return undefined;
    for (const member of members) pending.add(member);
  }
  return leaves;
}
