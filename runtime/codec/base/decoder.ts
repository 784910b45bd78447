import { issuesBy, type Explain } from "./explain.js";
import { CodecError, type Issue } from "./issue.js";
import { inJson } from "./text.js";
import type { Decoder, Result } from "./types.js";

export type Step<Output = unknown> = (value: unknown, depth: number) => Output;

/** The generated functions that read. */
export interface Reading {
  /** Checks, strips and coerces. It gives `undefined` for what is not valid. */
  readonly read: Step;
  /** Converts what `read` gave. Absent where the wire form is the type itself. */
  readonly decode?: Step;
  readonly explainInput: Explain;
  readonly strips?: boolean;
}

export function createDecoder<T, Wire>(reading: Reading): Decoder<T, Wire> {
  const { read, decode: convert, explainInput } = reading;

  function decodeOr(refuse: (issues: Issue[]) => unknown, json: unknown): unknown {
    let thrown: unknown;
    try {
      const value = read(json, 0);
      if (value !== undefined) return convert ? convert(value, 0) : value;
    } catch (caught) {
      thrown = caught;
    }
    const issues = issuesBy(explainInput, json, reading, thrown);
    return issues.length > 0 ? refuse(issues) : json;
  }

  const decode = (json: unknown) => decodeOr(throwIssues, json) as T;
  function tryDecode(json: unknown): Result<T> {
    let issues: Issue[] | undefined;
    const value = decodeOr((found) => (issues = found), json) as T;
    return issues ? { issues } : { value };
  }

  const standard = { "~standard": { version: 1, vendor: "schemafor", validate: tryDecode } } as const;
  return {
    decode,
    tryDecode,
    parse: (input) =>
      decode(typeof input === "string" ? inJson(() => JSON.parse(input.replace(/^\uFEFF/, ""))) : input),
    standard,
    ...standard,
  };
}

function throwIssues(issues: Issue[]): never {
  throw new CodecError(issues);
}

/** What the build puts in the place of `codecFor` and `decoderFor`, so that a bundle has only what its code calls. */
export function linked(
  options: { readonly conversions?: unknown } | undefined,
  compiled: { readonly version: number; link(support: undefined, conversions: unknown): unknown },
): unknown {
  return compiled.link(undefined, options?.conversions);
}
