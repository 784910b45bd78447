import { KEYWORDS } from "../../values/index.js";

export const PRESERVE = "x-kubernetes-preserve-unknown-fields";
export const INT_OR_STRING = "x-kubernetes-int-or-string";
export const EMBEDDED = "x-kubernetes-embedded-resource";
export const LIST_TYPE = "x-kubernetes-list-type";
export const LIST_MAP_KEYS = "x-kubernetes-list-map-keys";
export const MAP_TYPE = "x-kubernetes-map-type";
export const RULES = "x-kubernetes-validations";

/** Such as `500m`, `1.5Gi` or `1e3`. */
export const QUANTITY_PATTERN =
  "^[+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)(?:[KMGTPE]i|[numkMGTPE]|[eE][+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+))?$";

/** A CEL rule, as in `x-kubernetes-validations`. */
export interface Rule {
  readonly rule: string;
  readonly message?: string;
  readonly messageExpression?: string;
  readonly reason?: "FieldValueInvalid" | "FieldValueForbidden" | "FieldValueRequired" | "FieldValueDuplicate";
  readonly fieldPath?: string;
  readonly optionalOldSelf?: boolean;
}

/** What a value can be, null aside. */
export type Kind = "string" | "number" | "boolean" | "array" | "object";

/** The standard keywords that the server has fields for. Bounds are written in this order. */
export const SERVER_KEYWORDS = `title description default example externalDocs type format enum pattern minLength
  maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf items minItems maxItems uniqueItems properties
  additionalProperties required minProperties maxProperties allOf anyOf oneOf not`;

/** The server's keywords that bound a value by a number or a pattern. Each lets values of other kinds pass. */
export const BOUNDS: readonly string[] = /* @__PURE__ */ (() =>
  SERVER_KEYWORDS.split(/\s+/).filter((name) =>
    /^(?:number|positive|count|pattern)$/.test(KEYWORDS.get(name)?.value ?? ""),
  ))();

export function boundsOn(kind: Kind): string[] {
  return BOUNDS.filter((name) => KEYWORDS.get(name)!.on === kind);
}

export const KINDS: readonly Kind[] = ["string", "number", "boolean", "array", "object"];

export const ANNOTATIONS: readonly string[] = ["title", "description", "default", "example", "externalDocs"];

export const UNIONS = ["anyOf", "oneOf"] as const;
