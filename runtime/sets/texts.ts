import { entryOf } from "../codec/base/index.js";
import { isReadable } from "./alphabet.js";
import { found, NONE, unknown, type Answer, type Searcher } from "./answer.js";
import { factsOf, whole } from "./formats.js";
import { denied, having, sizeRange, type Formula } from "./formula.js";
import { holds } from "./holds.js";
import { languageOf, type Language, type Move } from "./language.js";
import type { Logic } from "./logic.js";
import { machineOf } from "./patterns.js";
import { pick, randomFrom, type Random } from "./random.js";
import { doubtAbout } from "./unsettled.js";

const MAX_LENGTH = 1_100_000;
const LONGEST_DRAWN = 5000;
const [LENGTHS_TRIED, TEXTS_TRIED] = [24, 12];

type Spending = Pick<Searcher, "logic" | "spend">;

/** The rules as patterns. Each text that obeys the rules matches all of `matching` and none of `failing`. */
function patternsOf(rules: readonly Formula[]): Record<"matching" | "failing" | "typical", string[]> {
  const facts = having("format", rules).flatMap(({ name }) => factsOf(name) ?? []);
  const deniedFacts = denied("format", rules).flatMap(({ name }) => factsOf(name) ?? []);
  return {
    matching: [
      ...having("pattern", rules).map(({ pattern }) => pattern),
      ...facts.flatMap(({ outer }) => (outer ? [whole(outer)] : [])),
    ],
    failing: [
      ...denied("pattern", rules).map(({ pattern }) => pattern),
      ...deniedFacts.map(({ typical, outer, isExact }) => whole(isExact ? outer! : typical)),
    ],
    typical: facts.map(({ typical }) => whole(typical)),
  };
}

const languages = new WeakMap<object, Map<string, Language | false>>();

function language({ logic, spend }: Spending, matching: string[], failing: string[]): Language | false {
  const known = entryOf(languages, logic, () => new Map<string, Language | false>());
  return entryOf(known, JSON.stringify([matching, failing]), () => languageOf(matching, failing, spend) ?? false);
}

/** A short text that obeys the rules. */
export function textIn(searcher: Spending, rules: readonly Formula[]): Answer<string> {
  const [min, max] = sizeRange(rules);
  const formats = having("format", rules).flatMap(({ name }) => factsOf(name)?.implies ?? []);
  const refused = denied("format", rules).map(({ name }) => name);
  if (min > max || refused.some((name) => formats.includes(name))) return NONE;
  const { matching, failing, typical } = patternsOf(rules);
  const texts = language(searcher, matching, failing) || language(searcher, matching, []) || language(searcher, [], []);
  const { value: shortest } = (texts as Language).lengths(min, max).next();
  if (shortest === undefined) return NONE;
  if (shortest > MAX_LENGTH) return unknown(`an example would need ${shortest} characters`);
  const foreign = refused.find((name) => !factsOf(name));
  if (foreign !== undefined)
    return unknown(`the format ${JSON.stringify(foreign)} is not one that schemafor can check`);

  const near = textsNearInstants(rules).find((text) => rules.every((rule) => holds(rule, text)));
  if (near !== undefined) return found(near);
  const plain = typical.length > 0 && language(searcher, typical.concat(matching), failing);
  const answer = plain ? firstIn(searcher, plain, rules) : NONE;
  return answer.is === "found" ? answer : firstIn(searcher, texts as Language, rules);
}

/** Each day or time that the rules name as a limit, and the same a year before and after. */
function textsNearInstants(rules: readonly Formula[]): string[] {
  return [...having("instant", rules), ...denied("instant", rules)].flatMap(({ limit }) =>
    [0, -1, 1].map((years) => limit.replace(/^\d{4}/, (year) => `${+year + years}`.padStart(4, "0"))),
  );
}

/** Tries a language's first texts of each length, and some at random. */
function firstIn({ spend }: Spending, texts: Language, rules: readonly Formula[]): Answer<string> {
  const excluded = denied("values", rules);
  const isExcluded = (text: string): boolean => excluded.some(({ values }) => values.has(text));
  const fits = (text: string): boolean => {
    spend(1 + (text.length >> 3));
    return rules.every((rule) => holds(rule, text));
  };
  const random = randomFrom(1);
  const [min, max] = sizeRange(rules);
  const patterns = [
    ...denied("pattern", rules),
    ...having("pattern", rules).filter(({ pattern }) => !machineOf(pattern).isExact),
  ];
  const longest = Math.min(...patterns.map(({ pattern }) => machineOf(pattern).longestSafeText));
  let [isExhausted, lengths] = [true, 0];
  for (const length of emptyLast(texts.lengths(min, max))) {
    if (length > longest || lengths === LENGTHS_TRIED) return unknown(whyUndecided(rules));
    let tries = 0;
    for (const text of textsOfLength(texts, length)) {
      if (!isExcluded(text) && fits(text)) return found(text);
      spend(1);
      // Only ASCII is listed in full, so any other character stands for more.
      if (/[^\0-\x7f]/.test(text) || doubtAbout(text, rules)) isExhausted = false;
      if (!isExcluded(text) && ++tries === TEXTS_TRIED) break;
    }
    if (tries > 0) lengths++;
    if (tries < TEXTS_TRIED) continue;
    isExhausted = false;
    for (; tries > 0; tries--) {
      const text = spell(texts, length, (moves) => pick(random, moves));
      if (fits(text)) return found(text);
    }
  }
  return isExhausted ? NONE : unknown(whyUndecided(rules));
}

/** One character makes a clearer example than none. */
function* emptyLast(lengths: Iterable<number>): Generator<number> {
  let hasEmpty = false;
  for (const length of lengths) {
    if (length > 0) yield length;
    if (hasEmpty) yield 0;
    hasEmpty = length === 0;
  }
  if (hasEmpty) yield 0;
}

function whyUndecided(rules: readonly Formula[]): string {
  const patterns = [...denied("pattern", rules), ...having("pattern", rules)].map(({ pattern }) => pattern);
  const hard = patterns.find((pattern) => !machineOf(pattern).isExact || machineOf(pattern).longestSafeText < Infinity);
  const [format] = [...denied("format", rules), ...having("format", rules)];
  const cause =
    hard !== undefined
      ? `the pattern /${hard}/ looks around, refers back or repeats thousands of times`
      : format
        ? `the format ${format.name} is known only by its check`
        : "the patterns are too large to be compared";
  return `${cause}, and no text that was tried settles it`;
}

function spell(texts: Language, length: number, choose: (moves: readonly Move[], index: number) => Move): string {
  let [text, state] = ["", 0];
  for (let index = 0; index < length; index++) {
    const [char, next] = choose(texts.moves(state, length - index - 1), index);
    text += char;
    state = next;
  }
  return text;
}

/** In order, as an odometer counts. */
function* textsOfLength(texts: Language, length: number): Generator<string> {
  for (const digits: number[] = []; ;) {
    let last = -1;
    yield spell(texts, length, (moves, index) => {
      if ((digits[index] ?? 0) < moves.length - 1) last = index;
      return moves[digits[index] ?? 0]!;
    });
    if (last < 0) return;
    digits[last] = (digits[last] ?? 0) + 1;
    digits.length = last + 1;
  }
}

/** A text at random, which mostly obeys the rules. A plain one is short, and of letters and digits where it can be. */
export function randomText(
  logic: Logic,
  rules: readonly Formula[],
  random: Random,
  isPlain: boolean,
): string | undefined {
  const { matching, failing, typical } = patternsOf(rules);
  // The limit on states bounds this work.
  const searcher: Spending = { logic, spend() {} };
  const hints = isPlain || random(2) ? typical : [];
  for (const texts of [hints, []].map((more) => language(searcher, more.concat(matching), failing))) {
    const [min, max] = sizeRange(rules);
    // Faults gather at a limit, so now and then a text is as long as it may be.
    const isLong = !isPlain && random(8) === 0;
    const [lengths, count] = [[] as number[], isPlain ? 6 : isLong ? LONGEST_DRAWN : 16];
    for (const length of texts ? texts.lengths(min, isLong && max > min + LONGEST_DRAWN ? min + 100 : max) : [])
      if (length > MAX_LENGTH || lengths.push(length) === count) break;
    if (!texts || lengths.length === 0) continue;
    const length =
      isPlain && typical.length > 0 ? lengths[0]! : isPlain || isLong ? lengths.at(-1)! : pick(random, lengths);
    return spell(texts, length, (moves) => {
      const within = (set: RegExp): Move[] => moves.filter(([char]) => set.test(char));
      // A few letters beside the digits are those of a number, such as the "e" of an exponent.
      const choices = isPlain
        ? [within(/[a-z]/).length > 5 ? within(/[a-z]/) : [], within(/\d/), within(/\w/), within(/[ -~]/)]
        : [moves.filter(([char]) => isReadable(char))];
      const liked = choices.find((some) => some.length > 0);
      return pick(random, liked && (isPlain || random(20)) ? liked : moves);
    });
  }
  return undefined;
}
