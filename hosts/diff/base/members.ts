import { isRecord } from "../../../runtime/core/index.js";
import { UserError } from "../../../support/index.js";
import { descend, placeOf, type Located } from "../../../typegen/documents/index.js";

export function malformed(at: Located, expected: string): UserError {
  return new UserError(`${placeOf(at)}: error: ${expected} is expected here. Correct the document.`);
}

/** The members of an object that may be absent. */
export function entriesOf(outer: Located, ...path: string[]): [string, Located][] {
  const at = descend(outer, path);
  if (at.value === undefined || at.value === null) return [];
  if (!isRecord(at.value)) throw malformed(at, "an object");
  return Object.keys(at.value).map((key) => [key, descend(at, [key])]);
}

/** The items of a list that may be absent. */
export function itemsOf(outer: Located, ...path: string[]): Located[] {
  const at = descend(outer, path);
  if (at.value === undefined || at.value === null) return [];
  if (!Array.isArray(at.value)) throw malformed(at, "a list");
  return at.value.map((_, i) => descend(at, [`${i}`]));
}

export function textOf(outer: Located, ...path: string[]): string {
  const at = descend(outer, path);
  if (typeof at.value !== "string") throw malformed(at, "a string");
  return at.value;
}

/** Each key of either map, with its old and its new value. */
export function pairs<Value>(
  before: ReadonlyMap<string, Value>,
  after: ReadonlyMap<string, Value>,
): [key: string, before: Value | undefined, after: Value | undefined][] {
  return [...new Set([...before.keys(), ...after.keys()])].map((key) => [key, before.get(key), after.get(key)]);
}

export function overlap(before: ReadonlyMap<string, unknown>, after: ReadonlyMap<string, unknown>): boolean {
  return [...before.keys()].some((key) => after.has(key));
}
