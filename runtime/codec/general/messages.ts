import { typeOf, withArticle, type IssueParams } from "../base/index.js";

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

/** An issue that is still to get its path. */
export interface Blame {
  readonly keyword: string;
  readonly message: string;
  readonly params?: IssueParams;
  readonly key?: string | number;
}

export const NO_ZONE: Blame = {
  keyword: "format",
  message: "has no time zone; add one, such as Z or +01:00",
  params: { format: "date-time", lacksZone: true },
};

/** `name` is a keyword or a mark, and `expected` its value in the schema. */
export function blameFor(name: string, expected: unknown, actual?: unknown): Blame {
  const keyword = name.replace("~", "");
  return { keyword, message: messageFor(keyword, expected, actual), params: paramsFor(keyword, expected) };
}

function paramsFor(keyword: string, expected: unknown): IssueParams {
  if (typeof expected === "number" && keyword !== "const") return { limit: expected };
  if (keyword === "type") return { types: [expected as string].flat() };
  if (keyword === "format" || keyword === "pattern") return { [keyword]: expected };
  if (keyword === "const") return { choices: [expected] };
  return keyword === "enum" || keyword === "contentMediaType" ? { choices: expected as unknown[] } : {};
}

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
  if (keyword === "maxSize") return `must have at most ${expected} byte${expected === 1 ? "" : "s"}`;
  if (keyword === "contentMediaType") return `must be of the type ${(expected as string[]).join(" or ")}`;
  if (keyword === "pattern") return `must match /${expected}/`;
  if (keyword === "format") return `must be a valid ${expected}`;
  return COMPARISONS[keyword] ? `must be ${COMPARISONS[keyword]} ${expected}` : (PHRASES[keyword] ?? "is not allowed");
}
