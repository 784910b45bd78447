// Some formats are known only between two patterns. `holds` goes by the wider one, and no proof may rest on that.

import { entryOf, matcherOf } from "../codec/base/index.js";
import { unknown, type Answer } from "./answer.js";
import { whole } from "./formats.js";
import type { Formula } from "./formula.js";
import { holds } from "./holds.js";
import { KUBERNETES_FORMATS } from "./kubernetes-formats.js";

const mentions = new WeakMap<Formula, boolean>();

/** Whether such a format judges the value itself. */
export function hasLooseFormat(formula: Formula): boolean {
  if (formula.op === "format") return KUBERNETES_FORMATS.has(formula.name);
  if (formula.op === "not") return hasLooseFormat(formula.of);
  return "parts" in formula && entryOf(mentions, formula, () => formula.parts.some(hasLooseFormat));
}

/** For a text that fails the rules: an answer if it may obey them after all, because a format may refuse it. */
export function doubtAbout(text: string, rules: readonly Formula[]): Answer<never> | undefined {
  if (!rules.some(hasLooseFormat)) return undefined;
  const names = rules
    .filter((rule) => !holds(rule, text))
    .map((rule) => {
      const name = rule.op === "not" && rule.of.op === "format" ? rule.of.name : "";
      const bounds = KUBERNETES_FORMATS.get(name);
      return bounds && !matcherOf(whole(bounds.typical))(text) ? name : undefined;
    });
  if (!names.every(Boolean)) return undefined;
  return unknown(`schemafor cannot tell whether ${JSON.stringify(text)} has the format ${names[0]}`);
}
