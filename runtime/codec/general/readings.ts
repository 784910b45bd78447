import { isRecord, setOwn } from "../../core/index.js";

// Several members of a union may read the same input. The best one leaves the least of it unread, and invents the least.

type Key = string | number;

/** What a schema made of a value. */
export interface Reading {
  readonly value: unknown;
  /** 0 if all that was sent has its place, and infinite if nothing has. */
  readonly loss: number;
  /** For each key with a loss, its share in that: `UNDECLARED`, or less for a loss inside it. */
  readonly losses?: ReadonlyMap<Key, number>;
  /** How many fields of a form were not sent or were empty, and have a value all the same. */
  readonly fills: number;
  readonly isChanged?: boolean;
}

export const UNDECLARED = 1;

/** At most a half, so that a key which is read in part counts for less than one which is not read. */
export const shareOf = (loss: number): number => Math.atan(loss) / Math.PI;

export const asItIs = (value: unknown, loss = 0): Reading => ({ value, loss, fills: 0 });

const lossAt = ({ losses }: Reading, key: Key): number => losses?.get(key) ?? 0;

/** Whether `a` reads all that `b` does, and more. */
export function readsMore(a: Reading, b: Reading): boolean {
  return a.loss < b.loss && [...(a.losses ?? [])].every(([key, share]) => share <= lossAt(b, key));
}

/** Best first. With `keepsText`, a reading that changes nothing wins a tie. */
export function ranked(readings: readonly Reading[], keepsText: boolean): Reading[] {
  return [...readings].sort(
    (a, b) => a.loss - b.loss || a.fills - b.fills || (keepsText ? Number(a.isChanged) - Number(b.isChanged) : 0),
  );
}

/** An object may be of two members at once. If `other` reads keys that `own` does not know, it adds its part. */
export function joined(own: Reading, other: Reading): Reading {
  const [first, second] = [own.value, other.value];
  const isUnknown = (key: Key): boolean => lossAt(own, key) === UNDECLARED;
  if (!isRecord(first) || !isRecord(second)) return own;
  const declared = Object.keys(second).filter((key) => lossAt(other, key) !== UNDECLARED);
  if (!declared.some(isUnknown)) return own;
  const [value, losses] = [{ ...first }, new Map(own.losses)];
  for (const key of declared.filter((one) => isUnknown(one) || !Object.hasOwn(first, one))) {
    setOwn(value, key, second[key]);
    losses.set(key, lossAt(other, key));
  }
  const isChanged = own.isChanged || other.isChanged;
  return { value, loss: totalOf(losses), losses, fills: own.fills + other.fills, isChanged };
}

export function totalOf(losses: ReadonlyMap<Key, number>): number {
  return [...losses.values()].reduce((sum, share) => sum + share, 0);
}
