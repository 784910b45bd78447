import { isRecord } from "../core/index.js";
import { MAX_DEPTH, tooDeep } from "./issue.js";

// The checks that generated validators and the interpreter share. Each gives Ajv's verdict.

export function codePoints(text: string): number {
  return text.length - (text.match(/[\uD800-\uDBFF][\uDC00-\uDFFF]/g)?.length ?? 0);
}

/** The keys that JSON would write. */
export function keysOf(object: object): string[] {
  return Object.keys(object).filter((key) => (object as Record<string, unknown>)[key] !== undefined);
}

/** The same text for equal values, so that uniqueness takes linear time. */
export function canonical(value: unknown, depth = 0): string {
  if (depth > MAX_DEPTH) tooDeep();
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, depth + 1))}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  return `{${keysOf(value)
    .sort()
    .map((key) => JSON.stringify(key) + canonical(value[key], depth + 1))}}`;
}

export function isUnique(items: readonly unknown[]): boolean {
  return new Set(items.map((item) => canonical(item))).size === items.length;
}
