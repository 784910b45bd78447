import { getOwn, isRecord, setOwn } from "../core/index.js";
import { canonical, codePoints, isUnique, keysOf } from "./checks.js";
import { formatCheck } from "./formats.js";
import { holds } from "./interpret.js";
import { classOf, tooDeep } from "./issue.js";

/** A value that is valid by its schema or type, and still has no counterpart on the other side. */
export class Inconvertible extends Error {
  declare readonly value: unknown;

  constructor(value: unknown, message: string) {
    super(message);
    this.value = value;
  }
}

function inconvertible(value: unknown, message: string): never {
  throw new Inconvertible(value, message);
}

/** `Date` does not read all of RFC 3339: not a lower-case `t`, a bare hour as the offset, or a leap second. */
function decodeDate(text: string): Date {
  const normal = text
    .toUpperCase()
    .replace(/\s/, "T")
    .replace(/(T.*[+-]\d\d):?(\d\d)?$/, (_, start, minutes = "00") => `${start}:${minutes}`);
  const regular = normal.replace(/(T\d\d:\d\d:)60/, "$159");
  const date = new Date(Date.parse(regular) + (regular === normal ? 0 : 1000));
  return isDate(date) ? date : inconvertible(text, "must be a date");
}

function isDate(value: unknown): value is Date {
  return isA(value, "Date") && !Number.isNaN(+(value as Date));
}

function isA(value: unknown, name: string): boolean {
  return classOf(value) === name;
}

/**
 * What generated code may call. Code that was compiled by an earlier release needs these, so none is ever changed
 * or removed.
 */
export const SUPPORT = {
  canonical,
  codePoints,
  formatCheck,
  getOwn,
  holds,
  inconvertible,
  isA,
  isPlain: (value: unknown): boolean => isRecord(value) && (value.constructor === Object || isA(value, "Object")),
  isDate,
  isRecord,
  isUnique,
  keysOf,
  setOwn,
  tooDeep,
  decodeDate,
  global: globalThis as object,
  copy: (object: object): object => ({ ...object }),
};
