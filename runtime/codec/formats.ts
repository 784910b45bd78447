import { getOwn } from "../core/index.js";

// ajv-formats is the standard here, but bundling it would cost more than the rest of a codec. So the build copies the
// patterns that a codec needs out of it, and the formats that are no pattern are checked here.

/** Regular expressions as source and flags, all of which a string must match. */
export type FormatPatterns = Readonly<Record<string, readonly (readonly [string, string])[]>>;

const patterns = new Map<string, RegExp[]>();

export function learnFormats(formats: FormatPatterns): void {
  for (const [name, all] of Object.entries(formats))
    patterns.set(
      name,
      all.map(([source, flags]) => new RegExp(source, flags)),
    );
}

function isDay(text: string): boolean {
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-(?!00)(\d\d)$/.exec(text) ?? [];
  // The calendar repeats every 400 years, and `Date` takes a year below 100 for one in the 1900s.
  return +day! < 29 || +day! <= new Date(Date.UTC(+year! + 400, +month!, 0)).getUTCDate();
}

function isTime(text: string, needsZone: boolean): boolean {
  const match = /^(\d\d):(\d\d):(\d\d(?:\.\d+)?)(z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i.exec(text);
  if (!match || (needsZone && !match[4])) return false;
  const [, hour, minute, second, , sign = "+", zoneHours = 0, zoneMinutes = 0] = match;
  if (+hour! < 24 && +minute! < 60 && +second! < 60) return true;
  // A leap second ends the day in UTC.
  const minutes = +minute! - +(sign + zoneMinutes);
  const hours = +hour! - +(sign + zoneHours) - +(minutes < 0);
  return +second! < 61 && (minutes === 59 || minutes === -1) && (hours === 23 || hours === -1);
}

function isRegExp(source: string): boolean {
  try {
    RegExp(source);
    return !/[^\\]\\Z/.test(source);
  } catch {
    return false;
  }
}

const isMoment = (text: string, needsZone: boolean): boolean =>
  /t|\s/i.test(text.charAt(10)) && isDay(text.slice(0, 10)) && isTime(text.slice(11), needsZone);

const CHECKS: Readonly<Record<string, (text: string, needsZone: boolean) => boolean>> = {
  date: isDay,
  time: isTime,
  "date-time": isMoment,
  regex: isRegExp,
};

/** A format concerns either strings or numbers, and an unknown one accepts everything. */
export function formatCheck(name: string): (value: unknown) => boolean {
  if (name === "int32" || name === "int64") {
    return (value) => typeof value !== "number" || (name === "int32" ? value === (value | 0) : Number.isInteger(value));
  }
  const own = name.replace(/^iso-(?=.*time)/, "");
  const check = getOwn(CHECKS, own);
  const all = patterns.get(name) ?? [];
  return (value) =>
    typeof value !== "string" || (check ? check(value, own === name) : all.every((pattern) => pattern.test(value)));
}
