import type { Answer, Formula, Logic, Solver } from "../sets/index.js";

export interface Context {
  readonly logic: Logic;
  readonly solver: Solver;
  readonly isStrict: boolean;
}

/** In the solver's steps. */
export const FOR_VERDICT = 5_000_000;
const FOR_LIST = 10_000_000;
const FOR_ENTRY = 1_000_000;

export interface Allowance {
  find(goal: Formula): Answer;
  isUsedUp(): boolean;
}

/** The work for one list of places. No single question may use all of it. */
export function allowanceIn({ solver }: Context): Allowance {
  const limit = solver.spent + FOR_LIST;
  return {
    find: (goal) => solver.find(goal, Math.min(FOR_ENTRY, limit - solver.spent)),
    isUsedUp: () => solver.spent >= limit,
  };
}
