import type { Formula } from "./formula.js";
import type { Logic } from "./logic.js";

/** The values that a formula refuses, with the `not` moved one step inwards. `undefined` where it cannot move. */
export function opposite(logic: Logic, formula: Formula): Formula | undefined {
  const not = (inner: Formula): Formula => logic.not(inner);
  switch (formula.op) {
    case "all":
      return logic.any(formula.parts.map(not));
    case "any":
      return logic.all(formula.parts.map(not));
    case "later":
      return not(formula.get());
    case "note":
      return logic.nothing;
    case "size": {
      const { on, side, limit } = formula;
      const size = side === "min" ? logic.size(on, "max", limit - 1) : logic.size(on, "min", limit + 1);
      return logic.all([logic.kind(on), size]);
    }
    case "bound": {
      const bound = logic.bound(formula.side === "min" ? "max" : "min", formula.limit, !formula.isExclusive);
      return logic.all([logic.kind("number"), bound]);
    }
    case "items":
      return formula.end < Infinity
        ? logic.withItem(formula.start, not(formula.of))
        : logic.all([logic.kind("array"), logic.contains(formula.start, 1, not(formula.of))]);
    case "contains":
      if (formula.count > 1) return undefined;
      return logic.all([logic.kind("array"), logic.items(formula.start, Infinity, not(formula.of))]);
    case "required":
      return logic.any(formula.names.map((name) => logic.without(name)));
    case "properties":
      return logic.any([...formula.members].map(([name, of]) => logic.withMember(name, not(of))));
    default:
      return undefined;
  }
}

/** Whether a value can be in the formula in several ways, among which a search must choose. */
export function isChoice(formula: Formula): boolean {
  if (formula.op !== "not") return formula.op === "any";
  const { op } = formula.of;
  return op === "all" || op === "required" || op === "properties";
}

/** The ways to be in a choice, none of which is a choice itself. */
export function optionsOf(logic: Logic, choice: Formula): readonly Formula[] {
  if (choice.options) return choice.options;
  const inner = choice.op === "not" ? [opposite(logic, choice.of)!] : choice.op === "any" ? choice.parts : [];
  return (choice.options = [...new Set(inner.flatMap((part) => (isChoice(part) ? optionsOf(logic, part) : [part])))]);
}
