import { codePoints, entryOf, isMultiple, isUnique, matcherOf } from "../codec/base/index.js";
import { formatCheck } from "../codec/general/index.js";
import type { Json } from "../core/index.js";
import { kindOf, type Formula, type Rule, type Scalar } from "./formula.js";

/** The values that a search builds share their parts, and are never changed. */
const verdicts = new WeakMap<object, Map<Formula, boolean>>();

export function holds(formula: Formula, value: Json): boolean {
  if (typeof value !== "object" || value === null || (formula.op !== "all" && formula.op !== "any"))
    return judge(formula, value);
  return entryOf(
    entryOf(verdicts, value, () => new Map<Formula, boolean>()),
    formula,
    () => judge(formula, value),
  );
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
      return kindOf(value) !== formula.on || obeys(formula, value as never);
  }
}

/** The value is of the rule's kind. */
function obeys(rule: Readonly<Rule>, value: string & number & Json[] & Record<string, Json>): boolean {
  const [text, number, items, object] = [value, value, value, value] as [string, number, Json[], Record<string, Json>];
  switch (rule.op) {
    case "size": {
      const size = rule.on === "string" ? codePoints(text) : (rule.on === "array" ? items : Object.keys(object)).length;
      return rule.side === "min" ? size >= rule.limit : size <= rule.limit;
    }
    case "bound":
      return number === rule.limit ? !rule.isExclusive : number > rule.limit === (rule.side === "min");
    case "multiple":
      return isMultiple(number, rule.step);
    case "pattern":
      return matcherOf(rule.pattern)(text);
    case "format":
      return formatCheck(rule.name)(text);
    case "items":
      return items.slice(rule.start, rule.end).every((item) => holds(rule.of, item));
    case "contains":
      return items.slice(rule.start).filter((item) => holds(rule.of, item)).length >= rule.count;
    case "unique":
      return isUnique(items);
    case "required":
      return rule.names.every((name) => Object.hasOwn(object, name));
    case "properties":
      return Object.keys(object).every((key) => !rule.members.has(key) || holds(rule.members.get(key)!, object[key]!));
    case "members":
      return Object.keys(object).every((key) => !holds(rule.keys, key) || holds(rule.of, object[key]!));
  }
}
