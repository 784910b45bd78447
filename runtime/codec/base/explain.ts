import { getOwn } from "../../core/index.js";
import { Halt, MAX_DEPTH, MAX_ISSUES, tooDeep, typeOf, withArticle, type Finding, type IssueParams } from "./issue.js";

// A value that was refused is walked a second time, for its issues. Generated code has the checks and their words.

type Key = string | number;

export interface Manner {
  /** Whether unknown keys are dropped before they could be refused. */
  readonly strips?: boolean;
  readonly writes?: boolean;
  readonly wantsParams?: boolean;
}

export interface Report extends Manner {
  readonly issues: Finding[];
  /** The way to the value at hand. */
  readonly path: Key[];
  /** The nearest `@message`, and the length of the path where it stands. */
  said?: readonly [message: string, depth: number];
  /** What ended a conversion, or what the user's checks found. The walk then only looks for the `@message` of each. */
  readonly halts?: readonly Pick<Halt, "path" | "message" | "value">[];
}

export type Explain = (value: unknown, report: Report) => void;

/** Throws again whatever is not about the value, such as the error of a getter. */
export function issuesBy(explain: Explain, value: unknown, manner: Manner, thrown?: unknown): Finding[] {
  const { strips, writes, wantsParams } = manner;
  const issues: Finding[] = [];
  const halts = thrown ? [thrown as Halt] : undefined;
  const report: Report = { issues, path: [], strips, writes, wantsParams, said: undefined, halts };
  try {
    if (!thrown || (thrown as Halt).keyword === "conversion") explain(value, report);
  } catch (later) {
    thrown ||= later;
  }
  if (thrown instanceof Halt) return [{ path: thrown.path, message: thrown.message, keyword: thrown.keyword }];
  if (thrown) throw thrown;
  if (issues.length === 0 && value !== undefined) fail(report, "type", "must be data that stays as it is while read");
  return issues;
}

/** `keys` lead from the value at hand to the one at fault. */
export function fail(
  report: Report,
  keyword: string,
  message: string,
  keys: readonly Key[] = [],
  params?: IssueParams,
): void {
  const { issues, path, said, wantsParams } = report;
  const issue = { path: [...path, ...keys], message: said?.[0] ?? message, keyword };
  if (issues.length <= MAX_ISSUES) issues.push(wantsParams ? { ...issue, params } : issue);
}

export function wrongType(value: unknown, report: Report, wanted: string, params?: IssueParams): void {
  fail(report, "type", `must be ${wanted}, not ${withArticle(typeOf(value))}`, [], params);
}

/** Of several messages at one place, the outermost counts. */
export function saying(message: string, explain: Explain, value: unknown, report: Report): void {
  const { said, path, halts = [] } = report;
  if (said?.[1] !== path.length) report.said = [message, path.length];
  for (const halt of halts) if (path.every((key, i) => key === halt.path[i])) halt.message = report.said![0];
  explain(value, report);
  report.said = said;
}

/** Explains a part of the value. */
export function within(key: Key, explain: Explain | undefined, value: unknown, report: Report): void {
  if (!explain || report.issues.length > MAX_ISSUES) return;
  if (report.path.push(key) > MAX_DEPTH + 1) tooDeep();
  explain(value, report);
  report.path.pop();
}

export function explainItems(list: unknown[], report: Report, rest?: Explain, leading: Explain[] = []): void {
  for (let i = 0; i < list.length; i++) within(i, leading[i] ?? rest, list[i], report);
}

/**
 * Missing keys come first, and then the object's own in their order. `otherFor` gives what explains a key that
 * `fields` lacks, and `messages` has the `@message` of each required key.
 */
export function explainKeys(
  object: Record<string, unknown>,
  report: Report,
  fields: Record<string, Explain>,
  required: readonly string[],
  otherFor?: (key: string) => Explain | undefined,
  messages?: Record<string, string>,
): void {
  const valueAt = (key: string): unknown => (key in Object.prototype ? getOwn(object, key) : object[key]);
  for (const key of required) {
    if (valueAt(key) !== undefined) continue;
    const message = messages && getOwn(messages, key);
    fail(message ? { ...report, said: [message, 0] } : report, "required", "is required", [key]);
  }
  const keys = Object.keys(object);
  // A class has its getters on its prototype.
  if (Object.getPrototypeOf(object) !== Object.prototype)
    keys.push(...Object.keys(fields).filter((key) => !keys.includes(key)));
  for (const key of keys) {
    const item = valueAt(key);
    if (item !== undefined) within(key, getOwn(fields, key) ?? otherFor?.(key), item, report);
  }
}
