import { canonical, codePoints, entryOf, isMultiple, matcherOf } from "../codec/base/index.js";
import { formatCheck } from "../codec/general/index.js";
import type { Json } from "../core/index.js";
import { whole } from "./formats.js";
import { kindOf, type Formula, type Rule, type Scalar } from "./formula.js";
import { KUBERNETES_FORMATS } from "./kubernetes-formats.js";

/** The values that a search builds share their parts, and are never changed. */
const verdicts = new WeakMap<object, Map<Formula, boolean>>();

export function holds(formula: Formula, value: Json): boolean {
  // Unions share their members, so one value meets the same formula many times in a row.
  if (formula.lastValue !== value) {
    formula.lastVerdict = judge(formula, value);
    formula.lastValue = value;
  }
  return formula.lastVerdict!;
}

function holdsForPart(formula: Formula, part: Json): boolean {
  if (typeof part !== "object" || part === null) return holds(formula, part);
  const known = entryOf(verdicts, part, () => new Map<Formula, boolean>());
  return known.get(formula) ?? known.set(formula, holds(formula, part)).get(formula)!;
}

function judge(formula: Formula, value: Json): boolean {
  switch (formula.op) {
    case "all":
      return formula.parts.every((part) => holds(part, value));
    case "any":
      return formula.parts.some((part) => holds(part, value));
    case "not":
      return !holds(formula.of, value);
    case "later":
      return holds(formula.get(), value);
    case "kind":
      return kindOf(value) === formula.kind;
    case "values":
      return formula.values.has(value as Scalar);
    case "note":
      return true;
    default:
      return kindOf(value) !== formula.on || obeys(formula, value);
  }
}

/** The value is of the rule's kind. */
function obeys(rule: Readonly<Rule>, value: Json): boolean {
  const text = value as string;
  const number = value as number;
  const items = value as Json[];
  const object = value as Record<string, Json>;
  switch (rule.op) {
    case "size": {
      const size = rule.on === "string" ? codePoints(text) : (rule.on === "array" ? items : Object.keys(object)).length;
      return rule.side === "min" ? size >= rule.limit : size <= rule.limit;
    }
    case "bound":
      return number === rule.limit ? !rule.isExclusive : number > rule.limit === (rule.side === "min");
    case "instant": {
      const [own, limit] = [text, rule.limit].map((one) => Date.parse(/^\d\d:/.test(one) ? `2020-01-01T${one}` : one));
      return own === limit ? !rule.isExclusive : own! > limit! === (rule.side === "min");
    }
    case "multiple":
      return isMultiple(number, rule.step);
    case "pattern":
      return matcherOf(rule.pattern)(text);
    case "format": {
      const bounds = KUBERNETES_FORMATS.get(rule.name);
      return bounds ? matcherOf(whole(bounds.outer))(text) : formatCheck(rule.name)(text);
    }
    case "items":
      return items.slice(rule.start, rule.end).every((item) => holdsForPart(rule.of, item));
    case "contains":
      return items.slice(rule.start).filter((item) => holdsForPart(rule.of, item)).length >= rule.count;
    case "unique":
      return new Set(items.map((item) => canonical(item))).size === items.length;
    case "required":
      return rule.names.every((name) => Object.hasOwn(object, name));
    case "properties":
      return Object.keys(object).every(
        (key) => !rule.members.has(key) || holdsForPart(rule.members.get(key)!, object[key]!),
      );
    case "members":
      return Object.keys(object).every((key) => !holds(rule.keys, key) || holdsForPart(rule.of, object[key]!));
  }
}
