import { decimalOf } from "./checks.js";
import { classOf } from "./issue.js";
import { entryOf } from "./session.js";

// What text may stand for. Each function leaves any other value as it is.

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

/** Also with spaces around it, and the leading zeros or the bare point that a number input allows. */
export function toDecimal(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const number = toNumber(
    value.trim().replace(/^(-?)(?:0+(?=\d)|(?=\.\d))/, (all, sign) => (all === sign ? `${sign}0` : sign)),
  );
  return typeof number === "number" ? number : value;
}

export function toSwitch(value: unknown): unknown {
  const match = typeof value === "string" && /^(?:(true|1|yes|on)|false|0|no|off)$/i.exec(value.trim());
  return match ? match[1] !== undefined : value;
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

/** A comma between double quotes ends no item. A quote opens nothing if it is the last, or follows a word, as in `5"`. */
export function toCommaList(value: unknown, places = 0): unknown {
  if (typeof value !== "string") return toList(value);
  const items: string[] = [];
  const lastQuote = value.lastIndexOf('"');
  for (let i = 0, start = 0, isQuoted = false; i <= value.length; i++) {
    if (value[i] === '"' && value[i - 1] !== "\\")
      isQuoted = !isQuoted && i < lastQuote && !/\w/.test(value.charAt(i - 1));
    if (i === value.length || (value[i] === "," && !isQuoted))
      items.push(value.slice(start, (start = i + 1) - 1).trim());
  }
  while (items.at(-1) === "") items.pop();
  // Among the first `places`, which are a tuple's, an empty item keeps the others where they belong.
  return items.filter((item, i) => item || i < places);
}

/** Only for an object or an array. */
export function toJson(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  try {
    const json: unknown = JSON.parse(value);
    const exact = withLongNumbersQuoted(value);
    return exact === value ? json : JSON.parse(exact);
  } catch {
    return value;
  }
}

/** In valid JSON. A number that would be rounded stays text, as it does outside JSON. */
function withLongNumbersQuoted(json: string): string {
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' || toNumber(token) !== token ? token : `"${token}"`;
  });
}

/** Whether a value is one of the web's lists of names and values, and which. */
export function entriesKind(value: unknown): string | undefined {
  const kind = typeof (value as Partial<Map<string, unknown>> | undefined)?.get === "function" && classOf(value);
  return kind === "URLSearchParams" || kind === "FormData" || kind === "Headers" ? kind : undefined;
}

/**
 * A key that repeats has a list. Headers come in lower case, and are given the spelling that they have in `names`. They
 * also come joined with commas, which is undone for those in `listed`.
 */
export function toRecord(value: unknown, names: readonly string[] = [], listed: readonly string[] = []): unknown {
  const kind = entriesKind(value);
  if (!kind) return value;
  const lists = new Map<string, unknown[]>();
  for (const [key, item] of value as Iterable<[string, unknown]>) {
    const spelt = (kind === "Headers" && names.find((name) => name.toLowerCase() === key)) || key;
    const isJoined = kind === "Headers" && key !== "set-cookie" && listed.includes(spelt);
    entryOf(lists, spelt, () => []).push(isJoined ? toCommaList(item) : item);
  }
  return Object.fromEntries([...lists].map(([key, items]) => [key, items.length > 1 ? items : items[0]]));
}

export function toTrimmed(value: unknown): unknown {
  return typeof value === "string" ? value.trim() : value;
}

export function toLowerCase(value: unknown): unknown {
  return typeof value === "string" ? value.toLowerCase() : value;
}

export function toUpperCase(value: unknown): unknown {
  return typeof value === "string" ? value.toUpperCase() : value;
}
