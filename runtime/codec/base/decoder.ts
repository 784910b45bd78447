import { issuesBy, type Explain } from "./explain.js";
import { failureOf, throwIssues, type Issue } from "./issue.js";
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
  /** Takes the place of the function of that name, to add to the issues or to reword them. */
  readonly issuesBy?: typeof issuesBy;
  /** Runs the user's checks on a valid value in memory. */
  readonly verify?: Explain;
  /** Decodes and verifies the valid parts of a refused value. */
  readonly audit?: Explain;
}

export function createDecoder<T, Wire>(reading: Reading): Decoder<T, Wire> {
  const { read, decode: convert, explainInput, issuesBy: find = issuesBy } = reading;

  function decodeOr(refuse: (issues: Issue[]) => unknown, json: unknown): unknown {
    let thrown: unknown;
    try {
      const value = read(json, 0);
      if (value !== undefined) return convert ? convert(value, 0) : value;
    } catch (caught) {
      thrown = caught;
    }
    const issues = find(explainInput, json, reading, thrown);
    return issues.length > 0 ? refuse(issues) : json;
  }

  const decode = (json: unknown) => decodeOr(throwIssues, json) as T;
  function tryDecode(json: unknown): Result<T> {
    let issues: Issue[] | undefined;
    const value = decodeOr((found) => (issues = found), json) as T;
    return issues ? failureOf(issues) : { value };
  }

  function parse(input: unknown): T {
    let json = input;
    try {
      if (typeof input === "string") json = inJson(() => JSON.parse(input.replace(/^\uFEFF/, "")));
    } catch (thrown) {
      throwIssues(find(explainInput, input, reading, thrown));
    }
    return decode(json);
  }

  const standard = { "~standard": { version: 1, vendor: "schemafor", validate: tryDecode } } as const;
  return { decode, tryDecode, parse, standard, ...standard };
}

/** What the build puts in the place of `codecFor` and `decoderFor`, so that a bundle has only what its code calls. */
export function linked(
  options: object | undefined,
  compiled: { readonly version: number; link(support: undefined, options: object): unknown },
): unknown {
  return compiled.link(undefined, options ?? {});
}
