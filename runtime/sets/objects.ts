import { setOwn, type Json } from "../core/index.js";
import { firstOf, found, NONE, unknown, type Answer, type Searcher } from "./answer.js";
import { denied, having, sizeRange, type Formula } from "./formula.js";
import { holds } from "./holds.js";

const MAX_KEYS = 2000;

/** What the rules ask of the value at a key. */
export function rulesAtKey(rules: readonly Formula[], key: string): Formula[] {
  const parts: Formula[] = [];
  for (const rule of rules) {
    if (rule.op === "properties" && rule.members.has(key)) parts.push(rule.members.get(key)!);
    else if (rule.op === "members" && holds(rule.keys, key)) parts.push(rule.of);
  }
  return parts;
}

/** The keys that the rules name. */
export function namesIn(rules: readonly Formula[]): string[] {
  const declared = having("properties", rules).flatMap(({ members }) => [...members.keys()]);
  return [...new Set([...declared, ...having("required", rules).flatMap(({ names }) => names)])];
}

/** The keys that an object is to have, each with what is asked of its value besides the rules. */
type Plan = ReadonlyMap<string, readonly Formula[]>;

/** The smallest object that obeys the rules. */
export function objectIn({ logic, find, spend }: Searcher, rules: readonly Formula[]): Answer {
  const [min, max] = sizeRange(rules);
  if (min > max) return NONE;
  const families = having("members", rules);
  // Each asks for some key whose value is not as it says.
  const breaches = denied("members", rules);
  const valueAt = (key: string, more: readonly Formula[]): Answer =>
    find(logic.all([...rulesAtKey(rules, key), ...more]));

  /** One new key for each way to be in or out of the rules' sets of keys. Keys that are alike in that are as good. */
  function* newKeys(plan: Plan, within: Formula, wanted: Formula): Generator<Answer> {
    const sets = [...new Set([...families, ...breaches].map(({ keys }) => keys))];
    const unnamed = logic.not(logic.values([...namesIn(rules), ...plan.keys()]));
    function* from(index: number, keys: Formula[], values: Formula[]): Generator<Answer> {
      if (find(logic.all(values)).is === "none") return;
      const key = find(logic.all(keys));
      if (key.is === "none") return;
      if (index === sets.length) return yield key;
      const set = sets[index]!;
      const asked = families.flatMap((family) => (family.keys === set ? [family.of] : []));
      yield* from(index + 1, [...keys, logic.not(set)], values);
      yield* from(index + 1, [...keys, set], [...values, ...asked]);
    }
    yield* from(0, [logic.kind("string"), unnamed, within], [wanted]);
  }

  function* keysIn(plan: Plan, within: Formula, wanted: Formula): Generator<Answer> {
    const names = new Set([...plan.keys(), ...namesIn(rules)]);
    spend(names.size);
    for (const name of names) if (holds(within, name)) yield found(name);
    yield* newKeys(plan, within, wanted);
  }

  function place(plan: Plan, index: number): Answer {
    if (plan.size > max) return NONE;
    if (index === breaches.length) return build(plan);
    const wanted = logic.not(breaches[index]!.of);
    return firstOf(keysIn(plan, breaches[index]!.keys, wanted), (key) => {
      if (key.is !== "found") return key;
      const name = key.value as string;
      const more = [...(plan.get(name) ?? []), wanted];
      return valueAt(name, more).is === "none" ? NONE : place(new Map(plan).set(name, more), index + 1);
    });
  }

  function build(given: Plan): Answer {
    const plan = new Map(given);
    while (plan.size < min) {
      if (min > MAX_KEYS) return unknown(`an example would need ${min} keys`);
      const filler = firstOf(keysIn(plan, logic.anything, logic.anything), (key) => {
        if (key.is !== "found") return key;
        const value = plan.has(key.value as string) ? NONE : valueAt(key.value as string, []);
        return value.is === "found" ? key : value;
      });
      if (filler.is !== "found") return filler;
      plan.set(filler.value as string, []);
    }
    const object: Record<string, Json> = {};
    let doubt: Answer | undefined;
    for (const [key, more] of plan) {
      const answer = valueAt(key, more);
      if (answer.is === "none") return answer;
      if (answer.is === "found") setOwn(object, key, answer.value);
      else doubt ??= answer;
    }
    return doubt ?? found(object);
  }

  // A search adds its rules at the end, so that is where a contradiction is likely.
  const required = having("required", rules).flatMap(({ names }) => names);
  if (required.findLast((key) => rulesAtKey(rules, key).includes(logic.nothing)) !== undefined) return NONE;
  if (required.findLast((key) => valueAt(key, []).is === "none") !== undefined) return NONE;
  return place(new Map(required.map((key) => [key, []])), 0);
}
