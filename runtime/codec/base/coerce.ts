import { decimalOf } from "./checks.js";
import { classOf } from "./issue.js";
import { entryOf } from "./session.js";

// What the text of a query may stand for. Each function leaves any other value as it is.

export function toNumber(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const number = +value;
  if (!isFinite(number)) return value;
  return `${number}` === value || isSpelling(value, number) ? number : value;
}

/** Whether JSON reads a text as this number. A long ID must not turn into its neighbour. */
function isSpelling(text: string, number: number): boolean {
  return (
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(text) &&
    (Math.abs(number) < 2 ** 53 || `${decimalOf(text)}` === `${decimalOf(number)}`)
  );
}

export function toBoolean(value: unknown): unknown {
  return value === "true" ? true : value === "false" ? false : value;
}

export function toNull(value: unknown): unknown {
  return value === "null" ? null : value;
}

export function toList(value: unknown): unknown {
  return Array.isArray(value) || value === null || value === undefined ? value : [value];
}

/** A key that repeats has a list. Headers come in lower case, and are given the spelling that they have in `names`. */
export function toRecord(value: unknown, names: readonly string[] = []): unknown {
  const kind = typeof (value as Partial<Map<string, unknown>> | undefined)?.get === "function" ? classOf(value) : "";
  if (kind !== "URLSearchParams" && kind !== "FormData" && kind !== "Headers") return value;
  const lists = new Map<string, unknown[]>();
  for (const [key, item] of value as Iterable<[string, unknown]>) {
    const spelt = kind === "Headers" && names.find((name) => name.toLowerCase() === key);
    entryOf(lists, spelt || key, () => []).push(item);
  }
  return Object.fromEntries([...lists].map(([key, items]) => [key, items.length > 1 ? items : items[0]]));
}
