import { isRecord, setOwn } from "../../core/index.js";

// Several members of a union may read the same input. The best one leaves the least of it unread, and invents the least.

type Key = string | number;

/** What a schema made of a value. */
export interface Reading {
  readonly value: unknown;
  /** 0 if all that was sent has its place, and infinite if nothing has. */
  readonly loss: number;
  /** Of an object or a list that was looked into, the parts that have a loss. */
  readonly losses?: ReadonlyMap<Key, Reading>;
  /** How many fields of a form were not sent or were empty, and have a value all the same. */
  readonly fills: number;
  readonly isChanged?: boolean;
}

export const asItIs = (value: unknown, loss = 0): Reading => ({ value, loss, fills: 0 });

/** Stands for the value of a key that the schema does not know. */
export const UNDECLARED: Reading = { value: undefined, loss: Infinity, fills: 0 };

/** A declared key counts a half at most, however much is lost inside it. */
export function totalOf(losses: ReadonlyMap<Key, Reading>): number {
  return [...losses.values()].reduce(
    (sum, part) => sum + (part === UNDECLARED ? 1 : Math.atan(part.loss) / Math.PI),
    0,
  );
}

/** Whether `a` reads all that `b` does, and more. */
export function readsMore(a: Reading, b: Reading): boolean {
  return a.loss < b.loss && readsAll(a, b);
}

function readsAll(a: Reading, b: Reading | undefined): boolean {
  if (a === b || b === UNDECLARED) return true;
  if (!b || a === UNDECLARED) return false;
  if (!a.losses || !b.losses) return a.loss <= b.loss;
  for (const [key, part] of a.losses) if (!readsAll(part, b.losses.get(key))) return false;
  return true;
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
  const isUnknown = (key: Key): boolean => own.losses?.get(key) === UNDECLARED;
  if (!isRecord(first) || !isRecord(second)) return own;
  const declared = Object.keys(second).filter((key) => other.losses?.get(key) !== UNDECLARED);
  if (!declared.some(isUnknown)) return own;
  const [value, losses] = [{ ...first }, new Map(own.losses)];
  for (const key of declared.filter((one) => isUnknown(one) || !Object.hasOwn(first, one))) {
    setOwn(value, key, second[key]);
    const lost = other.losses?.get(key);
    if (lost) losses.set(key, lost);
    else losses.delete(key);
  }
  const isChanged = own.isChanged || other.isChanged;
  return { value, loss: totalOf(losses), losses, fills: own.fills + other.fills, isChanged };
}
