import { isRecord, type SchemaObject } from "../core/index.js";
import type { Draft } from "./drafts.js";

export function draftOfUri(uri: string): Draft | undefined {
  const match = /json-schema\.org\/(?:(draft-0[467])|draft\/(2019-09|2020-12))\//.exec(uri);
  if (match) return (match[1] ?? `draft-${match[2]}`) as Draft;
  return /json-schema\.org\/schema|spec\.openapis\.org/.test(uri) ? "unstated" : undefined;
}

/** The keywords that a draft lacks. In its schemas they are notes, and must not become constraints. */
const FROM_2020 = ["prefixItems", "$dynamicRef"];
const FROM_2019 = [
  ...FROM_2020,
  "unevaluatedItems",
  "unevaluatedProperties",
  "dependentRequired",
  "dependentSchemas",
  "minContains",
  "maxContains",
  "$recursiveRef",
];
const FROM_07 = [...FROM_2019, "if", "then", "else"];
const LACKS: Partial<Record<Draft, readonly string[]>> = {
  "draft-2019-09": FROM_2020,
  "draft-07": FROM_2019,
  "draft-06": FROM_07,
  "draft-04": [...FROM_07, "contains", "propertyNames"],
};

const NULLABLE = ["nullable", "x-nullable"];
const HAS_NULLABLE: readonly Draft[] = ["openapi", "crd", "unstated"];

export function isNullable(schema: SchemaObject, draft: Draft): boolean {
  return HAS_NULLABLE.includes(draft) && NULLABLE.some((keyword) => schema[keyword] === true);
}

/** One schema's own keywords in their 2020-12 spelling. Its subschemas are left as they are. */
export function upgrade(original: SchemaObject, draft: Draft, drop: (keyword: string) => void): SchemaObject {
  const schema = { ...original };
  const take = (keyword: string): unknown => {
    const value: unknown = schema[keyword];
    if (keyword in schema) delete schema[keyword];
    return value;
  };
  for (const keyword of LACKS[draft] ?? []) if (take(keyword) !== undefined) drop(keyword);

  const additionalItems = take("additionalItems");
  if (Array.isArray(schema.items)) {
    schema.prefixItems = take("items") as SchemaObject[];
    if (additionalItems !== undefined) schema.items = additionalItems as SchemaObject;
  }
  const dependencies = take("dependencies");
  for (const [key, value] of Object.entries(isRecord(dependencies) ? dependencies : {})) {
    const keyword = Array.isArray(value) ? "dependentRequired" : "dependentSchemas";
    schema[keyword] = { ...schema[keyword], [key]: value };
  }
  for (const [bound, exclusive] of [
    ["minimum", "exclusiveMinimum"],
    ["maximum", "exclusiveMaximum"],
  ] as const) {
    if (typeof schema[exclusive] === "boolean" && take(exclusive) && schema[bound] !== undefined)
      schema[exclusive] = take(bound);
  }
  if ("example" in schema)
    schema.examples = [...(Array.isArray(schema.examples) ? schema.examples : []), take("example")];

  if (take("x-kubernetes-int-or-string") === true || (schema.format === "int-or-string" && take("format"))) {
    const isTypePair = ({ anyOf }: SchemaObject): boolean =>
      anyOf?.length === 2 && anyOf.every((branch) => Object.keys(branch).join() === "type");
    if (isTypePair(schema)) take("anyOf");
    schema.allOf &&= schema.allOf.filter((part) => !isTypePair(part as SchemaObject));
    if (schema.allOf?.length === 0) take("allOf");
    schema.type = ["integer", "string"];
  }
  if ((schema.type as string) === "file" && draft === "openapi")
    Object.assign(schema, { type: "string", format: "binary" });
  if (HAS_NULLABLE.includes(draft)) NULLABLE.forEach(take);
  if (isNullable(original, draft)) {
    if (schema.type !== undefined) schema.type = [...new Set([schema.type, "null" as const].flat())];
    // A CRD's `null` is spared the enum; OpenAPI's must be listed in it.
    if (draft === "crd" && schema.enum && !schema.enum.includes(null)) schema.enum = [...schema.enum, null];
    if (schema.type === undefined && (schema.$ref ?? schema.allOf ?? schema.oneOf ?? schema.anyOf)) {
      return { anyOf: [{ ...schema, description: undefined }, { type: "null" }], description: schema.description };
    }
  }
  return schema;
}
