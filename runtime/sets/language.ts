import { entryOf, type State } from "../codec/base/index.js";
import { classesOf } from "./alphabet.js";
import { machineOf } from "./patterns.js";

const MAX_STATES = 4000;

/** A character that may come next, and the state that it leads to. */
export type Move = readonly [char: string, state: number];

/** The texts that match some patterns and fail others. A text begins in state 0. */
export interface Language {
  /** The lengths that its texts have within the limits, from the shortest. */
  lengths(min: number, max: number): Generator<number>;
  /** The moves after which a text can end in exactly `left` more characters. */
  moves(state: number, left: number): readonly Move[];
}

interface Graph {
  readonly classes: readonly (readonly string[])[];
  /** For each state and class the next state, or -1 where no text can go on. */
  readonly next: readonly (readonly number[])[];
  readonly isEnd: readonly boolean[];
}

/**
 * It has every text that matches all of `matching` and none of `failing`, and no other if their machines are exact.
 * `undefined` if that takes too many states.
 */
export function languageOf(
  matching: readonly string[],
  failing: readonly string[],
  spend: (steps: number) => void,
): Language | undefined {
  const graph = graphOf(matching, failing, spend);
  if (!graph) return undefined;
  const { classes, next, isEnd } = graph;

  // Row n says which states can end in exactly n characters. Sooner or later the rows repeat.
  const rows: (readonly boolean[])[] = [];
  const seen = new Map<string, number>();
  let [row, loop] = [isEnd, undefined as number | undefined];
  for (let key; (loop = seen.get((key = row.map(Number).join("")))) === undefined;) {
    if (rows.length > MAX_STATES) return undefined;
    spend(1 + (next.length >> 3));
    seen.set(key, rows.push(row) - 1);
    const last = row;
    row = next.map((targets) => targets.some((target) => last[target]));
  }
  const [start, period] = [loop, rows.length - loop];
  const rowOf = (length: number): number => (length < start ? length : start + ((length - start) % period));

  const known = new Map<number, Move[]>();
  return {
    *lengths(min, max) {
      for (let [length, last] = [min, Math.max(min, start)]; length <= Math.min(max, last + period); length++) {
        if (!rows[rowOf(length)]![0]) continue;
        last = Math.max(last, length);
        yield length;
        if (!Number.isSafeInteger(length)) return;
      }
    },
    moves: (state, left) =>
      entryOf(known, rowOf(left) * next.length + state, () =>
        next[state]!.flatMap((target, i) =>
          rows[rowOf(left)]![target] ? classes[i]!.map((char): Move => [char, target]) : [],
        ),
      ),
  };
}

function graphOf(
  matching: readonly string[],
  failing: readonly string[],
  spend: (steps: number) => void,
): Graph | undefined {
  const machines = [...matching.map(machineOf), ...failing.map(machineOf).filter(({ isExact }) => isExact)];
  const parts = machines.flatMap((machine, owner) => machine.parts.map((part) => ({ ...part, owner })));
  const classes = classesOf([...new Set(machines.flatMap(({ tests }) => tests))]);

  const queue: (readonly State[])[] = [];
  const numbers = new Map<string, number>();
  function numberOf(states: readonly State[]): number {
    const isLost = parts.some(({ owner, wanted }, i) => owner < matching.length && states[i]!.verdict === !wanted);
    return isLost && queue.length > 0
      ? -1
      : entryOf(numbers, states.map(nameOf).join(" "), () => queue.push(states) - 1);
  }

  numberOf(parts.map(({ automaton: [first] }) => first));
  const next: number[][] = [];
  for (const states of queue) {
    if (queue.length > MAX_STATES) return undefined;
    spend(classes.length * (1 + parts.length));
    next.push(
      classes.map(([char]) => {
        const code = char!.codePointAt(0)!;
        const after = (state: State, i: number): State =>
          state.verdict === undefined ? (state.after[code] ?? parts[i]!.automaton[1](state, code)) : state;
        return numberOf(states.map(after));
      }),
    );
  }
  const isEnd = queue.map((states) => {
    const failed = parts.filter(({ wanted }, i) => (states[i]!.verdict ?? states[i]!.acceptsEnd) !== wanted);
    return machines.every((_, i) => failed.some(({ owner }) => owner === i) === i >= matching.length);
  });
  return { classes, next, isEnd };
}

const names = new WeakMap<State, string>();

function nameOf(state: State): string {
  return entryOf(
    names,
    state,
    () => `${state.verdict ?? [+state.acceptsEnd, state.places.map(({ id }) => id).sort()]}`,
  );
}
