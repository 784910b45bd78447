import { cloneJson, isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";
import { convert } from "../dialects/index.js";
import { walkSubschemas } from "../values/index.js";

/**
 * The 2020-12 form of a plain schema that @fastify/swagger would spoil: one with references into itself, a tuple or a
 * discriminator. One that names other schemas stays with @fastify/swagger, which alone knows them.
 */
export function plainDocumentOf(given: unknown): SchemaObject | undefined {
  if (!isRecord(given) || "content" in given) return undefined;
  let isSpoilt = false;
  let isSelfContained = true;
  walkSubschemas(given, {
    enter(schema) {
      if (typeof schema === "boolean") return;
      isSpoilt ||= !!schema.$ref || Array.isArray(schema.items) || !!schema.discriminator;
      isSelfContained &&= /^#(?:\/|$)/.test(schema.$ref ?? "#") && (schema === given || !schema.$id);
    },
  });
  if (!isSpoilt || !isSelfContained) return undefined;

  const { $schema: _, $id: __, definitions, components, ...document } = cloneJson(given as SchemaObject);
  document.$defs = { ...components?.schemas, ...definitions, ...document.$defs };
  let isWhole = true;
  walkSubschemas(document, {
    enter(schema) {
      upgrade(schema);
      const name = typeof schema === "object" ? /^#\/\$defs\/([^/]+)/.exec(schema.$ref ?? "")?.[1] : undefined;
      // It may mean a component that the document has already.
      isWhole &&= name === undefined || Object.hasOwn(document.$defs!, name);
    },
  });
  return isWhole && isConvertible(document) ? document : undefined;
}

function upgrade(schema: JsonSchema): void {
  if (typeof schema === "boolean") return;
  if (schema.$ref) schema.$ref = schema.$ref.replace(/^#\/(?:definitions|components\/schemas)\//, "#/$defs/");
  if (Array.isArray(schema.items)) {
    schema.prefixItems = schema.items;
    delete schema.items;
    if (schema.additionalItems !== undefined) schema.items = schema.additionalItems;
  }
  if (schema.nullable && schema.type) schema.type = [...new Set([schema.type, "null" as const].flat())];
  for (const [key, needed] of Object.entries(schema.dependencies ?? {})) {
    const keyword = Array.isArray(needed) ? "dependentRequired" : "dependentSchemas";
    Object.assign(schema, { [keyword]: { ...schema[keyword], [key]: needed } });
  }
  for (const keyword of ["additionalItems", "nullable", "dependencies"]) delete schema[keyword];
}

function isConvertible(document: SchemaObject): boolean {
  try {
    return !!convert(document, "openapi-3.1", { onWarning() {} });
  } catch {
    return false;
  }
}
