// A rule that is unchanged may still judge otherwise, if a default that it reads has changed.

import { isRecord, jsonEqual } from "../../runtime/core/index.js";
import { memberOf } from "../../runtime/values/index.js";

/** The way from a schema to one inside it. `undefined` stands for any item of a list or value of a map. */
export type Route = readonly (string | undefined)[];

export interface ChangedDefault {
  readonly route: Route;
  /** Whether only one side has the field. */
  readonly isAlone: boolean;
}

export function changedDefaults(before: unknown, after: unknown, route: Route = []): ChangedDefault[] {
  const isAlone = !isRecord(before) || !isRecord(after);
  const isChanged = !jsonEqual(memberOf(before, "default") ?? null, memberOf(after, "default") ?? null);
  const own = isChanged ? [{ route, isAlone }] : [];
  if (isAlone) return own;
  const [old, now] = [before.properties, after.properties];
  return [
    ...own,
    ...Object.keys({ ...(old as object), ...(now as object) }).flatMap((name) =>
      changedDefaults(memberOf(old, name), memberOf(now, name), [...route, name]),
    ),
    ...["items", "additionalProperties"].flatMap((key) =>
      changedDefaults(before[key], after[key], [...route, undefined]),
    ),
  ];
}

/** Such as `has(self.a.b)` or `self.a.size(`. */
const SELECTION = /(\bhas\s*\(\s*)?\b(?:self|oldSelf)\b((?:\s*\.\s*\??\s*\w+)*)\s*([()]?)/g;

/** The ways to see a field without naming it. */
const COMPARISON = /[=!]=|\b(?:in|sets|distinct|indexOf|lastIndexOf)\b/;

/** Whether a CEL rule may see the value at the end of a route. */
export function mayRead(rule: string, route: Route): boolean {
  // The server has checked a default against the rules of its own field, but not against an earlier value.
  if (route.length === 0) return /\boldSelf\b/.test(rule);
  const field = route.at(-1) ?? "";
  if (!rule.includes(field) && !rule.includes("__") && !COMPARISON.test(rule)) return false;
  return [...rule.matchAll(SELECTION)].some(([, has, chain, next]) => {
    const names = (chain!.match(/\w+/g) ?? []).slice(0, next === "(" ? -1 : undefined);
    if (has && next === ")" && names.length < route.length) return false;
    // CEL escapes some names with two underscores.
    return names.every((name, i) => route[i] === undefined || route[i] === name || name.includes("__"));
  });
}
