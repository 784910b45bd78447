import { automatonOf, entryOf, tokensOf, type Automaton } from "../codec/base/index.js";

/** A pattern as automata: a text matches if each gives the verdict that is wanted of it. */
export interface Machine {
  readonly parts: readonly { readonly automaton: Automaton; readonly wanted: boolean }[];
  /** The tests on single characters in it. */
  readonly tests: readonly string[];
  /** Otherwise it accepts more than the pattern does. */
  readonly isExact: boolean;
  /** A validator must backtrack for some patterns, and a longer text that fails could then keep it for ever. */
  readonly longestSafeText: number;
}

const machines = new Map<string, Machine>();

const opensLook = (token: string): boolean => /^\(\?[=!<]$/.test(token);

export function machineOf(pattern: string): Machine {
  return entryOf(machines, pattern, () => {
    const tokens = tokensOf(pattern);
    const pieces = piecesOf(tokens).map(([piece, wanted]) => {
      const exact = automatonOf(piece);
      return {
        automaton: exact ?? (wanted ? automatonOf(loosened(piece, tokens)) : undefined),
        wanted,
        isExact: !!exact,
      };
    });
    return {
      parts: pieces.flatMap(({ automaton, wanted }) => (automaton ? [{ automaton, wanted }] : [])),
      tests: tokens.filter((token) => !/^[()|^$*+?{]|^\\[bBk1-9]/.test(token)),
      isExact: pieces.every(({ isExact }) => isExact),
      longestSafeText: automatonOf(tokens) ? Infinity : loopsOverLoop(tokens) ? 22 : 2000,
    };
  });
}

function loopsOverLoop(tokens: readonly string[]): boolean {
  const isLoop = (token = ""): boolean => /^[*+]|^\{\d+,/.test(token);
  return tokens.some((token, start) => {
    const end = token[0] === "(" ? endOfGroup(tokens, start) : start;
    return isLoop(tokens[end + 1]) && tokens.slice(start, end).some(isLoop);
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

/** The tokens of the group that a back reference names, without its anchors. */
function groupNamed(name: string, whole: readonly string[]): string[] {
  const starts = [...whole.keys()].filter((i) => whole[i] === "(" || /^\(\?<.+>$/.test(whole[i]!));
  const start = starts.find((i, index) => name === `${index + 1}` || whole[i] === `(?${name}`)!;
  return whole.slice(start, endOfGroup(whole, start) + 1).filter((token) => token !== "^" && token !== "$");
}

/** A pattern that an automaton can run, and that matches all that this part of `whole` does. */
function loosened(tokens: readonly string[], whole?: readonly string[]): string[] {
  const result: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (opensLook(token)) i = endOfGroup(tokens, i);
    else if (/^\\[k1-9]/.test(token)) {
      // The rest of a reference's name or number has been read as text.
      const [name] = /^<[^>]+>|^\d+/.exec(tokens.slice(i).join("").replace(/^\\k?/, ""))!;
      i += [...name].length - (token === "\\k" ? 0 : 1);
      // What a group has captured matches that group, or is empty.
      result.push("(", ...(whole ? loosened(groupNamed(name, whole)) : ["[^]", "*"]), "|", ")");
    } else if (/^\{(?:\d+,)?\d{4,}/.test(token)) result.push(token.startsWith("{0") ? "*" : "+");
    else if (!/^\\[bB]$/.test(token)) result.push(token);
  }
  return result;
}
