import { decimalOf } from "./checks.js";
import { classOf, inconvertible } from "./issue.js";

// The standard types that JSON holds as something else.

export function decodeDate(text: string): Date {
  const isAsDateWrites = text.length === 10 || (text[10] === "T" && text[17] !== "6" && text.endsWith("Z"));
  const date = new Date(isAsDateWrites ? text : timeOf(text));
  const isInRange = isAsDateWrites ? !Number.isNaN(date.getTime()) : hasFourDigits(date);
  return isInRange ? date : inconvertible(text, "must be a date in the years 0 to 9999, in UTC");
}

/** `Date` does not read all of RFC 3339: not a lower-case `t`, a bare hour as the offset, or a leap second. */
function timeOf(text: string): number {
  const normal = text
    .toUpperCase()
    .replace(/\s/, "T")
    .replace(/(T.*[+-]\d\d):?(\d\d)?$/, (_, start, minutes = "00") => `${start}:${minutes}`);
  const regular = normal.replace(/(T\d\d:\d\d:)60/, "$159");
  return Date.parse(regular) + (regular === normal ? 0 : 1000);
}

function hasFourDigits(date: Date): boolean {
  const time = date.getTime();
  return time >= START_OF_YEAR_0 && time < START_OF_YEAR_10000;
}

const DAY = 86_400_000;
const START_OF_YEAR_0 = -62_167_219_200_000;
const START_OF_YEAR_10000 = 253_402_300_800_000;

const digit = (number: number, unit: number): number => 48 + (((number / unit) | 0) % 10);
const pair = (number: number): string => String.fromCharCode(digit(number, 10), digit(number, 1));

/** What `toISOString` gives. It and the getters of `Date` call into the engine, which takes several times as long. */
export function encodeDate(date: Date, isDay: boolean): string {
  // A subclass may write itself otherwise.
  if (date.constructor !== Date || !hasFourDigits(date)) return date.toISOString().slice(0, isDay ? -14 : undefined);
  const time = date.getTime() - START_OF_YEAR_0;
  const days = (time / DAY) | 0;
  if (isDay) return dayText(days);
  const ms = (time - days * DAY) | 0;
  const seconds = (ms / 1000) | 0;
  const clock = `${pair(seconds / 3600)}:${pair((seconds / 60) % 60)}:${pair(seconds % 60)}`;
  return `${dayText(days)}T${clock}.${pair(ms / 10)}${ms % 10}Z`;
}

/** Counts years from 1 March of the year -400, so that each ends with its leap day, and none is negative. */
function dayText(daysSinceYear0: number): string {
  const quarters = 4 * (daysSinceYear0 + 146_037) + 3;
  const century = (quarters / 146_097) | 0;
  const inCentury = (quarters % 146_097) | 3;
  const inYear = (inCentury % 1461) >> 2;
  const sinceMarch = ((5 * inYear + 2) / 153) | 0;
  const day = inYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = ((sinceMarch + 2) % 12) + 1;
  const year = 100 * century + ((inCentury / 1461) | 0) + (month < 3 ? 1 : 0) - 400;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1),
  );
}

export function isDate(value: unknown): value is Date {
  return isA(value, "Date") && !Number.isNaN((value as Date).getTime());
}

export function isA(value: unknown, name: string): boolean {
  return classOf(value) === name;
}

export function decodeUrl(text: string): URL {
  return URL.canParse(text) ? new URL(text) : inconvertible(text, "must be a URL");
}

/** `URL` leaves characters in a path or query that RFC 3986 forbids there, such as the brackets of `?ids[]=1`. */
export function encodeUrl({ href }: URL): string {
  const hostEnd = /^[^/]*\/\/[^/?#]*/.exec(href)?.[0].length ?? 0;
  const fragment = href.indexOf("#");
  return href.replace(/[^\w.~!$&'()*+,;=:@/?%-]|%(?![\da-f]{2})/gi, (char, at: number) =>
    at === fragment || (at < hostEnd && "[]".includes(char)) ? char : encodeURIComponent(char),
  );
}

export function encodeRegExp(pattern: RegExp): string {
  return pattern.flags ? inconvertible(pattern, "must have no flags, which JSON would lose") : pattern.source;
}

/** Both ways go piece by piece, which spares a second copy of the whole. */
const BYTES_AT_ONCE = 3 * 4096;

export function decodeBytes(text: string): Uint8Array {
  const bytes = new Uint8Array((text.length / 4) * 3 - +text.endsWith("=") - +text.endsWith("=="));
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE) {
    const piece = atob(text.slice((at / 3) * 4, ((at + BYTES_AT_ONCE) / 3) * 4));
    for (let i = 0; i < piece.length; i++) bytes[at + i] = piece.charCodeAt(i);
  }
  return bytes;
}

export function encodeBytes(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE)
    text += btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + BYTES_AT_ONCE) as unknown as number[]));
  return text;
}

/** Node's class is taken from the global object, so that no bundler looks for its module. A browser has none. */
const bufferClass = (): { from(memory: ArrayBufferLike): Uint8Array; isBuffer(value: unknown): boolean } | undefined =>
  Reflect.get(globalThis, "Buffer");

export function decodeBuffer(text: string): Uint8Array {
  const bytes = decodeBytes(text);
  return bufferClass()?.from(bytes.buffer) ?? bytes;
}

export function isBuffer(value: unknown): boolean {
  return bufferClass()?.isBuffer(value) ?? isA(value, "Uint8Array");
}

export function decodeNumberKey(key: string): number {
  const isExact = key === "0" || (Number.isFinite(+key) && `${decimalOf(key)}` === `${decimalOf(+key)}`);
  // From 1e21 a number is written with an exponent, which a key of digits may not have.
  return isExact && !/^-?\d{22,}$/.test(key) ? +key : inconvertible(key, "must be a key that a number holds exactly");
}
