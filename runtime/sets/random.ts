/** Gives a whole number from 0 and below `limit`. */
export type Random = (limit: number) => number;

/** The same seed gives the same numbers on every machine. */
export function randomFrom(seed: number): Random {
  let state = seed | 0;
  return (limit) => {
    // A counter, put through the mixing step of MurmurHash3.
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * limit);
  };
}

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random(items.length)]!;
}
