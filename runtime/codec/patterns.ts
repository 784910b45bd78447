import { automatonOf, tokensOf } from "./automaton.js";
import { inconvertible } from "./issue.js";
import { entryOf } from "./session.js";

export type Matcher = (text: string) => boolean;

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
    const loops = tokens.flatMap((token, i) => (/^[*+]|,\}/.test(token) ? tokens[i - 1]! : []));
    const repeatsGroup = tokens.some((token, i) => tokens[i - 1] === ")" && /^[*+]|^\{(?:\d\d|\d*,)/.test(token));
    // The engine is quicker where it has next to nothing to try again.
    const isTame = !repeatsGroup && loops.length <= (tokens[0] === "^" && !tokens.includes("|") ? 1 : 0);
    let linear: Matcher | false | undefined;
    return (text) => {
      if (isTame && text.length < 10_000) return native.test(text);
      linear ??= automatonOf(tokens) ?? false;
      try {
        return linear ? linear(text) : native.test(text);
      } catch {
        return inconvertible(text, "is too long to be checked against its pattern");
      }
    };
  });
}
