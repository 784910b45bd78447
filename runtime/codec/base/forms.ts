import { cloneJson, getOwn, setOwn, type Json } from "../../core/index.js";
import { isPlain } from "./checks.js";
import { entriesKind, toList, toSwitch } from "./coerce.js";
import { isFile } from "./files.js";
import { classOf, Halt, MAX_DEPTH, tooDeep } from "./issue.js";
import { entryOf, tableFor } from "./session.js";

// What the fields of an HTML form stand for. Each function leaves any other value as it is.

interface Field {
  readonly values: unknown[];
  parts?: Map<string, Field>;
  isList?: boolean;
  /** Whether a name of it ended in `[]`. */
  isAppended?: boolean;
}

/** Nests names such as `a.b`, `a[b]` and `a[]`, except those in `whole`. An index is a key until a list is wanted. */
export function toNested(value: unknown, whole: readonly string[] = []): unknown {
  const isEntries = entriesKind(value) !== undefined;
  if (!isEntries && !isPlain(value)) return value;
  const root: Field = { values: [], parts: new Map() };
  for (const [name, item] of isEntries ? (value as Iterable<[string, unknown]>) : Object.entries(value as object)) {
    const keys = whole.includes(name) ? [name] : keysIn(name);
    if (item === undefined || leadsToPrototype(keys)) continue;
    const isAppended = keys.length > 1 && keys.at(-1) === "" && keys.pop() === "";
    const field = keys.reduce((outer, key) => entryOf((outer.parts ??= new Map()), key, () => ({ values: [] })), root);
    field.isAppended ||= isAppended;
    field.isList ||= isAppended || Array.isArray(item);
    for (const one of Array.isArray(item) ? item : [item]) field.values.push(one);
  }
  return valueOf(root);
}

/** A name that is not well formed is one key. */
function keysIn(name: string): string[] {
  const keys: string[] = [];
  let end = 0;
  for (const [all, bracketed, bare] of name.matchAll(/\[([^\]]*)\]|(?:^|(?!^)\.)([^.[]+)/gy)) {
    if (keys.push(bracketed ?? bare!) > MAX_DEPTH) tooDeep();
    end += all.length;
  }
  return end === name.length && end > 0 ? keys : [name];
}

/** Such keys would be only data here, but not to code that merges the result into another object. */
function leadsToPrototype(keys: readonly string[]): boolean {
  return keys.some((key, i) => key === "__proto__" || (key === "prototype" && keys[i - 1] === "constructor"));
}

/** `a[]` comes after the highest `a[0]`. Any other field with a value and parts is a list of the two, which its type will refuse. */
function valueOf({ values, parts, isList, isAppended }: Field): unknown {
  if (!parts) return isList || values.length > 1 ? values : values[0];
  const entries = [...parts].map(([key, part]) => [key, valueOf(part)] as const);
  if (isAppended && entries.every(([key]) => isIndex(key))) {
    const next = Math.max(...entries.map(([key]) => +key)) + 1;
    return Object.fromEntries([...entries, ...values.map((item, i) => [next + i, item])]);
  }
  return isList || values.length > 0 ? [...values, Object.fromEntries(entries)] : Object.fromEntries(entries);
}

/** What a field is if it was left empty, or was not sent. An empty one with no value here counts as not sent. */
export type Fill = {
  readonly empty?: Json;
  readonly absent?: Json;
  /** Whether it is trimmed, so that spaces leave it empty. */
  readonly trims?: true;
  /** The other names that it may have been sent under. */
  readonly aliases?: string[];
};

function filled(given: unknown, { empty, absent, trims }: Fill = {}): unknown {
  if (given === undefined) return cloneJson(absent);
  // Form libraries pass on the list that a file input holds.
  const files = typeof given === "object" && classOf(given) === "FileList" && Array.from(given as ArrayLike<unknown>);
  const value = !files ? given : files.length > 1 ? files : (files[0] ?? "");
  const isEmpty =
    typeof value === "string"
      ? !(trims ? value.trim() : value)
      : isFile(value, "Blob") && value.size === 0 && !value.name;
  return !isEmpty ? value : empty !== undefined ? empty : cloneJson(absent);
}

/** `others` is for the keys that `fills` lacks. */
export function toFilled(value: unknown, fills: Readonly<Record<string, Fill>>, others?: Fill): unknown {
  if (!isPlain(value)) return value;
  const copy = {};
  const itemAt = (key: string): unknown =>
    filled(getOwn(value as Record<string, unknown>, key), getOwn(fills, key) ?? others);
  for (const key of new Set([...Object.keys(value as object), ...Object.keys(fills)])) {
    const isAliased = getOwn(fills, key)?.aliases?.some((alias) => itemAt(alias) !== undefined);
    const item = isAliased && !Object.hasOwn(value as object, key) ? undefined : itemAt(key);
    if (item !== undefined) setOwn(copy, key, item);
  }
  return copy;
}

export const MAX_INDEX = 999;

function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key) && +key <= MAX_INDEX;
}

/** In one input. Each `a[999]=on` would otherwise make a thousand items of ten bytes. */
const MAX_GAPS = 100_000;

/** A list may be read again, for each member of a union, but counts once. */
function countGaps(list: unknown, gaps: number): void {
  const counted = tableFor<number>(countGaps);
  if (counted.has(list)) return;
  const total = (counted.get("total") ?? 0) + gaps;
  if (total > MAX_GAPS) throw new Halt(`must have at most ${MAX_GAPS} gaps in its lists`, "maxItems");
  counted.set("total", total).set(list, gaps);
}

/** `fills` has one for each leading item, and one for the rest. Gaps are closed, unless a place has a meaning. */
export function toItems(value: unknown, fills: readonly Fill[], keepsPlaces?: boolean): unknown {
  const keys = isPlain(value) ? Object.keys(value as object) : [];
  const isIndexed = keys.some((key) => /^-?\d*$/.test(key));
  if (isIndexed && !keys.every(isIndex)) return value;
  if (isIndexed && keepsPlaces) countGaps(value, +keys.at(-1)! + 1 - keys.length);
  const list = !isIndexed ? toList(value) : keepsPlaces ? Object.assign([], value) : Object.values(value as object);
  if (!Array.isArray(list)) return value;
  const length = Math.max(list.length, fills.length - 1);
  const items = Array.from({ length }, (_, i) => filled(list[i], fills[i] ?? fills.at(-1)));
  while (items.length > 0 && items.at(-1) === undefined) items.pop();
  return keepsPlaces ? items : items.filter((item) => item !== undefined);
}

/** Pages often send a hidden "0" before a checkbox of the same name. */
export function toChecked(value: unknown): unknown {
  const answers = (Array.isArray(value) ? value : [value]).map(toSwitch);
  return answers.length > 0 && answers.every((one) => typeof one === "boolean") ? answers.at(-1) : value;
}

export function toMidnight(value: unknown): unknown {
  return typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) ? `${value}T00:00:00Z` : value;
}

/** Whether a value is what a `datetime-local` input sends. */
export function lacksZone(value: unknown): boolean {
  return typeof value === "string" && /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/.test(value);
}
