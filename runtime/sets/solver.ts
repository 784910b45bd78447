import { entryOf, Halt } from "../codec/base/index.js";
import type { Json } from "../core/index.js";
import { firstOf, NONE, unknown, type Answer, type Searcher } from "./answer.js";
import type { Formula } from "./formula.js";
import { kindsIn } from "./kinds.js";
import type { Logic } from "./logic.js";
import { search } from "./search.js";

export const OUT_OF_BUDGET = "the search ran out of its budget of work";

/** In characters of JSON, roughly. */
const MAX_WEIGHT = 5_000_000;

class OutOfBudget extends Error {}

export interface Solver {
  /** A small value in the set. Work is counted in steps and not in time, so every machine gives the same answer. */
  find(goal: Formula, budget: number): Answer;
  /** The steps of all searches so far. */
  readonly spent: number;
}

/**
 * Values are finite, so while a goal is searched, it is taken to be empty wherever it comes up again inside the value:
 * its smallest value cannot contain another. What rests on such a guess is kept apart until the guess is settled.
 */
export function createSolver(logic: Logic): Solver {
  const answers = new Map<Formula, Answer>();
  /** For a goal that is taken to be empty, the number of the earliest search that this rests on. */
  const guesses = new Map<Formula, number>();
  const unsettled: Formula[] = [];
  let [searches, earliest, spent, limit] = [0, Infinity, 0, 0];

  const searcher: Searcher = {
    logic,
    find,
    spend(steps) {
      if ((spent += steps) > limit) throw new OutOfBudget();
    },
  };

  function find(goal: Formula): Answer {
    searcher.spend(1);
    const known = answers.get(goal);
    if (known) return known;
    const guess = guesses.get(goal);
    if (guess !== undefined) return ((earliest = Math.min(earliest, guess)), NONE);

    const [own, outer, mark] = [searches++, earliest, unsettled.push(goal) - 1];
    guesses.set(goal, own);
    earliest = Infinity;
    const answer = bearable(firstOf(kindsIn(goal), (kind) => search(searcher, goal, kind)));
    if (answer.is === "none" && earliest < own) {
      guesses.set(goal, earliest);
      earliest = Math.min(earliest, outer);
      return answer;
    }
    for (const settled of unsettled.splice(mark)) {
      guesses.delete(settled);
      if (answer.is === "none") answers.set(settled, NONE);
    }
    earliest = outer;
    answers.set(goal, answer);
    return answer;
  }

  return {
    get spent() {
      return spent;
    },
    find(goal, budget) {
      limit = spent + budget;
      try {
        return find(goal);
      } catch (thrown) {
        guesses.clear();
        unsettled.length = 0;
        if (thrown instanceof OutOfBudget) return unknown(OUT_OF_BUDGET);
        if (thrown instanceof Halt || (thrown instanceof RangeError && /call stack/i.test(thrown.message)))
          return unknown("the schemas are nested too deeply");
        throw thrown;
      }
    },
  };
}

const weights = new WeakMap<object, number>();

/** Parts are shared, so a value that is cheap to build may be too large to print. */
function weightOf(value: Json): number {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? value.length + 2 : 4;
  return entryOf(weights, value, () => Object.values(value).reduce<number>((sum, part) => sum + weightOf(part), 4));
}

function bearable(answer: Answer): Answer {
  return answer.is === "found" && weightOf(answer.value) > MAX_WEIGHT
    ? unknown("an example would be too large")
    : answer;
}
