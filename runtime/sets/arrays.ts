import { canonical, entryOf } from "../codec/base/index.js";
import type { Json } from "../core/index.js";
import { firstOf, found, NONE, unknown, type Answer, type Searcher } from "./answer.js";
import { denied, having, sizeRange, type Formula } from "./formula.js";
import { holds } from "./holds.js";

const MAX_ITEMS = 100_000;

export function rulesAtIndex(rules: readonly Formula[], index: number): Formula[] {
  return having("items", rules).flatMap(({ start, end, of }) => (start <= index && index < end ? [of] : []));
}

/** The index from which the rules treat all items alike. */
export function prefixOf(rules: readonly Formula[]): number {
  const ranges = [...having("items", rules), ...having("contains", rules), ...denied("contains", rules)];
  return Math.max(0, ...ranges.map((rule) => (rule.op === "items" && rule.end < Infinity ? rule.end : rule.start)));
}

function* range(start: number, end: number): Generator<number> {
  for (let index = start; index < end; index++) yield index;
}

/** For each index up to the last that is needed, what is asked of its item besides the rules. */
type Plan = readonly (readonly Formula[] | undefined)[];

/** The shortest array that obeys the rules. */
export function arrayIn({ logic, find, spend }: Searcher, rules: readonly Formula[]): Answer {
  spend(4 * rules.length);
  const [min, max] = sizeRange(rules);
  const [demands, caps] = [having("contains", rules), denied("contains", rules)];
  const isCapped = ({ start, count, of }: (typeof demands)[0]): boolean =>
    count > max || caps.some((cap) => cap.of === of && cap.start <= start && cap.count <= count);
  if (min > max || demands.some(isCapped)) return NONE;
  const prefix = prefixOf(rules);
  function goalAt(plan: Plan, index: number): Formula {
    spend(rules.length);
    return logic.all([...rulesAtIndex(rules, index), ...(plan[index] ?? [])]);
  }
  function asking(plan: Plan, index: number, ...more: Formula[]): Plan {
    const longer = [...plan];
    spend(longer.length);
    longer[index] = [...(plan[index] ?? []), ...more];
    return longer;
  }
  /** Past the prefix, one new index is as good as another. */
  const reach = (plan: Plan, more: number): number => Math.min(max, Math.max(prefix, plan.length) + more);

  /** Gives each item that a `contains` needs an index. */
  function place(plan: Plan, demand: number, placed: number, from: number): Answer {
    const rule = demands[demand];
    if (!rule) return denied("unique", rules).length > 0 ? withTwins(plan) : build(plan);
    if (placed === rule.count) return place(plan, demand + 1, 0, 0);
    return firstOf(range(Math.max(from, rule.start), reach(plan, 1)), (index) => {
      const next = asking(plan, index, rule.of);
      return find(goalAt(next, index)).is === "none" ? NONE : place(next, demand, placed + 1, index + 1);
    });
  }

  /** Two items with the same goal get the same value. */
  function withTwins(plan: Plan): Answer {
    return firstOf(range(1, reach(plan, 2)), (second) =>
      firstOf(range(0, second), (first) => {
        const both = [first, second].flatMap((index) => [...rulesAtIndex(rules, index), ...(plan[index] ?? [])]);
        return build(asking(asking(plan, first, ...both), second, ...both));
      }),
    );
  }

  function build(plan: Plan): Answer {
    const length = Math.max(min, plan.length);
    for (const index of range(0, Math.min(length, reach(plan, 1))))
      if (find(goalAt(plan, index)).is === "none") return NONE;
    if (length > MAX_ITEMS) return unknown(`an example would need ${length} items`);
    const items: Json[] = [];
    const next = having("unique", rules).length > 0 ? distinctValues() : find;
    for (const index of range(0, length)) {
      const goal = goalAt(plan, index);
      const uncounted = logic.all([goal, ...caps.map(({ of }) => logic.not(of))]);
      const answer = next(caps.length > 0 && find(uncounted).is === "found" ? uncounted : goal);
      if (answer.is === "none" && caps.length > 0) return UNCOUNTABLE;
      if (answer.is !== "found") return answer;
      items.push(answer.value);
    }
    return caps.some((cap) => holds(cap, items)) ? UNCOUNTABLE : found(items);
  }

  /** Finds values that differ from all that it has found. */
  function distinctValues(): (goal: Formula) => Answer {
    const taken = new Map<string, Json>();
    const byGoal = new Map<Formula, Json[]>();
    const other = (goal: Formula, values: Json[]): Answer => {
      spend(values.length);
      return find(logic.all([goal, logic.not(logic.values(values))]));
    };
    return (goal) => {
      const alike = entryOf(byGoal, goal, () => []);
      let answer = other(goal, alike);
      if (answer.is === "found" && taken.has(canonical(answer.value))) {
        answer = other(goal, [...taken.values()]);
        // The other items might have been given other values.
        if (answer.is === "none") return unknown("no example was found whose items all differ");
      }
      if (answer.is !== "found") return answer;
      taken.set(canonical(answer.value), answer.value);
      alike.push(answer.value);
      return answer;
    };
  }

  return place([], 0, 0, 0);
}

const UNCOUNTABLE = /* @__PURE__ */ unknown("no example was found with few enough of the items that `contains` counts");
