import { cloneJson, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { isLocalRef, resolveLocalRef, visitDocument, walkSubschemas } from "../../runtime/values/index.js";
import { error, JSON_TYPES, tagProblem, TYPE_REFERENCE, type Tag } from "../model/index.js";
import { schemaFault } from "./judge.js";
import { isDescriptive, mergeKeywords } from "./keywords.js";
import { lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { addSlot, refTo } from "./slots.js";
import type { TypePath } from "./type-path.js";

/** In a whole hand-written schema `#` means that schema, so one that uses it becomes a definition of its own. */
export function lowerHandWritten(
  lowering: Lowering,
  written: JsonSchema,
  types: Tag["types"],
  at: TypePath,
): SchemaObject {
  const schema = asObject(cloneJson(written));
  delete schema.$schema;
  const fault = faultOf(schema) ?? danglingRef(schema);
  if (fault) {
    report(
      lowering,
      error("bad-tag-value", `The hand-written schema is not valid JSON Schema 2020-12: ${fault}. Correct it.`),
      at,
    );
    return {};
  }
  const pointers = localRefs(schema).filter(({ $ref }) => $ref === "#" || $ref!.startsWith("#/"));
  if (pointers.length === 0 && schema.$id === undefined) return linkTypes(lowering, schema, types, at);

  const key = JSON.stringify(schema);
  let slot = lowering.slots.get(key);
  if (!slot) {
    slot = addSlot(lowering, key, /^[\w.-]+$/.test(schema.title ?? "") ? schema.title! : "Schema");
    slot.schema = schema;
    slot.isResource = schema.$id !== undefined;
    if (!slot.isResource) for (const holder of pointers) holder.$ref = slot.ref + holder.$ref!.slice(1);
    lowering.handWrittenRefs.push(...pointers.map((holder) => ({ schema: holder, at })));
    linkTypes(lowering, schema, types, at);
  }
  return refTo(lowering, slot, at);
}

/** Checks the keywords that a tag adds to a derived schema. */
export function checkHandWritten(lowering: Lowering, keywords: SchemaObject, tag: Tag, at: TypePath): void {
  const fault = faultOf(keywords);
  const [holder] = fault ? [] : localRefs(keywords);
  if (!fault && !holder) return void linkTypes(lowering, keywords, tag.types, at);
  const message = fault
    ? `@${tag.name} does not give valid JSON Schema 2020-12: ${fault}. Correct it.`
    : `@${tag.name} refers to ${holder!.$ref}, but derived definitions have no fixed names. Name a type, as in { "$ref": "${TYPE_REFERENCE}User" }.`;
  report(lowering, tagProblem("bad-tag-value", message, tag.site), at);
  for (const keyword of Object.keys(keywords)) delete keywords[keyword];
}

/** Puts the schema of each type that is referred to in the place of its reference. */
function linkTypes(lowering: Lowering, root: SchemaObject, types: Tag["types"], at: TypePath): SchemaObject {
  if (!types) return root;
  walkSubschemas(root, {
    leave(schema) {
      const model = typeof schema === "object" ? types.get(schema.$ref ?? "") : undefined;
      if (!model || typeof schema === "boolean") return;
      delete schema.$ref;
      const linked = lower(lowering, model, [], { ...at, isRoot: false });
      lowering.handWrittenRefs.push({ schema: linked, at });
      lowering.dependencies.isFinal = false;
      if (linked.$ref !== undefined || Object.keys(schema).every(isDescriptive)) mergeKeywords(schema, linked);
      else (schema.allOf ??= []).push(linked);
    },
  });
  return root;
}

function faultOf(schema: SchemaObject): string | undefined {
  const isObvious = ([keyword, value]: [string, unknown]): boolean =>
    keyword.startsWith("x-") ||
    (keyword === "type" && typeof value === "string" && JSON_TYPES.includes(value)) ||
    (/^(?:format|description|title)$/.test(keyword) && typeof value === "string");
  return Object.entries(schema).every(isObvious) ? undefined : schemaFault(schema);
}

function danglingRef(schema: SchemaObject): string | undefined {
  const holder = localRefs(schema).find(({ $ref }) => !resolveLocalRef(schema, $ref!));
  return holder && `${holder.$ref} points to nothing in it`;
}

function localRefs(root: SchemaObject): SchemaObject[] {
  const holders: SchemaObject[] = [];
  visitDocument(root, (schema, _, resource) => {
    if (typeof schema === "object" && resource === root && schema.$ref !== undefined && isLocalRef(schema.$ref))
      holders.push(schema);
  });
  return holders;
}

function asObject(schema: JsonSchema): SchemaObject {
  return schema === true ? {} : schema === false ? { not: {} } : schema;
}
