import { entryOf } from "../codec/base/index.js";
import type { Formula, Of } from "./formula.js";

/** One member of each union in a formula. */
export interface Case {
  readonly chosen: readonly Formula[];
  /** What is left: rules, notes, negations, and the unions that were not taken apart. */
  readonly leaves: readonly Formula[];
}

/** Unions side by side multiply, so past this many cases the rest stay whole. */
const MAX_PRODUCT = 64;
const MAX_MEMBERS = 2000;

/** Gives the cases of a formula. With `keepsConditions`, an `if` stays one rule and makes no cases. */
export function casesIn(keepsConditions: boolean): (formula: Formula) => readonly Case[] {
  const known = new Map<Formula, readonly Case[]>();
  const isSplit = (part: Formula): part is Of<"any"> => part.op === "any" && !(keepsConditions && part.condition);
  const casesOf = (formula: Formula): readonly Case[] =>
    entryOf(known, formula, () => {
      const parts = leavesOf(formula, false);
      let cases: readonly Case[] = [{ chosen: [], leaves: parts.filter((part) => !isSplit(part)) }];
      for (const union of parts.filter(isSplit)) {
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
  return casesOf;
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
