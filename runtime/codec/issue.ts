export interface Issue {
  /** The keys and indexes that lead to the value, as they are on the wire. */
  readonly path: (string | number)[];
  /** What is wrong, to follow the path in a sentence: "must be a string, not a number". */
  readonly message: string;
  /** The schema keyword that failed; or `syntax`, `depth` or `conversion`. */
  readonly keyword: string;
}

/** What every codec throws, with all that was wrong. */
export class CodecError extends Error {
  override name = "CodecError";
  declare readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(issues.map(({ path, message }) => `${path.join(".") || "The value"} ${message}`).join("\n"));
    this.issues = issues;
  }
}

/** How deep a value may nest inside a recursive type. */
export const MAX_DEPTH = 500;

export const TOO_DEEP = `must not be cyclic or nested more than ${MAX_DEPTH} deep`;

/** Thrown for a value that ends the work, and caught where the codec was called. The path grows on the way there. */
export class Fault extends Error {
  readonly path: Issue["path"] = [];

  constructor(
    message: string,
    readonly keyword: string,
    readonly value?: unknown,
  ) {
    super(message);
  }
}

export function tooDeep(): never {
  throw new Fault(TOO_DEEP, "depth");
}

/** For a value that is valid by its schema or type, and still has no counterpart on the other side. */
export function inconvertible(value: unknown, message: string): never {
  throw new Fault(message, "conversion", value);
}

/** `instanceof` fails for values from another realm, as under Jest. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A JSON type, or else a name such as `Map` or `NaN`. */
export function typeOf(value: unknown): string {
  if (typeof value === "number" && !Number.isFinite(value)) return `${value}`;
  return typeof value === "object"
    ? classOf(value).replace(/^(?:Null|Array|Object)$/, (name) => name.toLowerCase())
    : typeof value;
}

const show = (value: unknown): string => JSON.stringify(value);
const article = (type: string): string =>
  /^(?:null|undefined|NaN|-?Inf)/.test(type) ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`;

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
    return `must be ${[expected as string].flat().map(article).join(" or ")}, not ${article(typeOf(actual))}`;
  // Of these two, a key and its alias fail with the name of the other.
  if ((keyword === "oneOf" || keyword === "not") && typeof expected === "string")
    return `must not be given together with ${show(expected)}`;
  if (keyword === "const") return `must be ${show(expected)}`;
  if (keyword === "enum") return `must be one of ${(expected as unknown[]).map(show).join(", ")}`;
  if (keyword === "pattern") return `must match /${expected}/`;
  if (keyword === "format") return `must be a valid ${expected}`;
  return COMPARISONS[keyword] ? `must be ${COMPARISONS[keyword]} ${expected}` : (PHRASES[keyword] ?? "is not allowed");
}
