import type { Codec } from "../codec/base/index.js";
import { variantsOf } from "../codec/general/index.js";
import { getOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { walkSubschemas } from "../values/index.js";
import { branchesOf } from "./branches.js";

// The media types under which a document shows a body.

const isFile = (schema: JsonSchema): boolean => typeof schema === "object" && schema.format === "binary";

export function formTypeOf(document: SchemaObject): string {
  let hasFile = false;
  walkSubschemas(document, { enter: (schema) => void (hasFile ||= isFile(schema)) });
  return hasFile ? "multipart/form-data" : "application/x-www-form-urlencoded";
}

/** OpenAPI's `encoding`, for the fields whose files have known types. */
export function encodingOf(document: SchemaObject): Record<string, { contentType: string }> | undefined {
  const forms = branchesOf(document, [document]).map(({ properties = {} }) => properties);
  const entries = [...new Set(forms.flatMap(Object.keys))].flatMap((key) => {
    const field = branchesOf(
      document,
      forms.flatMap((form) => getOwn(form, key) ?? []),
    );
    const items = field.flatMap(({ prefixItems = [], items: rest = [] }) => [prefixItems, rest].flat());
    const files = [...field, ...branchesOf(document, items)].filter(isFile);
    if (files.length === 0 || files.some((file) => !file.contentMediaType)) return [];
    const types = files.flatMap((file) =>
      String(file.contentMediaType)
        .split(",")
        .map((type) => type.trim()),
    );
    return [[key, { contentType: [...new Set(types)].join(", ") }] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Fastify sends a string as plain text, and all else as JSON, even a `Date`. */
export function responseTypesOf(codec: Codec<unknown>, document: SchemaObject): string[] {
  const [json, text] = ["application/json", "text/plain"];
  const types = variantsOf(document, document).flatMap((variant) => {
    const literals = "const" in variant ? [variant.const] : variant.enum;
    if (literals) return literals.map((one) => (typeof one === "string" && codec.is(one) ? text : json));
    return [variant.type].flat().flatMap((type) => {
      if (type !== "string") return json;
      if (codec.is("a".repeat(variant.minLength ?? 1))) return text;
      // The schema does not tell a string with a format from what is converted to one.
      return variant.format || variant.pattern ? [json, text] : json;
    });
  });
  return types.includes(text) ? [json, text].filter((type) => types.includes(type)) : [json];
}
