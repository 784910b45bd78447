import { getOwn } from "../core/index.js";
import { matcherOf } from "./patterns.js";
import { entryOf } from "./session.js";

// The formats that ajv-formats knows, with its verdicts. Bundling that would cost more than the rest of a codec, and
// some of its patterns take quadratic time. Letters may have either case.

export const either = (...patterns: string[]): string => `(?:${patterns.join("|")})`;
export const separated = (item: string, separator: string): string => `${item}(?:${separator}${item})*`;

/** The address of RFC 4291, which may end in one of IPv4. */
export function ipv6(octet: string): string {
  const group = "[\\da-fA-F]{1,4}";
  const last = either(`${group}:${group}`, `${octet}(?:\\.${octet}){3}`);
  const shortened = [0, 1, 2, 3, 4, 5, 6, 7].map((after) => {
    const head = after < 7 ? `(?:(?:${group}:){0,${6 - after}}${group})?` : "";
    return `${head}::${after > 1 ? `(?:${group}:){${after - 2}}${last}` : after ? group : ""}`;
  });
  return either(`(?:${group}:){6}${last}`, ...shortened);
}

/** The grammar of RFC 3986. As in ajv-formats, one slash may lead to a host, and a reference may hold quotes. */
function uri(isReference: boolean): string {
  const char = (more: string): string => either(`[\\w.~!$&'()*+,;=${more}-]`, ESCAPE);
  const quote = isReference ? '"' : "";
  const literal = either(ipv6("(?:25[0-5]|2[0-4]\\d|[01]?\\d\\d?)"), FUTURE_ADDRESS);
  const segments = `(?:/${char(`:@${quote}`)}*)*`;
  const authority = `//?(?:${char(":")}*@)?${either(`\\[${literal}\\]`, `${char(quote)}*`)}(?::\\d*)?`;
  const optional = isReference ? "?" : "";
  const tail = `${char(`:@/?${quote}`)}*`;
  const path = either(authority, `/?${char(`:@${quote}`)}+`) + segments;
  return `(?:[a-zA-Z][a-zA-Z\\d+.-]*:)${optional}(?:${path})${optional}(?:\\?${tail})?(?:#${tail})?`;
}

/** An address on the public web. */
function url(): string {
  const letter = "a-zA-Z\\u00a1-\\uffff";
  const label = separated(`[\\d${letter}]+`, "-");
  const octet = "(?:1?\\d\\d?|2[0-4]\\d|25[0-5])";
  const publicNetwork = either(
    `(?:[1-9]|1[1-9]|[2-9]\\d|1[013458]\\d|12[0-689]|16[0-8]|1[79][013-9]|2[01]\\d|22[0-3])\\.${octet}`,
    "169\\.(?:1?\\d\\d?|2[0-4]\\d|25[0-35])",
    "172\\.(?:[04-9]?\\d|1[0-5]|3[2-9]|1\\d\\d|2[0-4]\\d|25[0-5])",
    "192\\.(?:\\d\\d?|1[0-57-9]\\d|16[0-79]|2[0-4]\\d|25[0-5])",
  );
  const address = `${publicNetwork}\\.${octet}\\.(?:[1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-4])`;
  const host = either(address, `${separated(label, "\\.")}\\.[${letter}]{2,}`);
  return `(?:[hH][tT]{2}[pP][sS]?|[fF][tT][pP])://(?:\\S+@)?${host}(?::\\d{2,5})?(?:/\\S*)?`;
}

export const ESCAPE = "%[\\da-fA-F]{2}";
export const FUTURE_ADDRESS = "[vV][\\da-fA-F]+\\.[\\w.~!$&'()*+,;=:-]+";
export const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const POINTER = "(?:/(?:[^~]|~[01])*)?";
const label = (inside: string): string => `[a-zA-Z\\d](?:[a-zA-Z\\d-]${inside}[a-zA-Z\\d])?`;
const variable = (): string => `(?:\\w|${ESCAPE})+(?::[1-9]\\d{0,3}|\\*)?`;

const PATTERNS: Readonly<Record<string, () => string>> = {
  duration: () => "P(?!$)(?:\\d+W|(?:\\d+Y)?(?:\\d+M)?(?:\\d+D)?(?:T(?!$)(?:\\d+H)?(?:\\d+M)?(?:\\d+S)?)?)",
  uri: () => uri(false),
  "uri-reference": () => uri(true),
  "uri-template": () =>
    `${either("[^\\0- \"'<>%\\\\^`{|}]", ESCAPE, `\\{[+#./;?&=,!@|]?${separated(variable(), ",")}\\}`)}*`,
  url,
  email: () => `${separated("[\\w!#$%&'*+/=?^`{|}~-]+", "\\.")}@${label("*")}(?:\\.${label("*")})+`,
  hostname: () => `(?=.{1,253}\\.?$)${separated(label("{0,61}"), "\\.")}\\.?`,
  ipv4: () => `${OCTET}(?:\\.${OCTET}){3}`,
  ipv6: () => ipv6(OCTET),
  uuid: () => "(?:[uU][rR][nN]:[uU]{2}[iI][dD]:)?[\\da-fA-F]{8}(?:-[\\da-fA-F]{4}){4}[\\da-fA-F]{8}",
  "json-pointer": () => POINTER,
  "json-pointer-uri-fragment": () => `#(?:/${either("[\\w.!$&'()*+,;:=@/-]", ESCAPE, "~[01]")}*)?`,
  "relative-json-pointer": () => `(?:0|[1-9]\\d*)(?:#|${POINTER})`,
  byte: () => "(?:[A-Za-z\\d+/]{4})*(?:[A-Za-z\\d+/]{2}(?:==|[A-Za-z\\d+/]=))?",
};

function isDay(text: string): boolean {
  if (!/^\d{4}-(?:0[1-9]|1[0-2])-(?!00)\d\d$/.test(text)) return false;
  const day = +text.slice(8);
  // The calendar repeats every 400 years, and `Date` takes a year below 100 for one in the 1900s.
  return day < 29 || day <= new Date(Date.UTC(+text.slice(0, 4) + 400, +text.slice(5, 7), 0)).getUTCDate();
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

const checks = new Map<string, (value: unknown) => boolean>();

/** Adds formats for strings, each with the pattern of a whole value. */
export function defineFormats(patterns: Readonly<Record<string, string>> = {}): void {
  for (const [name, pattern] of Object.entries(patterns)) {
    const whole = `^${pattern}$`;
    checks.set(name, (value) => typeof value !== "string" || matcherOf(whole)(value));
  }
}

/** A format concerns either strings or numbers, and an unknown one accepts everything. */
export function formatCheck(name: string): (value: unknown) => boolean {
  return entryOf(checks, name, () => {
    if (name === "int32" || name === "int64")
      return (value) =>
        typeof value !== "number" || (name === "int32" ? value === (value | 0) : Number.isInteger(value));
    const own = name.replace(/^iso-(?=.*time)/, "");
    const pattern = getOwn(PATTERNS, name)?.();
    const check = pattern ? matcherOf(`^${pattern}$`) : getOwn(CHECKS, own);
    return (value) => typeof value !== "string" || !check || check(value, own === name);
  });
}
