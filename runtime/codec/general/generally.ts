import type { JsonSchema, SchemaObject } from "../../core/index.js";
import { fail, lacksZone, type Report, type Step } from "../base/index.js";
import { guideOf, messageAt } from "./guide.js";
import { holds, issuesOf } from "./interpret.js";
import type { Coercion } from "./mends.js";
import { NO_ZONE } from "./messages.js";
import { reshaper } from "./reshape.js";
import { sift } from "./sift.js";

/** What generated code does for one schema, done by following that schema. */
export interface General {
  /** Gives the value as it would be read or written, which is still to be checked. */
  shape(value: unknown, depth: number, strips?: boolean, writes?: boolean): unknown;
  /** With `isShaped`, the value is judged as it is. */
  explain(value: unknown, report: Report, isShaped?: boolean): void;
}

/** With `hides`, a member of a union may pass on a key that another skips. */
export function generally(root: SchemaObject, schema: JsonSchema, coercion?: Coercion, hides = false): General {
  const guides = guideOf(root, hides, schema);
  const mend: Step | undefined = coercion && reshaper(root, { coercion }, schema);

  function shape(given: unknown, depth: number, strips?: boolean, writes?: boolean): unknown {
    const value = mend ? mend(given, depth) : given;
    // Hiding must not make a value readable.
    const sifts = strips || writes || (hides && holds(root, schema, value));
    return sifts ? sift(guides, value, { strips, copies: writes }, depth) : value;
  }

  function explain(given: unknown, report: Report, isShaped?: boolean): void {
    const { path, halts, said } = report;
    if (halts) {
      const below = halts.filter((halt) => path.every((key, i) => key === halt.path[i]));
      const read = mend && below.length > 0 ? mend(given, path.length) : given;
      for (const halt of below) halt.message = messageAt(guides, read, halt.path.slice(path.length)) || halt.message;
      return;
    }
    const value = isShaped ? given : shape(given, path.length, report.strips, report.writes);
    for (const issue of issuesOf(root, value, schema, path.length)) {
      const isSaid = issue.path.length === 0 && said?.[1] === path.length;
      const message = isSaid ? undefined : messageAt(guides, value, issue.path);
      const isLocal =
        coercion === "form" && issue.params?.format === "date-time" && lacksZone(partAt(value, issue.path));
      const { keyword, message: own, params } = isLocal ? NO_ZONE : issue;
      fail(message ? { ...report, said: [message, 0] } : report, keyword, own, issue.path, params);
    }
  }
  return { shape, explain };
}

function partAt(value: unknown, path: Report["path"]): unknown {
  return path.reduce((part, key) => (part as Record<string, unknown>)[key], value);
}
