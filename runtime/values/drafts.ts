import type { JsonSchema } from "../core/index.js";

/** `unstated` is 2020-12 that also takes the older spellings. `openapi` is 2 and 3.0, and `crd` a CRD's schema. */
export type Draft =
  "draft-04" | "draft-06" | "draft-07" | "draft-2019-09" | "draft-2020-12" | "unstated" | "openapi" | "crd";

export type IdKeyword = "$id" | "id";

/** The `$schema` of a document without its scheme and empty fragment, which are spelt both ways in the wild. */
export function declaredDialect(root: JsonSchema): string | undefined {
  return typeof root === "object" && typeof root.$schema === "string"
    ? root.$schema.replace(/^https?:\/\/|#$/g, "")
    : undefined;
}

/** Tells only the drafts before 2019-09 apart, since later ones agree on references. */
export function draftOf(root: JsonSchema): Draft {
  const uri = declaredDialect(root) ?? "";
  return (/\/(draft-0[467])\//.exec(uri)?.[1] as Draft) ?? (uri.includes("/oas/3.0/") ? "openapi" : "unstated");
}

export function ignoresRefSiblings(draft: Draft): boolean {
  return draft.startsWith("draft-0") || draft === "openapi";
}

export function idKeywordOf(root: JsonSchema): IdKeyword {
  return draftOf(root) === "draft-04" ? "id" : "$id";
}
