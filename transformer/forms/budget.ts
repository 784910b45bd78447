import { cached } from "../../support/index.js";
import type { Checker } from "../compiler/index.js";
import type { FormChecker } from "./form-checker.js";

// The compiler has already computed every type, so following one again is optional work. This is its only bound.

const STEPS = 3_000_000;
/** Working a form out takes memory too, so it costs more than passing one that is known. */
export const NEW_FORM = 10;
/** Keeps the stack short. */
const DEPTH = 200;

interface Budget {
  steps: number;
  depth: number;
  hasCut: boolean;
}

const budgets = new WeakMap<Checker, Budget>();

function budgetOf(checker: Checker): Budget {
  return budgets.get(checker) ?? renewBudget(checker);
}

/** Also forgets all that was worked out under the old budget. */
export function renewBudget(checker: Checker): Budget {
  const budget = { steps: STEPS, depth: 0, hasCut: false };
  budgets.set(checker, budget);
  return budget;
}

/** Whether some of the work so far may have come out differently under a budget of its own. */
export function isBudgetStrained(checker: Checker): boolean {
  const { steps, hasCut } = budgetOf(checker);
  return hasCut || steps < STEPS / 2;
}

/** False once the budget is used up. */
export function spend(checker: Checker, steps = 1): boolean {
  return (budgetOf(checker).steps -= steps) > 0;
}

/** Does work that may call itself. `undefined` if that has gone too deep, which must not happen often. */
export function deeper<Result>(checker: Checker, work: () => Result): Result | undefined {
  const budget = budgetOf(checker);
  if (budget.depth >= DEPTH) {
    budget.hasCut = true;
    budget.steps -= STEPS / 1000;
    return undefined;
  }
  budget.depth++;
  try {
    return work();
  } finally {
    budget.depth--;
  }
}

/** Caches a result that the budget may have cut short, for as long as that budget lasts. */
export function remembered<Key, Value>(
  compute: (checker: FormChecker, key: Key) => Value,
): (checker: FormChecker, key: Key) => Value {
  const caches = new WeakMap<Budget, Map<Key, Value>>();
  return (checker, key) => {
    const budget = budgetOf(checker);
    let cache = caches.get(budget);
    if (!cache) caches.set(budget, (cache = new Map()));
    return cached(cache, key, () => compute(checker, key));
  };
}
