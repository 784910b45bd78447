import type { JsonSchema } from "../schema-object.js";

export type IdKeyword = "$id" | "id";

/** The `$schema` of a document without its scheme and empty fragment, which are spelt both ways in the wild. */
export function declaredDialect(root: JsonSchema): string | undefined {
  return typeof root === "object" && typeof root.$schema === "string"
    ? root.$schema.replace(/^https?:\/\/|#$/g, "")
    : undefined;
}

export function ignoresRefSiblings(root: JsonSchema): boolean {
  return /\/draft-0[467]\/|\/oas\/3\.0\//.test(declaredDialect(root) ?? "");
}

export function idKeywordOf(root: JsonSchema): IdKeyword {
  return declaredDialect(root)?.includes("/draft-04/") ? "id" : "$id";
}
