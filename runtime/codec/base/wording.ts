import { closest } from "../../core/index.js";
import type { Reading } from "./decoder.js";
import { fail, issuesBy, type Report } from "./explain.js";
import type { Issue, IssueParams } from "./issue.js";

// Issues, as the person who sent the value is to see them.

/** Gives an issue's text, or nothing to keep the one that it has. */
export type Messages = (issue: Issue & { readonly params: IssueParams }) => string | undefined;

export function withMessages<Own extends Reading>(parts: Own, messages: Messages | undefined): Own {
  const find = parts.issuesBy ?? issuesBy;
  const worded: typeof issuesBy = (explain, value, manner, thrown) =>
    find(explain, value, { ...manner, wantsParams: true }, thrown).map(({ params = {}, ...issue }) => ({
      ...issue,
      message: messages?.({ ...issue, params }) ?? issue.message,
    }));
  return { ...parts, issuesBy: worded };
}

/** A variable may be a secret. What the user's code throws may quote it, and a key that is not in `names` is part of it. */
export function withoutValues<Own extends Reading>(parts: Own, names: readonly string[]): Own {
  const find = parts.issuesBy ?? issuesBy;
  const quiet: typeof issuesBy = (...given) =>
    find(...given).map((issue) => ({
      ...issue,
      path: issue.path.map((key, i) => (i === 0 || typeof key === "number" || names.includes(key) ? key : "*")),
      message: issue.message.replace(/^(cannot be (?:converted|checked)): .*/s, "$1"),
    }));
  return { ...parts, issuesBy: quiet };
}

/** What to say of a key that a closed object lacks. */
export function unknownKey(key: string, names: readonly string[]): { message: string; params: IssueParams } {
  // Any two short words are close.
  const suggestion = closest(key, names, key.length < 3 ? 0 : key.length < 7 ? 1 : 2);
  return suggestion === undefined
    ? { message: "is not allowed", params: {} }
    : { message: `is not allowed; did you mean ${JSON.stringify(suggestion)}?`, params: { suggestion } };
}

export function refuseKey(report: Report, names: readonly string[]): void {
  const { message, params } = unknownKey(report.path.at(-1) as string, names);
  fail(report, "additionalProperties", message, [], params);
}

/** The messages for each field of a form, under names such as `pets[0].name`. Those for the whole are under `""`. */
export function issuesByField(issues: readonly Issue[] = []): Partial<Record<string, string[]>> {
  // With no prototype, a field may have any name.
  const fields = Object.create(null) as Record<string, string[]>;
  for (const { path, message } of issues) {
    const steps = path.map((key, i) =>
      typeof key === "number" || (i > 0 && /[.[]/.test(key)) ? `[${key}]` : i > 0 ? `.${key}` : key,
    );
    (fields[steps.join("")] ??= []).push(message);
  }
  return fields;
}
