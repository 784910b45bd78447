import { holds, literalsOf } from "../runtime/codec/general/index.js";
import { getOwn, type JsonSchema, type JsonType, type SchemaObject } from "../runtime/core/index.js";
import { keywordsWhere, walkSubschemas } from "../runtime/values/index.js";
import { isDescriptive } from "../transformer/lower/index.js";

// Questions that decide whether TypeScript's own unions and intersections mean what a schema does.

export interface Definitions extends SchemaObject {
  readonly $defs: Record<string, JsonSchema>;
  /** The keys that discriminators name. A type may declare one again, with fewer values than its base. */
  readonly tagKeys?: ReadonlySet<string>;
}

export function nameOfRef(ref: string): string {
  return ref.slice("#/$defs/".length);
}

export function constraintsOf(schema: SchemaObject): string[] {
  return Object.keys(schema).filter((keyword) => !isDescriptive(keyword) && !keyword.startsWith("x-"));
}

/** The subschemas that judge the same value as the schema itself. */
export function inPlaceParts(schema: SchemaObject): JsonSchema[] {
  const singles = [schema.not, schema.if, schema.then, schema.else].filter((part) => part !== undefined);
  return [
    ...(schema.allOf ?? []),
    ...(schema.anyOf ?? []),
    ...(schema.oneOf ?? []),
    ...singles,
    ...Object.values<JsonSchema>(schema.dependentSchemas ?? {}),
  ];
}

export function inPlaceRefs(schema: JsonSchema): string[] {
  return typeof schema === "boolean"
    ? []
    : [...(schema.$ref ? [nameOfRef(schema.$ref)] : []), ...inPlaceParts(schema).flatMap(inPlaceRefs)];
}

export function resolved(root: Definitions, schema: JsonSchema): JsonSchema {
  let current = schema;
  while (typeof current === "object" && current.$ref && constraintsOf(current).length === 1)
    current = root.$defs[nameOfRef(current.$ref)]!;
  return current;
}

/** The kinds of value that a schema can accept, if its own keywords limit them. */
export function kindsOf(root: Definitions, written: JsonSchema): JsonType[] | undefined {
  const schema = resolved(root, written);
  if (typeof schema === "boolean") return schema ? undefined : [];
  if (schema.type !== undefined) return [schema.type].flat().map((type) => (type === "integer" ? "number" : type));
  const values = "const" in schema ? [schema.const] : schema.enum;
  if (values)
    return values.map((value) =>
      value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as JsonType),
    );
  const branches = (schema.anyOf ?? schema.oneOf)?.map((branch) => kindsOf(root, branch));
  if (branches && !branches.includes(undefined)) return branches.flat() as JsonType[];
  return [...(schema.allOf ?? []), ...(schema.$ref ? [{ $ref: schema.$ref }] : [])]
    .map((part) => kindsOf(root, part))
    .find(Boolean);
}

/** The values to which a schema, or a part of it, pins a required key. */
function tagValues(root: Definitions, written: JsonSchema): Map<string, unknown[]> {
  const schema = resolved(root, written);
  if (typeof schema === "boolean") return new Map();
  const own = (schema.required ?? []).flatMap((key) => {
    const values = literalsOf(root, getOwn(schema.properties ?? {}, key) ?? true);
    return values ? [[key, values] as const] : [];
  });
  return new Map([...(schema.allOf ?? []).flatMap((part) => [...tagValues(root, part)]), ...own]);
}

/** Whether no value passes two of the branches, so that `oneOf` is a plain union. */
export function areExclusive(root: Definitions, branches: readonly JsonSchema[]): boolean {
  const facts = branches.map((branch) => ({
    kinds: kindsOf(root, branch),
    literals: literalsOf(root, branch),
    tags: tagValues(root, branch),
  }));
  const apart = (a: readonly unknown[] | undefined, b: readonly unknown[] | undefined): boolean =>
    a !== undefined && b !== undefined && !a.some((one) => b.includes(one));
  return facts.every((a, i) =>
    facts.slice(i + 1).every((b) => {
      if (apart(a.kinds, b.kinds) || apart(a.literals, b.literals)) return true;
      const onlyObjects = [a, b].some(({ kinds }) => kinds?.every((kind) => kind === "object"));
      return onlyObjects && [...a.tags].some(([key, values]) => apart(values, b.tags.get(key)));
    }),
  );
}

const MERGEABLE = new Set(["type", "properties", "required", "allOf", "anyOf", "oneOf"]);

/** The properties of a schema that is an open object, or a union or intersection of such, with nothing else to it. */
export function openProperties(root: Definitions, written: JsonSchema): [string, JsonSchema][] | undefined {
  const schema = resolved(root, written);
  if (typeof schema === "boolean" || !constraintsOf(schema).every((keyword) => MERGEABLE.has(keyword)))
    return undefined;
  if (
    (schema.type ?? "object") !== "object" ||
    (schema !== written && kindsOf(root, schema)?.every((kind) => kind === "object") !== true)
  )
    return undefined;
  if (
    (schema.oneOf && !areExclusive(root, schema.oneOf)) ||
    schema.required?.some((key) => !Object.hasOwn(schema.properties ?? {}, key))
  )
    return undefined;
  const parts = inPlaceParts(schema).map((part) => openProperties(root, part));
  if (parts.includes(undefined) || (schema !== written && !schema.properties && parts.length === 0)) return undefined;
  const own = Object.entries(schema.properties ?? {});
  const groups = [
    own,
    ...(schema.allOf ?? []).map((part) => openProperties(root, part)!),
    ...[schema.anyOf, schema.oneOf].map(
      (branches) => branches?.flatMap((branch) => openProperties(root, branch)!) ?? [],
    ),
  ];
  return canMerge(root, groups) ? groups.flat() : undefined;
}

/** TypeScript intersects the types of a shared key. That is exact for plain scalars, but takes an object for a brand. */
function canMerge(root: Definitions, groups: readonly (readonly [string, JsonSchema][])[]): boolean {
  const isScalar = (schema: JsonSchema): boolean =>
    typeof schema === "object" &&
    !("default" in schema) &&
    constraintsOf(schema).every((keyword) => /^(?:type|enum|const)$/.test(keyword)) &&
    kindsOf(root, schema)?.every((kind) => kind === "string") === true;
  const agree = (key: string, a: JsonSchema, b: JsonSchema): boolean =>
    (isScalar(a) && isScalar(b)) ||
    (root.tagKeys?.has(key) === true &&
      (narrowsTag(root, a, b) || narrowsTag(root, b, a) || [a, b].every((one) => isScalar(resolved(root, one)))));
  return groups.every((group, i) => {
    const later = groups.slice(i + 1).flat();
    return group.every(([key, schema]) =>
      later.every(([other, otherSchema]) => other !== key || agree(key, schema, otherSchema)),
    );
  });
}

/** Whether `tag` lists some of the values of `wider`. A default of either would be filled in for both. */
export function narrowsTag(root: Definitions, tag: JsonSchema, wider: JsonSchema): boolean {
  if ([tag, wider].some((one) => typeof one === "object" && "default" in one)) return false;
  const isPlain = wider === true || kindsOf(root, wider)?.every((kind) => kind !== "object" && kind !== "array");
  const isList =
    typeof tag === "object" && constraintsOf(tag).every((keyword) => /^(?:type|enum|const)$/.test(keyword));
  return (isPlain && isList && literalsOf(root, tag)?.every((value) => holds(root, wider, value))) ?? false;
}

export function referencesIn(schema: JsonSchema): string[] {
  const names: string[] = [];
  walkSubschemas(schema, {
    enter: (inner) => void (typeof inner === "object" && inner.$ref && names.push(nameOfRef(inner.$ref))),
  });
  return names;
}

const STRUCTURE: readonly string[] = keywordsWhere(({ judges }) => judges === "members");

export function hasStructure(schema: SchemaObject): boolean {
  return STRUCTURE.some((keyword) => keyword in schema);
}

/** Whether a schema says something of a value's shape, and does not only constrain one that is known. */
export function givesShape(schema: JsonSchema): boolean {
  if (typeof schema === "boolean") return false;
  const parts = [...(schema.allOf ?? []), ...(schema.anyOf ?? []), ...(schema.oneOf ?? [])];
  return schema.$ref !== undefined || hasStructure(schema) || parts.some(givesShape);
}

export const EVERY_KIND: readonly JsonType[] = ["object", "array", "string", "number", "boolean", "null"];

export function looksAtNeighbours(schema: JsonSchema): boolean {
  return typeof schema === "object" && ("unevaluatedProperties" in schema || "unevaluatedItems" in schema);
}
