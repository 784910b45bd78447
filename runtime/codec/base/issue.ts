export interface Issue {
  /** The keys and indexes that lead to the value, as they are on the wire. */
  readonly path: (string | number)[];
  /** What is wrong, to follow the path in a sentence: "must be a string, not a number". */
  readonly message: string;
  /** The schema keyword that failed; or `syntax`, `depth`, `conversion`, `check` or `maxSize`. */
  readonly keyword: string;
}

/** What an issue's message is made from. */
export interface IssueParams {
  /** Of a keyword such as `minimum`, `maxLength`, `multipleOf` or `maxSize`. */
  readonly limit?: number;
  /** The values of an `enum` or a `const`, or the media types of a file. */
  readonly choices?: readonly unknown[];
  /** The names of the types that would do, such as `string` and `null`. */
  readonly types?: readonly string[];
  readonly format?: string;
  readonly pattern?: string;
  /** The declared key that an unknown one may be a misspelling of. */
  readonly suggestion?: string;
  /** Set for a form's date and time that has no time zone. */
  readonly lacksZone?: boolean;
}

/** An issue on its way to the caller, who gets it without `params`. */
export interface Finding extends Issue {
  readonly params?: IssueParams;
}

export interface Failure {
  readonly issues: readonly Issue[];
  /** Set if the list was cut. */
  readonly hasMore?: true;
}

/** A key that every copy of this package agrees on. A program may load both the ES and the CommonJS one. */
const BRAND = "~schemafor.error";

/** What every codec throws, with all that was wrong. */
export class CodecError extends Error {
  declare readonly issues: readonly Issue[];
  /** Set if the list was cut. */
  declare readonly hasMore?: true;

  constructor(issues: readonly Issue[], hasMore?: true) {
    const lines = issues.map(({ path, message }) => `${path.join(".") || "The value"} ${message}`);
    super(lines.join("\n") + (hasMore ? "\nMore issues are not listed." : ""));
    this.name = "CodecError";
    this.issues = issues;
    if (hasMore) this.hasMore = true;
  }

  [BRAND](): void {}

  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === CodecError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** How deep a value may nest inside a recursive type. */
export const MAX_DEPTH = 500;

/** One more is looked for, to know whether the list is whole. */
export const MAX_ISSUES = 100;

export function failureOf(issues: readonly Issue[]): Failure {
  return issues.length > MAX_ISSUES ? { issues: issues.slice(0, MAX_ISSUES), hasMore: true } : { issues };
}

export function throwIssues(found: readonly Issue[]): never {
  const { issues, hasMore } = failureOf(found);
  throw new CodecError(issues, hasMore);
}

export const TOO_DEEP = `must not be cyclic or nested more than ${MAX_DEPTH} deep`;

/** Thrown for a value that ends the work, and caught where the codec was called. The path grows on the way there. */
export class Halt extends Error {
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
  throw new Halt(TOO_DEEP, "depth");
}

/** For a value that is valid by its schema or type, and still has no counterpart on the other side. */
export function inconvertible(value: unknown, message: string): never {
  throw new Halt(message, "conversion", value);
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

export function withArticle(type: string): string {
  return /^(?:null|undefined|NaN|-?Inf)/.test(type) ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`;
}
