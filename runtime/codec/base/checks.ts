import { isRecord } from "../../core/index.js";
import { classOf, MAX_DEPTH, tooDeep } from "./issue.js";
import { entryOf, tableFor } from "./session.js";

// The checks that generated validators and the interpreter share.

export function codePoints(text: string): number {
  let count = 0;
  for (let i = 0; i < text.length; count++) i += text.codePointAt(i)! > 0xffff ? 2 : 1;
  return count;
}

/** The keys that JSON would write. */
export function keysOf(object: object): string[] {
  return Object.keys(object).filter((key) => (object as Record<string, unknown>)[key] !== undefined);
}

/** The same text for equal values. */
export function canonical(value: unknown, depth = 0): string {
  if (depth > MAX_DEPTH) tooDeep();
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, depth + 1))}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  return `{${keysOf(value)
    .sort()
    .map((key) => JSON.stringify(key) + canonical(value[key], depth + 1))}}`;
}

/** A short text that is the same for values that JSON writes alike. An object is looked at once, however deep it lies. */
export function identityOf(value: unknown, depth = 0): string {
  if (!value || typeof value !== "object") return canonical(value);
  if (depth > MAX_DEPTH) tooDeep();
  return entryOf(tableFor<string>(identityOf), value, () => {
    const { toJSON } = value as { toJSON?: unknown };
    const json: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (!json || typeof json !== "object") return canonical(json);
    const inner = (item: unknown): string => identityOf(item, depth + 1);
    const text = isRecord(json)
      ? `{${keysOf(json)
          .sort()
          .map((key) => JSON.stringify(key) + inner(json[key]))}`
      : `[${(json as unknown[]).map(inner)}`;
    const numbers = tableFor<string>(canonical);
    return entryOf(numbers, text, () => `#${numbers.size}`);
  });
}

export function isUnique(items: readonly unknown[]): boolean {
  return items.length < 2 || new Set(items.map((item) => identityOf(item))).size === items.length;
}

/** The digits of a number as it is written, and the power of ten that they stand for. */
export function decimalOf(written: number | string): [digits: string, exponent: number] {
  const [, whole, fraction = "", exponent = 0] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(`${written}`)!;
  const digits = whole + fraction;
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return [digits.slice(0, end).replace(/^0+/, ""), +exponent - fraction.length + digits.length - end];
}

/** In decimals, since 19.99 / 0.01 is no whole number in binary. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isInteger(step)) return value % step === 0;
  if (!Number.isFinite(value)) return false;
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimalOf(value), decimalOf(step)];
  const shift = exponent - stepExponent;
  return value === 0 || (shift >= 0 && BigInt(digits + "0".repeat(shift)) % BigInt(stepDigits) === BigInt(0));
}

export function isPlain(value: unknown): boolean {
  return isRecord(value) && (value.constructor === Object || classOf(value) === "Object");
}

/** What may be copied as an object that requires no key. A Map or a Date would become an empty one. */
export function isCopyable(value: unknown): boolean {
  return isPlain(value) || classOf(value) === "Error";
}

/** Whether each key of an object is one of these. */
export function hasOnly(object: object, names: ReadonlySet<string>): boolean {
  return Object.keys(object).every((key) => names.has(key));
}
