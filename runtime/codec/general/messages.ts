import { typeOf, withArticle } from "../base/index.js";

export const show = (value: unknown): string => JSON.stringify(value);

const COMPARISONS: Readonly<Record<string, string>> = {
  minimum: "at least",
  maximum: "at most",
  exclusiveMinimum: "more than",
  exclusiveMaximum: "less than",
  multipleOf: "a multiple of",
};

const PHRASES: Readonly<Record<string, string>> = {
  required: "is required",
  dependentRequired: "is required",
  uniqueItems: "must not have the same item twice",
  contains: "must have the right number of matching items",
  propertyNames: "is not an allowed key",
  anyOf: "must have one of the allowed forms",
  oneOf: "must have exactly one of the allowed forms",
};

/** `expected` is the keyword's value in the schema. The actual value is never quoted, since it may be a secret. */
export function messageFor(keyword: string, expected: unknown, actual: unknown): string {
  const [, bound, unit] = /^(min|max)([LIP])/.exec(keyword) ?? [];
  if (bound) {
    const noun = unit === "L" ? "character" : unit === "I" ? "item" : "key";
    return `must have at ${bound === "min" ? "least" : "most"} ${expected} ${noun}${expected === 1 ? "" : "s"}`;
  }
  if (keyword === "type")
    return `must be ${[expected as string].flat().map(withArticle).join(" or ")}, not ${withArticle(typeOf(actual))}`;
  // Of these two, a key and its alias fail with the name of the other.
  if ((keyword === "oneOf" || keyword === "not") && typeof expected === "string")
    return `must not be given together with ${show(expected)}`;
  if (keyword === "const") return `must be ${show(expected)}`;
  if (keyword === "enum") return `must be one of ${(expected as unknown[]).map(show).join(", ")}`;
  if (keyword === "pattern") return `must match /${expected}/`;
  if (keyword === "format") return `must be a valid ${expected}`;
  return COMPARISONS[keyword] ? `must be ${COMPARISONS[keyword]} ${expected}` : (PHRASES[keyword] ?? "is not allowed");
}
