import type { Answer, Formula, Logic, Shape, Solver } from "../sets/index.js";

export interface Context {
  readonly logic: Logic;
  readonly solver: Solver;
  shapeOf(formula: Formula): Shape;
  readonly isStrict: boolean;
}

/** In the solver's steps. */
export const FOR_VERDICT = 5_000_000;
export const FOR_BREAKS = 10_000_000;
export const FOR_CHANGES = 3_000_000;
const FOR_ENTRY = 1_000_000;

export interface Allowance {
  find(goal: Formula): Answer;
  isUsedUp(): boolean;
}

/** The work for one list of places. No single question may use all of it. */
export function allowanceIn({ solver }: Context, steps: number): Allowance {
  const limit = solver.spent + steps;
  return {
    find: (goal) => solver.find(goal, Math.min(FOR_ENTRY, limit - solver.spent)),
    isUsedUp: () => solver.spent >= limit,
  };
}
