import { accepts, automatonOf, tokensOf, type Automaton } from "./automaton.js";
import { inconvertible } from "./issue.js";
import { entryOf } from "./session.js";

export type Matcher = (text: string) => boolean;

const MAX_WAYS = 256;

const matchers = new Map<string, Matcher>();

/** How an index signature's pattern leaves out the named properties. */
const EXCEPT_NAMES = /^\^\(\?!(.*\)\$)\)\[\\s\\S\]\*\?(.*)$/s;

/** Gives the verdict of `new RegExp(pattern, "u")`, in time linear in the text unless the pattern looks around or refers back. */
export function matcherOf(pattern: string): Matcher {
  return entryOf(matchers, pattern, () => {
    const native = new RegExp(pattern, "u");
    const [, names, rest] = EXCEPT_NAMES.exec(pattern) ?? [];
    if (rest && !names!.includes("(?!")) return (text) => !matcherOf(`^${names}`)(text) && matcherOf(rest)(text);
    const tokens = tokensOf(pattern);
    const isNative = isTame(tokens);
    let linear: Automaton | false | undefined;
    return (text) => {
      if (isNative && text.length < 10_000) return native.test(text);
      linear ??= automatonOf(tokens) ?? false;
      try {
        return linear ? accepts(linear, text) : native.test(text);
      } catch {
        return inconvertible(text, "is too long to be checked against its pattern");
      }
    };
  });
}

/** The engine is quicker where it has next to nothing to try again: a few choices, and one loop from a fixed start. */
function isTame(tokens: readonly string[]): boolean {
  let loops = 0;
  let ways = 1;
  for (const [i, token] of tokens.entries()) {
    const [, min, max] = /^\{(\d+)(?:,(\d*))?\}/.exec(token) ?? [];
    const repeats = min !== undefined || /^[*+]/.test(token);
    if (repeats && tokens[i - 1] === ")") return false;
    if (token === "|" || token[0] === "?") ways *= 2;
    else if (max) ways *= +max - +min! + 1;
    else if (max === "" || (repeats && min === undefined)) loops++;
  }
  return ways <= MAX_WAYS && loops <= (tokens[0] === "^" && !tokens.includes("|") ? 1 : 0);
}
