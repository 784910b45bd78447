import type { BareProblem } from "../../runtime/core/index.js";
import type { Site } from "./site.js";

/** Codes are stable: a number is never reused. Each is explained in docs/errors.md. */
export const CODES = {
  "no-json-form": 1001,
  "unresolved-type": 1002,
  "type-parameter": 1003,
  "endless-type": 1004,
  "too-large": 1005,
  "bad-call": 1006,
  "bad-option": 1007,
  "no-type-information": 1008,
  widened: 1009,
  "stale-build": 1010,
  "bad-tag-value": 2001,
  "misplaced-tag": 2002,
  "misspelt-tag": 2003,
  "bad-default": 2004,
  "key-clash": 2005,
  "not-a-value": 2006,
  "foreign-constraint": 2007,
  "dialect-refused": 3001,
  "dialect-changed": 3002,
  "not-decodable": 4001,
  "fills-default": 4002,
  "not-a-tool": 4101,
  "undescribed-tool": 4102,
  "bad-resource": 5001,
  "not-carried": 6001,
} as const;

export interface Problem extends BareProblem {
  readonly code: keyof typeof CODES;
  /** The declaration or tag at fault. */
  readonly site?: Site;
  /** The path inside the type, such as `User.profile.avatar`. */
  readonly path?: string;
  /** A tag that hides data may be lost. That only widens a schema, but a codec would write the data. */
  readonly mayLeak?: boolean;
}

export function error(code: Problem["code"], message: string, site?: Site): Problem {
  return { severity: "error", code, message, site };
}

export function warning(code: Problem["code"], message: string, site?: Site): Problem {
  return { severity: "warning", code, message, site };
}

export function isError(problem: Pick<BareProblem, "severity">): boolean {
  return problem.severity === "error";
}

/** Thrown for problems that make further work on a schema pointless or endless. */
export class Refusal extends Error {
  readonly problems: readonly Problem[];

  constructor(...problems: Problem[]) {
    super(problems.find(isError)?.message);
    this.problems = problems;
  }
}
