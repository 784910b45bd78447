import { automatonOf, entryOf, tokensOf, type Automaton } from "../codec/base/index.js";

/** A pattern as automata: a text matches if each gives the verdict that is wanted of it. */
export interface Machine {
  readonly parts: readonly { readonly automaton: Automaton; readonly wanted: boolean }[];
  /** The tests on single characters in it. */
  readonly tests: readonly string[];
  /** Otherwise it accepts more than the pattern does. */
  readonly isExact: boolean;
}

const machines = new Map<string, Machine>();

const opensLook = (token: string): boolean => /^\(\?[=!<]$/.test(token);

export function machineOf(pattern: string): Machine {
  return entryOf(machines, pattern, () => {
    const tokens = tokensOf(pattern);
    const pieces = piecesOf(tokens).map(([piece, wanted]) => {
      const exact = automatonOf(piece);
      return { automaton: exact ?? (wanted ? automatonOf(loosened(piece)) : undefined), wanted, isExact: !!exact };
    });
    return {
      parts: pieces.flatMap(({ automaton, wanted }) => (automaton ? [{ automaton, wanted }] : [])),
      tests: tokens.filter((token) => !/^[()|^$*+?{]|^\\[bBk1-9]/.test(token)),
      isExact: pieces.every(({ isExact }) => isExact),
    };
  });
}

/** The index of the bracket that closes the group which opens at `start`. */
function endOfGroup(tokens: readonly string[], start: number): number {
  let [end, depth] = [start, 1];
  while (depth > 0) depth += tokens[++end]![0] === "(" ? 1 : tokens[end] === ")" ? -1 : 0;
  return end;
}

/** Looking ahead from the start of the text, as in `^(?=.*\d)(?!admin).+`, is matching several patterns. */
function piecesOf(tokens: readonly string[]): [tokens: readonly string[], wanted: boolean][] {
  for (let i = 0; i < tokens.length; i++) {
    if (tokens[i] === "|") return [[tokens, true]];
    if (tokens[i]![0] === "(") i = endOfGroup(tokens, i);
  }
  if (tokens[0] !== "^" || !/^\(\?[=!]$/.test(tokens[1] ?? "")) return [[tokens, true]];
  const end = endOfGroup(tokens, 1);
  return [[["^", "(", ...tokens.slice(2, end + 1)], tokens[1] === "(?="], ...piecesOf(["^", ...tokens.slice(end + 1)])];
}

/** A pattern that an automaton can run, and that matches all that this one does. */
function loosened(tokens: readonly string[]): string[] {
  const result: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (opensLook(token)) i = endOfGroup(tokens, i);
    else if (/^\\[k1-9]/.test(token)) {
      result.push("(", "[^]", "*", ")");
      // The rest of a reference's name or number has been read as text.
      if (token === "\\k") i = tokens.indexOf(">", i);
      else while (/^\d$/.test(tokens[i + 1] ?? "")) i++;
    } else if (/^\{\d*,?\d{4,}|^\{\d{4,}/.test(token)) result.push(token.startsWith("{0") ? "*" : "+");
    else if (!/^\\[bB]$/.test(token)) result.push(token);
  }
  return result;
}
