import { entryOf } from "./session.js";

// JavaScript's regular expressions backtrack, so a short text can stall one, and a long text can overflow its stack.
// This runs the same pattern as an automaton, in one pass over the text.

/** A place in the pattern. One with no `test` consumes nothing. */
interface Place {
  readonly id: number;
  readonly test?: RegExp | "^" | "$";
  readonly next: Place[];
}

/** The places that the text so far can have reached. */
export interface State {
  readonly places: readonly Place[];
  /** Set once the rest of the text no longer matters. */
  readonly verdict: boolean | undefined;
  readonly acceptsEnd: boolean;
  after: (State | undefined)[];
}

export type Automaton = readonly [first: State, step: (state: State, code: number) => State];

const TOKEN =
  /\\[pPu]\{[^}]*\}|\\ud[89ab]..\\ud[c-f]..|\\u....|\\x..|\\c.|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<[^=!>]+>|.))?|(?:[*+?]|\{[\d,]+\})\??|./gisu;
const NEEDS_BACKTRACKING = /^\\[bBk1-9]|^\(\?[^:>]$/;
const MAX_PLACES = 5000;
const MAX_TRANSITIONS = 20_000;

export function tokensOf(pattern: string): string[] {
  return pattern.match(TOKEN) ?? [];
}

/** `undefined` for a pattern that looks around or refers back, or that repeats thousands of times. */
export function automatonOf(tokens: readonly string[]): Automaton | undefined {
  if (tokens.some((token) => NEEDS_BACKTRACKING.test(token))) return undefined;
  let count = 0;
  const place = (next: Place[], test?: Place["test"]): Place => ({ id: count++, test, next });

  /** Builds a part of the pattern in front of what follows it. */
  type Part = (next: Place) => Place;
  let at = 0;
  function parseChoice(): Part {
    const branches: Part[][] = [[]];
    for (let token; (token = tokens[at++]) && token !== ")";) {
      const parts = branches.at(-1)!;
      if (token === "|") branches.push([]);
      else if (token[0] === "(") parts.push(parseChoice());
      else if (/^[*+?{]/.test(token)) parts.push(repeated(parts.pop()!, token));
      else {
        const test = token === "^" || token === "$" ? token : new RegExp(token, "u");
        parts.push((next) => place([next], test));
      }
    }
    return (next) => place(branches.map((parts) => parts.reduceRight((rest, part) => part(rest), next)));
  }

  function repeated(part: Part, quantifier: string): Part {
    const range = { "*": "0,", "+": "1,", "?": "0,1" }[quantifier[0]!] ?? quantifier;
    const [, min, comma, max] = /(\d+)(,?)(\d*)/.exec(range)!;
    return (next) => {
      let first = next;
      if (comma && !max) (first = place([next])).next.push(part(first));
      for (let i = +min!; i < +max! && count < MAX_PLACES; i++) first = place([part(first), next]);
      for (let i = 0; i < +min! && count < MAX_PLACES; i++) first = part(first);
      return first;
    };
  }

  const end = place([]);
  const start = parseChoice()(end);
  return count < MAX_PLACES ? statesOf(start, end) : undefined;
}

/** States are made as a text first needs them. */
function statesOf(start: Place, end: Place): Automaton {
  function reach(from: readonly Place[], edges: string): Set<Place> {
    const reached = new Set(from);
    for (const { test, next } of reached)
      if (!test || (typeof test === "string" && edges.includes(test))) for (const one of next) reached.add(one);
    return reached;
  }
  function stateOf(from: readonly Place[], edge: string): State {
    const reached = reach(from, edge);
    const places = [...reached].filter(({ test }) => typeof test === "object");
    const acceptsEnd = reach(from, `${edge}$`).has(end);
    const isHopeless = !edge && places.length === 0 && !acceptsEnd;
    return { places, verdict: reached.has(end) || (isHopeless ? false : undefined), acceptsEnd, after: [] };
  }

  const first = stateOf([start], "^");
  const states = new Map<string, State>();
  let transitions = 0;
  function step(state: State, code: number): State {
    if (transitions++ > MAX_TRANSITIONS) {
      states.clear();
      first.after = [];
      transitions = 0;
    }
    const char = String.fromCodePoint(code);
    const from = [start, ...state.places.flatMap(({ test, next }) => ((test as RegExp).test(char) ? next : []))];
    const key = `${[...new Set(from.map(({ id }) => id))].sort()}`;
    return (state.after[code] = entryOf(states, key, () => stateOf(from, "")));
  }
  return [first, step];
}

export function accepts([state, step]: Automaton, text: string): boolean {
  for (let i = 0; i < text.length && state.verdict === undefined; i++) {
    const code = text.codePointAt(i)!;
    if (code > 0xffff) i++;
    state = state.after[code] ?? step(state, code);
  }
  return state.verdict ?? state.acceptsEnd;
}
