import { canonical } from "../codec/base/index.js";
import type { Json } from "../core/index.js";
import {
  having,
  holds,
  kindsIn,
  listedIn,
  numberIn,
  numberRange,
  ownRules,
  pick,
  randomText,
  sizeRange,
  type Formula,
  type Kind,
  type Random,
  type Shape,
  type Variant,
} from "../sets/index.js";
import type { Space } from "./space.js";

/** How many parts of a value are made at random. The rest are as small as they can be. */
const FUEL = 400;
const MAX_DEPTH = 12;
const LONGEST_ARRAY = 1000;
const TRIES = 6;

/** A value at random. A `plain` one is for people to read: it uses the examples, shows each key once, and is never odd. */
export function draw(space: Space, random: Random, isPlain: boolean): Json {
  const { logic } = space;
  let fuel = FUEL;
  const ancestors: Shape[] = [];
  const hasValue = (shape: Shape): boolean => space.smallest(shape) !== undefined;

  /** Whether to add a part that may be left out. */
  function wants(shape: Shape): boolean {
    if (fuel <= 0 || ancestors.length >= MAX_DEPTH || !hasValue(shape)) return false;
    if (!isPlain) return random(2 + (ancestors.length >> 1)) === 0;
    const isDeprecated = shape.variants().every(({ leaves }) => notesIn(leaves, "deprecated").length > 0);
    return ancestors.length <= 3 && !ancestors.includes(shape) && !isDeprecated;
  }

  function valueOf(shape: Shape, name: string, usesExamples = isPlain): Json {
    const examples = usesExamples ? examplesOf(shape) : [];
    if (examples.length > 0) return pick(random, examples);
    const forms = shape
      .variants()
      .flatMap((variant) => kindsIn(variant.accepted).map((kind) => [variant, kind] as const));
    ancestors.push(shape);
    try {
      for (let tries = TRIES; tries > 0 && forms.length > 0 && ancestors.length <= 2 * MAX_DEPTH;) {
        const liked = isPlain ? forms.filter(([, kind]) => kind !== "null") : [];
        const form = pick(random, liked.length > 0 ? liked : forms);
        const smallest = space.smallest(...form);
        if (smallest === undefined) {
          forms.splice(forms.indexOf(form), 1);
          continue;
        }
        if (fuel-- <= 0 && typeof smallest === "object") break;
        const value = build(...form, name);
        if (value !== undefined && holds(form[0].accepted, value)) return value;
        if (--tries === 0) return smallest;
      }
      return space.smallest(shape) ?? null;
    } finally {
      ancestors.pop();
    }
  }

  function build(variant: Variant, kind: Kind, name: string): Json | undefined {
    const listed = listedIn(variant, kind);
    if (listed) return pick(random, listed);
    const rules = ownRules(variant, kind);
    switch (kind) {
      case "null":
        return null;
      case "boolean":
        return random(2) === 1;
      case "number":
        return numberFor(rules);
      case "string":
        return textFor(rules, name);
      case "array":
        return arrayFor(variant, rules, name);
      case "object":
        return objectFor(variant, rules);
    }
  }

  function textFor(rules: readonly Formula[], name: string): string | undefined {
    const label = `${name} ${1 + random(99)}`;
    return isPlain && rules.every((rule) => holds(rule, label)) ? label : randomText(logic, rules, random, isPlain);
  }

  function numberFor(rules: readonly Formula[]): number | undefined {
    const [low, high] = numberRange(rules);
    const size = isPlain ? 100 : 10 ** pick(random, [1, 1, 2, 3, 6, 9, 15]);
    const from = Math.max(low, Math.min(isPlain ? 1 : -size, high - size));
    const inside = from + (random(2 ** 32) / 2 ** 32) * Math.min(high - from, isPlain ? size : 2 * size);
    const edges = isPlain ? [] : [low, high, 0].filter(Number.isFinite);
    const near = edges.length > 0 && random(5) === 0 ? pick(random, edges) : inside;
    const fraction = +near.toFixed(isPlain ? 2 : pick(random, [1, 2, 12]));
    const wantsFraction = isPlain ? high - low <= 1 : random(2) === 0;
    if (wantsFraction && rules.every((rule) => holds(rule, fraction))) return fraction + 0;
    const answer = numberIn(rules, Math.abs(near) < 2 ** 53 && high - low > 1 ? Math.round(near) : near);
    return answer.is === "found" ? answer.value : undefined;
  }

  function arrayFor(variant: Variant, rules: readonly Formula[], name: string): Json[] {
    const [min, max] = sizeRange(rules);
    const isUnique = having("unique", rules).length > 0;
    // Faults gather at a limit, so now and then an array is as long as it may be.
    const fillsUp = !isPlain && max <= LONGEST_ARRAY && fuel > 0 && random(8) === 0;
    const items: Json[] = [];
    const seen = new Set<string>();
    const goesOn = (shape: Shape): boolean =>
      isPlain ? items.length < Math.max(1, variant.prefix) && wants(shape) : wants(shape) || wants(shape);
    for (let misses = 0; items.length < max && misses < 20 + min;) {
      const shape = variant.item(items.length);
      if (items.length >= min && !(fillsUp && hasValue(shape)) && !goesOn(shape)) break;
      const item = valueOf(shape, name, isPlain && misses === 0);
      if (isUnique && seen.size === seen.add(canonical(item)).size) misses++;
      else items.push(item);
    }
    // What `contains` asks for seldom comes by chance.
    for (const { of, count } of having("contains", rules)) {
      const answer = space.find(logic.all([space.goalOf(variant.item(items.length)), of]));
      for (let have = items.filter((item) => holds(of, item)).length; have < count && answer.is === "found"; have++)
        items.push(answer.value);
    }
    return items;
  }

  function objectFor(variant: Variant, rules: readonly Formula[]): Json {
    const [min, max] = sizeRange(rules);
    const members = new Map<string, Json>();
    let room = max - variant.required.size;
    for (const name of variant.names) {
      const shape = variant.member(name);
      if (variant.required.has(name) || (wants(shape) && room-- > 0)) members.set(name, valueOf(shape, name));
    }
    // Keys of its own are made up for a record, and not for an object that only tolerates them.
    const families = variant.families.filter(
      ({ shape }) => shape.accepted !== logic.anything || variant.names.length === 0,
    );
    for (let tries = 0; families.length > 0 && room > 0 && tries < (isPlain ? 1 : 4) + 2 * min; tries++) {
      const { keys, shape } = pick(random, families);
      const key = members.size < min || wants(shape) ? keyFor(variant, keys) : undefined;
      if (key === undefined || members.has(key) || !hasValue(variant.member(key))) continue;
      members.set(key, valueOf(variant.member(key), key));
      room--;
    }
    const whole = Object.fromEntries(members);
    if (holds(variant.accepted, whole)) return whole;
    // Keys may exclude each other, as a key and its alias do.
    const needed = Object.fromEntries([...members].filter(([key]) => variant.required.has(key)));
    return [...members].reduce((kept, [key, value]) => {
      const more = { ...kept, [key]: value };
      return holds(variant.accepted, more) ? more : kept;
    }, needed);
  }

  function keyFor({ leaves }: Variant, keys: Formula): string | undefined {
    const allowed = having("members", leaves).flatMap((rule) =>
      rule.of === logic.nothing ? [logic.not(rule.keys)] : [],
    );
    const shape = space.shapeOf(logic.all([logic.kind("string"), keys, ...allowed]));
    const plain = `key${1 + random(9)}`;
    if (isPlain && holds(shape.accepted, plain)) return plain;
    return hasValue(shape) ? (valueOf(shape, "key") as string) : undefined;
  }

  return valueOf(space.root, "text");
}

function notesIn(leaves: readonly Formula[], keyword: string): Json[] {
  return having("note", leaves).flatMap((note) => (note.keyword === keyword ? [note.value] : []));
}

/** The examples, or else the defaults, as far as they are valid. */
function examplesOf(shape: Shape): Json[] {
  const leaves = [...new Set(shape.variants().flatMap((variant) => variant.leaves))];
  const valid = (values: Json[]): Json[] => values.filter((value) => holds(shape.accepted, value));
  const examples = valid((notesIn(leaves, "examples") as Json[][]).flat());
  return examples.length > 0 ? examples : valid(notesIn(leaves, "default"));
}
