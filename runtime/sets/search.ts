import type { Json } from "../core/index.js";
import { firstOf, found, NONE, type Answer, type Searcher } from "./answer.js";
import { arrayIn } from "./arrays.js";
import { leavesOf } from "./cases.js";
import { having, kindOf, type Formula, type Kind, type Scalar } from "./formula.js";
import { holds } from "./holds.js";
import { admits } from "./kinds.js";
import { isChoice, opposite, optionsOf } from "./negation.js";
import { numberIn } from "./numbers.js";
import { objectIn } from "./objects.js";
import { textIn } from "./texts.js";
import { doubtAbout, hasLooseFormat } from "./unsettled.js";

const FINITE: Partial<Record<Kind, readonly Scalar[]>> = { null: [null], boolean: [false, true] };

/**
 * Looks for a value of one kind. It builds the smallest value that obeys the plain rules, and takes apart only a choice
 * that this value fails. So of a union's hundred members, just those that could accept the value cost any work.
 */
export function search(searcher: Searcher, goal: Formula, kind: Kind): Answer {
  const { logic, spend } = searcher;
  const assumed = new Set<Formula>();
  const trail: Formula[] = [];
  const rules: Formula[] = [];
  const choices: Formula[] = [];
  const decided = new Set<Formula>();

  /** Breadth first, so that a plain contradiction is met before anything deep is made. */
  function assume(first: Formula): boolean {
    const queue = [first];
    for (const formula of queue) {
      if (assumed.has(formula)) continue;
      spend(1);
      if (assumed.has(formula.negation!)) return false;
      assumed.add(formula);
      trail.push(formula);
      if (formula.op === "all") for (const part of formula.parts) queue.push(part);
      else if (formula.op === "later") queue.push(formula.get());
      else if (!admits(formula, kind)) return false;
      else if (isChoice(formula)) choices.push(formula);
      else if (formula.op === "not") {
        const inner = opposite(logic, formula.of);
        if (inner) queue.push(inner);
        else if (formula.of.op !== "kind") rules.push(formula);
      } else if (formula.op === "values" || ("on" in formula && formula.on === kind)) rules.push(formula);
    }
    return true;
  }

  /** Solves with one more formula, and then forgets it. */
  function supposing(formula: Formula, from: number): Answer {
    const marks = [trail.length, rules.length, choices.length] as const;
    const answer = assume(formula) ? solve(from) : NONE;
    for (const undone of trail.splice(marks[0])) assumed.delete(undone);
    [rules.length, choices.length] = [marks[1], marks[2]];
    return answer;
  }

  function split(choice: Formula, from: number): Answer {
    const options = optionsOf(logic, choice);
    spend(options.length);
    decided.add(choice);
    const answer = firstOf(options, (option) => (admits(option, kind) ? supposing(option, from) : NONE));
    decided.delete(choice);
    return answer;
  }

  /** Only the choices from that index on count. */
  function solve(from: number): Answer {
    const open = choices.slice(from).filter((choice) => !decided.has(choice));
    spend(open.length + rules.length);
    const loose = kind === "string" && open.find(hasLooseFormat);
    if (loose) return split(loose, from);
    const listed = FINITE[kind] ?? rules.find((rule) => rule.op === "values")?.values;
    if (listed) return firstListed(listed, [...rules, ...open]);
    const urgent = open.find(({ isUrgent }) => isUrgent);
    if (urgent) return split(urgent, from);

    const answer = smallest();
    if (answer.is === "none") return answer;
    const failed = answer.is === "found" ? open.filter((choice) => !holds(choice, answer.value)) : open;
    if (failed.length === 0) return answer;
    if (failed.length === 1) return split(failed[0]!, from);
    // Most often one choice alone leaves no value. Taken together, their options would multiply.
    failed.sort((left, right) => optionsOf(logic, left).length - optionsOf(logic, right).length);
    if (failed.some((choice) => split(choice, choices.length).is === "none")) return NONE;
    const union = failed.find(({ op }) => op === "any");
    return union || answer.is === "found" ? split(union ?? failed[0]!, from) : answer;
  }

  function firstListed(values: Iterable<Scalar>, formulas: readonly Formula[]): Answer {
    return firstOf(values, (value) => {
      spend(1);
      if (kindOf(value) !== kind) return NONE;
      if (formulas.every((formula) => holds(formula, value))) return found(value);
      return (typeof value === "string" && doubtAbout(value, formulas)) || NONE;
    });
  }

  function smallest(): Answer {
    if (kind === "object") return objectIn(searcher, rules);
    if (kind === "array") return arrayIn(searcher, rules);
    return kind === "string" ? textIn(searcher, rules) : numberIn(rules);
  }

  const answer = supposing(goal, 0);
  if (answer.is !== "unknown") return answer;
  // Where a pattern is too hard, the schema's author may have written a value down.
  const given = having("note", leavesOf(goal, true)).flatMap(({ keyword, value }) =>
    keyword === "examples" ? (value as Json[]) : keyword === "default" ? [value] : [],
  );
  const example = given.find((value) => holds(goal, value));
  return example === undefined ? answer : found(example);
}
