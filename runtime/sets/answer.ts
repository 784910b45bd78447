import type { Json } from "../core/index.js";
import type { Formula } from "./formula.js";
import type { Logic } from "./logic.js";

export type Answer<Value = Json> =
  | { readonly is: "found"; readonly value: Value }
  /** Proved: there is no such value. */
  | { readonly is: "none" }
  | { readonly is: "unknown"; readonly why: string };

export const NONE: Answer<never> = { is: "none" };
export const found = <Value>(value: Value): Answer<Value> => ({ is: "found", value });
export const unknown = (why: string): Answer<never> => ({ is: "unknown", why });

/** The first value that any of the tries gives. There is none only if each has none. */
export function firstOf<Try, Value>(tries: Iterable<Try>, attempt: (one: Try) => Answer<Value>): Answer<Value> {
  let result: Answer<Value> = NONE;
  for (const one of tries) {
    const answer = attempt(one);
    if (answer.is === "found") return answer;
    if (result.is === "none") result = answer;
  }
  return result;
}

/** What the search for a value of one kind may use. */
export interface Searcher {
  readonly logic: Logic;
  /** Only for a part of the value, such as an item or a key. */
  find(goal: Formula): Answer;
  /** Counts work, and throws past the budget. */
  spend(steps: number): void;
}
