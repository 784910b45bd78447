import { cached } from "../../support/index.js";
import { hasDefault, type Lowering } from "../lower/index.js";
import { childrenOf, type ObjectShape, type Plan } from "./plan.js";

function convertsItself(lowering: Lowering, { shape }: Plan, countsDefaults: boolean): boolean {
  if (shape.kind === "list") return shape.isSet;
  if (shape.kind !== "object") return shape.kind === "builtin" || shape.kind === "map" || shape.kind === "own";
  const changes = ({ key, aliases, property }: ObjectShape["fields"][number]): boolean =>
    key !== property.name || aliases.length > 0 || (countsDefaults && hasDefault(lowering, property));
  return shape.flattened.length + shape.skipped.length > 0 || shape.fields.some(changes);
}

/** Marks the plans that convert, are inspected or are checked, and all that lead to them. */
export function spreadConversion(lowering: Lowering, plans: readonly Plan[]): void {
  const parents = new Map<Plan, Plan[]>();
  for (const plan of plans) for (const child of childrenOf(plan)) cached(parents, child, () => []).push(plan);
  const spread = (
    flag: "converts" | "transforms" | "isInspected" | "isChecked",
    startsHere: (plan: Plan) => boolean,
  ): void => {
    const reached = new Set(plans.filter(startsHere));
    for (const plan of reached) {
      plan[flag] = true;
      for (const parent of parents.get(plan) ?? []) reached.add(parent);
    }
  };
  spread("converts", (plan) => convertsItself(lowering, plan, lowering.options.contract !== "serialize"));
  spread("transforms", (plan) => convertsItself(lowering, plan, false));
  spread("isChecked", ({ checks }) => checks.length > 0);
  spread(
    "isInspected",
    ({ converts, shape }) =>
      converts || (shape.kind === "object" && shape.fields.some(({ property }) => property.isExact)),
  );
}
