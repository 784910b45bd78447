import { entryOf } from "../codec/base/index.js";

/** In the order in which an example should use them. */
const READABLE = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./:@+ !\"#$%&'()*,;<=>?[\\]^`{|}~é";

/**
 * Sorts characters into classes that none of the tests can tell apart. Every character of Unicode belongs to one of them.
 * A class lists all its members from ASCII, and at least one of any others. Readable characters come first.
 */
export function classesOf(tests: readonly string[]): string[][] {
  const controls = Array.from({ length: 0x81 }, (_, code) => String.fromCharCode(code));
  const chars = new Set([...READABLE, "\n", ...controls, ...tests.flatMap(edgesOf)]);
  const matchers = tests.map((test) => new RegExp(`^${test}$`, "u"));
  const classes = new Map<string, string[]>();
  for (const char of chars)
    entryOf(classes, matchers.map((matcher) => +matcher.test(char)).join(""), () => []).push(char);
  return [...classes.values()];
}

export const isReadable = (char: string): boolean => READABLE.includes(char);

const edges = new Map<string, string[]>();
let beyondAscii: string | undefined;

/** The characters past ASCII at which a test's verdict changes. */
function edgesOf(test: string): string[] {
  if (!/^\.$|\\[sSpPux]|[^ -~]/.test(test)) return [];
  return entryOf(edges, test, () => {
    const text = (beyondAscii ??= allBeyondAscii());
    const places = new Set<number>();
    // Runs are limited, since a long one would overflow the engine's stack. Where two meet, there is no edge.
    for (const { index, 0: run } of text.matchAll(new RegExp(`${test}{1,4096}`, "gu"))) {
      if (!places.delete(index)) places.add(index);
      places.add(index + run.length);
    }
    places.delete(text.length);
    return [...places].map((place) => String.fromCodePoint(text.codePointAt(place)!));
  });
}

function allBeyondAscii(): string {
  // The second halves of surrogate pairs come before the first, so that none of them join.
  const ranges = [
    [0x80, 0xd800],
    [0xdc00, 0xe000],
    [0xd800, 0xdc00],
    [0xe000, 0x110000],
  ] as const;
  const pieces: string[] = [];
  for (const [start, end] of ranges) {
    for (let from = start as number; from < end; from += 4096) {
      const codes: number[] = [];
      for (let code = from; code < Math.min(end, from + 4096); code++) codes.push(code);
      pieces.push(String.fromCodePoint(...codes));
    }
  }
  return pieces.join("");
}
