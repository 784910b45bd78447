import { isRecord, type JsonSchema, type JsonType, type SchemaObject } from "../core/index.js";
import { draftOf, idKeywordOf, ignoresRefSiblings } from "./drafts.js";
import { assertSchema, isSchema } from "./guards.js";
import { memberOf } from "./pointer.js";
import { isResource, resolveLocalRef, unresolvedRef } from "./refs.js";

/**
 * The declared property names, through `$ref` and `allOf`. For a subschema, pass its document as `root`. Here and in
 * `getProperty`, `isRequired` and `schemaType`, cycles are allowed, and a `$ref` that must be followed throws if it is
 * dangling or not local. Keywords beside a `$ref` count unless `$schema` names a dialect that ignores them (drafts 04
 * to 07, OpenAPI 3.0).
 */
export function listProperties(schema: JsonSchema, root: JsonSchema = schema): string[] {
  const names = conjunctsOf(schema, root, "listProperties").flatMap((conjunct) => {
    const properties = memberOf(conjunct.schema, "properties");
    return isRecord(properties) ? Object.keys(properties) : [];
  });
  return [...new Set(names)];
}

/**
 * The schema of a declared property, through `$ref` and `allOf`; an `allOf` of them if several parts declare it.
 * It is not a copy. For a subschema, pass its document as `root`.
 */
export function getProperty(schema: JsonSchema, name: string, root: JsonSchema = schema): JsonSchema | undefined {
  const declarations = conjunctsOf(schema, root, "getProperty").flatMap((conjunct) => {
    const property = memberOf(memberOf(conjunct.schema, "properties"), name);
    return isSchema(property) ? [followBareRefs({ schema: property, resource: conjunct.resource }, root)] : [];
  });
  const distinct = [...new Set(declarations)];
  return distinct.length > 1 ? { allOf: distinct } : distinct[0];
}

/** Whether a `required` list names the property, through `$ref` and `allOf`. */
export function isRequired(schema: JsonSchema, name: string, root: JsonSchema = schema): boolean {
  return conjunctsOf(schema, root, "isRequired").some((conjunct) => {
    const required = memberOf(conjunct.schema, "required");
    return Array.isArray(required) && required.includes(name);
  });
}

/**
 * What the `type` keywords have in common, through `$ref` and `allOf`: one type, a list of several, `[]` if nothing
 * satisfies them all, or `undefined` if no type is declared. `nullable` adds `null`.
 */
export function schemaType(schema: JsonSchema, root: JsonSchema = schema): JsonType | JsonType[] | undefined {
  let common: JsonType[] | undefined;
  for (const conjunct of conjunctsOf(schema, root, "schemaType")) {
    const types = declaredTypes(conjunct.schema);
    if (types !== undefined) common = intersectTypes(common ?? types, types);
  }
  return common?.length === 1 ? common[0] : common;
}

function declaredTypes(schema: JsonSchema): JsonType[] | undefined {
  if (typeof schema === "boolean") return schema ? undefined : [];
  if (schema.type === undefined) return undefined;
  const types = [schema.type].flat();
  return schema.nullable === true ? [...types, "null"] : types;
}

function intersectTypes(left: JsonType[], right: JsonType[]): JsonType[] {
  const admits = (types: JsonType[], type: JsonType): boolean =>
    types.includes(type) || (type === "integer" && types.includes("number"));
  return [...new Set([...left, ...right])].filter((type) => admits(left, type) && admits(right, type));
}

interface Scoped {
  readonly schema: JsonSchema;
  /** What `#` means in the schema. */
  readonly resource: JsonSchema;
}

/** Every schema that an instance must satisfy, once each. A loop, so that a long chain of refs costs no stack. */
function conjunctsOf(start: JsonSchema, root: JsonSchema, caller: string): Scoped[] {
  assertSchema(start, caller);
  assertSchema(root, caller);
  const idKeyword = idKeywordOf(root);
  const refStandsAlone = ignoresRefSiblings(draftOf(root));
  const conjuncts: Scoped[] = [];
  const seen = new Set<JsonSchema>();
  const pending: Scoped[] = [{ schema: start, resource: root }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { schema } = next;
    if (seen.has(schema)) continue;
    seen.add(schema);
    const resource = isResource(schema, idKeyword) ? schema : next.resource;
    const ref = memberOf(schema, "$ref");
    if (typeof ref !== "string" || !refStandsAlone) {
      conjuncts.push({ schema, resource });
      const allOf = memberOf(schema, "allOf");
      const branches = Array.isArray(allOf) ? allOf.filter(isSchema) : [];
      for (const branch of branches.reverse()) pending.push({ schema: branch, resource });
    }
    if (typeof ref !== "string") continue;
    const target = resolveLocalRef(resource, ref, idKeyword);
    if (target === undefined) {
      throw unresolvedRef(ref, `Pass the document that defines it as the last argument of ${caller}(), or inline it.`);
    }
    pending.push(target);
  }
  return conjuncts;
}

/** A ref with keywords beside it stays as written, as its target alone would say less. */
function followBareRefs(start: Scoped, root: JsonSchema): JsonSchema {
  const idKeyword = idKeywordOf(root);
  const seen = new Set<JsonSchema>();
  let current = start;
  while (isBareRef(current.schema) && !seen.has(current.schema)) {
    seen.add(current.schema);
    current = resolveLocalRef(current.resource, current.schema.$ref, idKeyword) ?? current;
  }
  return current.schema;
}

function isBareRef(schema: JsonSchema): schema is SchemaObject & { $ref: string } {
  return typeof schema === "object" && typeof schema.$ref === "string" && Object.keys(schema).length === 1;
}
