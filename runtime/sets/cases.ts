import { entryOf } from "../codec/base/index.js";
import type { Formula } from "./formula.js";

/** One member of each union in a formula. */
export interface Case {
  readonly chosen: readonly Formula[];
  /** What is left: rules, notes, negations, and the unions that were not taken apart. */
  readonly leaves: readonly Formula[];
}

/** Unions side by side multiply, so past this many cases the rest stay whole. */
const MAX_PRODUCT = 64;
const MAX_MEMBERS = 2000;

const known = new WeakMap<Formula, readonly Case[]>();

export function casesOf(formula: Formula): readonly Case[] {
  return entryOf(known, formula, () => {
    const parts = leavesOf(formula, false);
    let cases: readonly Case[] = [{ chosen: [], leaves: parts.filter(({ op }) => op !== "any") }];
    for (const union of parts) {
      if (union.op !== "any") continue;
      const members = union.parts.flatMap((part) =>
        casesOf(part).map(({ chosen, leaves }): Case => ({ chosen: [part, ...chosen], leaves })),
      );
      const fits = members.length * cases.length <= (cases.length === 1 ? MAX_MEMBERS : MAX_PRODUCT);
      cases = cases.flatMap((outer) =>
        (fits ? members : [{ chosen: [], leaves: [union] }]).map((inner) => ({
          chosen: [...outer.chosen, ...inner.chosen],
          leaves: [...outer.leaves, ...inner.leaves],
        })),
      );
    }
    return cases;
  });
}

/** The parts that a formula is made of, down to its negations, and to its unions unless these are entered. */
export function leavesOf(formula: Formula, entersUnions: boolean): Formula[] {
  const seen = new Set<Formula>();
  const leaves: Formula[] = [];
  const stack = [formula];
  for (let part; (part = stack.pop());) {
    if (seen.has(part)) continue;
    seen.add(part);
    if (part.op === "later") stack.push(part.get());
    else if (part.op === "all" || (part.op === "any" && entersUnions)) stack.push(...part.parts.toReversed());
    else leaves.push(part);
  }
  return leaves;
}
