import type { SchemaObject } from "../../core/index.js";
import { areDisjoint, demand, edgesBy, take, widen, type Conversion } from "../toolkit/index.js";

/**
 * A subschema that accepts more makes a `not`, `if` or `oneOf` around it accept less, so those give way too.
 * For every dialect that widens: after its last widening, by when `maxContains` and `unevaluated…` must be gone.
 */
export function keepWideningsWide(conversion: Conversion): void {
  if (conversion.widened.size === 0) return;
  const incoming = edgesBy(conversion, "to");
  const wider = new Set(conversion.widened);
  const choices = new Set<SchemaObject>();
  for (const schema of wider) {
    for (const { from, keyword } of incoming.get(schema) ?? []) {
      wider.add(from);
      if (keyword === "oneOf") choices.add(from);
      if (keyword !== "not" && keyword !== "if") continue;
      for (const dropped of keyword === "if" ? ["if", "then", "else"] : ["not"]) take(from, dropped);
      widen(conversion, from, `The "${keyword}" is dropped: with its subschema widened, it would reject valid values.`);
    }
  }
  for (const schema of choices) {
    if (areDisjoint(conversion, schema.oneOf!)) continue;
    demand(schema, { anyOf: take(schema, "oneOf") });
    widen(conversion, schema, "The oneOf becomes anyOf: with a branch widened, a valid value could match two.");
  }
}
