import { isRecord, type Json } from "../core/index.js";
import { holds, kindOf, listedIn, numberIn, ownRules, type Formula, type Shape } from "../sets/index.js";
import type { Space } from "./space.js";

const lengthOf = (value: Json): number => JSON.stringify(value).length;

/** Valid values that are simpler than this one, the boldest step first. Each step is a gain, so shrinking ends. */
export function* simpler(space: Space, shape: Shape, value: Json): Generator<Json> {
  const smallest = space.smallest(shape);
  if (smallest !== undefined && typeof value === "object" && lengthOf(smallest) < lengthOf(value)) yield smallest;
  const variant = shape.variants().find(({ accepted }) => holds(accepted, value));
  if (!variant) return;

  function* candidates(): Generator<Json> {
    const listed = listedIn(variant!);
    if (listed) yield* listed.slice(0, listed.indexOf(value as never));
    else if (value === true) yield false;
    else if (typeof value === "number") yield* simplerNumbers(ownRules(variant!, "number"), value);
    else if (typeof value === "string") yield* simplerTexts(value, space.smallest(variant!, "string") as string);
    else if (Array.isArray(value)) {
      yield* shorter(value);
      for (const [i, item] of value.entries())
        for (const next of simpler(space, variant!.item(i), item)) yield value.with(i, next);
    } else if (isRecord(value)) {
      const entries = Object.entries(value);
      for (const fewer of shorter(entries)) yield Object.fromEntries(fewer);
      for (const [key, member] of entries)
        for (const next of simpler(space, variant!.member(key), member)) yield { ...value, [key]: next };
    }
  }
  // In a recursive value, a part may stand for the whole.
  for (const part of partsOf(value, 3))
    if (kindOf(part) === kindOf(value) && holds(space.goalOf(shape), part)) yield part;
  for (const next of candidates()) if (holds(shape.accepted, next)) yield next;
}

function* partsOf(value: Json, depth: number): Generator<Json> {
  for (const part of depth > 0 && typeof value === "object" && value !== null ? Object.values(value) : []) {
    yield part;
    yield* partsOf(part, depth - 1);
  }
}

/** Without all items, then each half, each quarter and so on. */
function* shorter<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let size = items.length; size > 0; size >>= 1)
    for (let start = 0; start < items.length; start += size) yield items.toSpliced(start, size);
}

function* simplerTexts(text: string, smallest = text): Generator<string> {
  const chars = [...text];
  if (smallest.length < text.length || (smallest.length === text.length && oddness(smallest) < oddness(text)))
    yield smallest;
  for (const fewer of shorter(chars)) yield fewer.join("");
  for (const [i, char] of chars.entries())
    for (const plain of "a0A") if (oddness(plain) < oddness(char)) yield chars.with(i, plain).join("");
}

/** 0 for a text of only "a", and most for one with none of "a0A". */
function oddness(text: string): number {
  return [...text].reduce((sum, char) => sum + ("a0A".includes(char) ? "a0A".indexOf(char) : 3), 0);
}

function* simplerNumbers(rules: readonly Formula[], value: number): Generator<number> {
  const offered = new Set([value]);
  const goals = [Math.trunc(value)];
  for (let gap = value; Math.abs(gap) >= 0.5 && value - gap !== value; gap /= 2)
    goals.splice(-1, 0, Math.trunc(value - gap));
  for (const goal of goals) {
    const answer = numberIn(rules, goal);
    if (answer.is !== "found" || offered.has(answer.value)) continue;
    offered.add(answer.value);
    const gain = Number.isInteger(value) ? Number.isInteger(answer.value) : lengthOf(answer.value) <= lengthOf(value);
    if (gain && Math.abs(answer.value) < Math.abs(value)) yield answer.value;
  }
}
