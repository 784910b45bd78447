import { getOwn, isRecord } from "../../core/index.js";
import type { Parts } from "./codec.js";
import type { Reading, Step } from "./decoder.js";
import { fail, issuesBy, type Explain, type Manner, type Report } from "./explain.js";
import { Halt, type Finding, type Issue } from "./issue.js";

// The rules that users write as code.

/** `path` leads from the checked value to the part at fault, by the names that the type has. */
export interface Complaint {
  readonly path?: Readonly<Issue["path"]>;
  readonly message: string;
}

export interface Check<T> {
  /** Gets a valid `T`, and returns nothing if it is fine. What it throws becomes an issue. */
  readonly test: (value: T) => void | undefined | null | string | Complaint | readonly Complaint[];
}

/** A rule for every `T` in a codec's type: `codecFor<Trip>({ checks: [check<Stay>(isInOrder)] })`. */
export function check<T>(test: Check<T>["test"]): Check<T> {
  return { test };
}

interface Checking extends Report {
  readonly checks: readonly Check<unknown>[];
}

function complaintsOf({ test }: Check<unknown>, value: unknown): readonly Complaint[] {
  let verdict: ReturnType<typeof test>;
  try {
    verdict = test(value);
  } catch (thrown) {
    return [{ message: `cannot be checked: ${(thrown as Partial<Error> | undefined)?.message ?? thrown}` }];
  }
  const complaints = typeof verdict === "string" ? [{ message: verdict }] : [verdict ?? []].flat();
  if (complaints.every((one) => typeof one?.message === "string")) return complaints;
  throw new TypeError("A check returns nothing, a message, or issues. It cannot return a boolean or a promise.");
}

/** `inner` verifies the value's parts, and `respell` turns the names in a path into keys on the wire. */
export function runChecks(value: unknown, report: Checking, indexes: number[], inner?: Explain, respell?: Step): void {
  const before = report.issues.length;
  inner?.(value, report);
  if (report.issues.length > before) return;
  for (const { path = [], message } of indexes.flatMap((index) => complaintsOf(report.checks[index]!, value))) {
    const keys = [...path];
    respell?.(keys, 0);
    fail(report, "check", message, keys);
  }
}

/** Takes a part with no issue through the steps that the whole did not reach. `descend` does that for its parts. */
export function audit(
  value: unknown,
  report: Report,
  read: Step,
  decode?: Step,
  verify?: Explain,
  descend?: Explain,
): void {
  const { issues, path } = report;
  const depth = path.length;
  if (!issues.some((issue) => path.every((key, i) => key === issue.path[i]))) {
    try {
      const json = read(value, depth);
      const decoded = decode && json !== undefined ? decode(json, depth) : json;
      return void (json !== undefined && verify?.(decoded, report));
    } catch (thrown) {
      if (!(thrown instanceof Halt) || thrown.keyword !== "conversion") throw thrown;
      path.length = depth;
      fail(report, thrown.keyword, thrown.message, thrown.path);
    }
  }
  descend?.(value, report);
}

type Member = readonly [keys: readonly string[], required: readonly string[], descend?: Explain];

/** Goes into the one member of a union that declares all the known keys of an object, or else the one of those that lacks none. */
export function auditMeant(value: unknown, report: Report, ...members: Member[]): void {
  if (!isRecord(value)) return;
  const has = (key: string): boolean => getOwn(value, key) !== undefined;
  const given = members.flatMap(([keys]) => keys.filter(has));
  const covering = members.filter(([keys]) => given.every((key) => keys.includes(key)));
  const meant = covering.length > 1 ? covering.filter(([, required]) => required.every(has)) : covering;
  if (meant.length === 1) meant[0]![2]?.(value, report);
}

class Refused extends Halt {
  constructor(readonly issues: Finding[]) {
    super("", "check");
  }
}

/** Gives each issue the nearest `@message`, which only the walk that explains a value knows. */
function withTaggedMessages(issues: Finding[], explain: Explain, value: unknown, manner: Manner): Finding[] {
  const halts = issues.map((issue) => ({ ...issue }));
  try {
    if (halts.length > 0) explain(value, { issues: [], path: [], strips: manner.strips, writes: manner.writes, halts });
  } catch (thrown) {
    if (!(thrown instanceof Halt)) throw thrown;
  }
  return halts;
}

export function withChecks<Own extends Reading & Partial<Parts>>(
  parts: Own,
  checks: readonly Check<unknown>[] = [],
): Own {
  const { decode, is, verify } = parts;
  function run(walk: Explain | undefined, value: unknown, issues: Finding[], writes?: boolean): Finding[] {
    const report: Checking = { issues, path: [], writes, checks };
    walk?.(value, report);
    return issues;
  }
  function approved(value: unknown, writes?: boolean): unknown {
    const issues = run(verify, value, [], writes);
    if (issues.length > 0) throw new Refused(issues);
    return value;
  }
  const find: typeof issuesBy = (explain, value, manner, thrown) => {
    if (thrown instanceof Refused) return withTaggedMessages(thrown.issues, explain, value, manner);
    const issues = issuesBy(explain, value, manner, thrown);
    if (manner.writes || issues.some(({ keyword }) => keyword === "syntax" || keyword === "depth")) return issues;
    try {
      const audited = run(parts.audit, value, [...issues]).slice(issues.length);
      return [...issues, ...withTaggedMessages(audited, explain, value, manner)];
    } catch (later) {
      if (later instanceof Halt) return issues;
      throw later;
    }
  };
  return {
    ...parts,
    decode: (json) => approved(decode ? decode(json, 0) : json),
    approve: (value) => approved(value, true),
    is: (value) => is!(value, 0) && run(verify, value, []).length === 0,
    issuesBy: find,
  };
}
