import { getOwn, isRecord, type SchemaObject } from "../core/index.js";
import type { Compiled } from "./compiled.js";
import { learnFormats } from "./formats.js";
import { issuesOf } from "./interpret.js";
import { CodecError, TOO_DEEP, type Issue } from "./issue.js";
import { withoutNulls } from "./model-reply.js";
import { Inconvertible, SUPPORT } from "./support.js";
import { applyVariant } from "./variants.js";

export type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** Standard Schema and Standard JSON Schema, version 1. */
export interface StandardProperties<T> {
  readonly version: 1;
  readonly vendor: string;
  readonly types?: { readonly input: unknown; readonly output: T };
  readonly validate: (value: unknown) => Result<T>;
  /** `input` is what may be read and `output` what is written, for draft-2020-12, draft-07 or openapi-3.0. */
  readonly jsonSchema: Readonly<
    Record<"input" | "output", (options: { readonly target: string }) => Record<string, unknown>>
  >;
}

/** Its functions need no `this`, and never change their input. Those that throw, throw a `CodecError`. */
export interface Codec<T> {
  readonly schema: SchemaObject;
  readonly decode: (json: unknown) => T;
  readonly tryDecode: (json: unknown) => Result<T>;
  readonly parse: (text: string) => T;
  readonly encode: (value: T) => unknown;
  readonly stringify: (value: T) => string;
  /** Whether a value in memory is a `T`, constraints included. */
  readonly is: (value: unknown) => value is T;
  readonly "~standard": StandardProperties<T>;
}

export function createCodec<T>({ base, variants, formats, model, link }: Compiled): Codec<T> {
  learnFormats(formats);
  const { canRead, canWrite, is, decode: read, encode: write } = link(SUPPORT);
  const wrapper = model?.wrapper;
  const schemaOf = (name: string): SchemaObject =>
    applyVariant(base, getOwn(variants, name) ?? `schemafor has no schema for ${name}.`);
  let ownSchema: SchemaObject | undefined;
  let writeSchema: SchemaObject | undefined;

  function tryDecode(json: unknown): Result<T> {
    try {
      if (wrapper !== undefined) json = isRecord(json) ? json[wrapper] : undefined;
      if (model?.nulls) json = withoutNulls(base, base, json);
      if (canRead(json, 0)) return { value: (read ? read(json, 0) : json) as T };
      const issues = issuesOf(base, json);
      return {
        issues: wrapper === undefined ? issues : issues.map((issue) => ({ ...issue, path: [wrapper, ...issue.path] })),
      };
    } catch (thrown) {
      return { issues: [issueOf(thrown, json)] };
    }
  }

  function decode(json: unknown): T {
    const result = tryDecode(json);
    if (result.issues) throw new CodecError(result.issues);
    return result.value;
  }

  function encode(value: T): unknown {
    let issues: Issue[];
    try {
      const json = write ? write(value, 0) : value;
      if (canWrite(json, 0)) return wrapper === undefined ? json : { [wrapper]: json };
      issues = issuesOf((writeSchema ??= schemaOf("serialize draft-2020-12")), json);
    } catch (thrown) {
      issues = [issueOf(thrown, value)];
    }
    throw new CodecError(issues);
  }

  function inJson<Output>(convert: () => Output): Output {
    try {
      return convert();
    } catch (thrown) {
      // The parser's message may quote the text.
      const { message } = thrown as Error;
      const cause =
        thrown instanceof SyntaxError ? `a syntax error${/ at position \d+(?=[^"]*$)/.exec(message) ?? ""}` : message;
      throw new CodecError([{ path: [], message: `is not JSON: ${cause}`, keyword: "syntax" }]);
    }
  }

  // A model must be given its own dialect, whatever an SDK asks for.
  const standard = (contract: string) => (options: { target: string }) =>
    schemaOf(model && contract === "deserialize" ? "own" : `${contract} ${options.target}`);
  return {
    get schema() {
      return (ownSchema ??= schemaOf("own"));
    },
    decode,
    tryDecode,
    encode,
    parse: (text) => decode(inJson(() => JSON.parse(text.replace(/^\uFEFF/, "")))),
    stringify(value) {
      const json = encode(value);
      return inJson(() => JSON.stringify(json));
    },
    is(value): value is T {
      try {
        return is(value, 0);
      } catch (thrown) {
        return !issueOf(thrown, undefined);
      }
    },
    "~standard": {
      version: 1,
      vendor: "schemafor",
      validate: tryDecode,
      jsonSchema: { input: standard("deserialize"), output: standard("serialize") },
    },
  };
}

/** Throws again whatever is not about the value, such as the error of a getter. */
function issueOf(thrown: unknown, root: unknown): Issue {
  if (thrown instanceof RangeError) return { path: [], message: TOO_DEEP, keyword: "depth" };
  if (!(thrown instanceof Inconvertible)) throw thrown;
  // Generated code keeps no path, so the value is looked for.
  const paths = new Map<unknown, Issue["path"]>([[root, []]]);
  for (const [value, path] of paths) {
    if (!value || typeof value !== "object" || paths.has(thrown.value)) continue;
    for (const [key, item] of Object.entries(value))
      if (!paths.has(item)) paths.set(item, [...path, Array.isArray(value) ? +key : key]);
  }
  return { path: paths.get(thrown.value) ?? [], message: thrown.message, keyword: "conversion" };
}
