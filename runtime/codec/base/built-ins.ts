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
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999;
}

const TWO_DIGITS = /* @__PURE__ */ Array.from({ length: 100 }, (_, i) => `${i}`.padStart(2, "0"));

const padded = (number: number): string => TWO_DIGITS[Math.floor(number)]!;

/** What `toISOString` gives, several times as fast. A subclass may have its own. */
export function encodeDate(date: Date, isDay: boolean): string {
  if (date.constructor !== Date || !hasFourDigits(date)) return date.toISOString().slice(0, isDay ? -14 : undefined);
  const [year, millisecond] = [date.getUTCFullYear(), date.getUTCMilliseconds()];
  const day = `${padded(year / 100)}${padded(year % 100)}-${padded(date.getUTCMonth() + 1)}-${padded(date.getUTCDate())}`;
  if (isDay) return day;
  const time = `${padded(date.getUTCHours())}:${padded(date.getUTCMinutes())}:${padded(date.getUTCSeconds())}`;
  return `${day}T${time}.${padded(millisecond / 10)}${millisecond % 10}Z`;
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

export function decodeNumberKey(key: string): number {
  const isExact = key === "0" || (Number.isFinite(+key) && `${decimalOf(key)}` === `${decimalOf(+key)}`);
  // From 1e21 a number is written with an exponent, which a key of digits may not have.
  return isExact && !/^-?\d{22,}$/.test(key) ? +key : inconvertible(key, "must be a key that a number holds exactly");
}
