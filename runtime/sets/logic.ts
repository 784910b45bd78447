import { canonical, entryOf } from "../codec/base/index.js";
import { isRecord, type Json } from "../core/index.js";
import type { Body, Formula, Kind, Of, Scalar } from "./formula.js";

const MAX_ONE_BY_ONE = 128;

const byNumber = (left: number, right: number): number => left - right;
const idsOf = (formulas: readonly Formula[]): string => `${formulas.map(({ id }) => id).sort(byNumber)}`;

/** Makes formulas, each once. So what two schemas have in common needs no proof, whatever its names and order. */
export class Logic {
  readonly #made = new Map<string, Formula>();
  #count = 0;
  readonly anything = this.#make("", { op: "all", parts: [] });
  readonly nothing = this.#make("", { op: "any", parts: [] });

  constructor() {
    this.anything.negation = this.nothing;
    this.nothing.negation = this.anything;
  }

  #make(key: string, body: Body): Formula {
    return entryOf(this.#made, `${body.op} ${key}`, () => Object.assign(body, { id: this.#count++ }) as Formula);
  }

  #join(op: "all" | "any", given: readonly Formula[], neutral: Formula): Formula {
    if (given.length === 1) return given[0]!;
    const distinct = new Set(given);
    distinct.delete(neutral);
    if (distinct.has(neutral.negation!)) return neutral.negation!;
    const parts = [...distinct];
    return parts.length === 1 ? parts[0]! : this.#make(idsOf(parts), { op, parts });
  }

  all(parts: readonly Formula[]): Formula {
    return this.#join("all", parts, this.anything);
  }

  any(parts: readonly Formula[]): Formula {
    return this.#join("any", parts, this.nothing);
  }

  not(formula: Formula): Formula {
    return (formula.negation ??= { op: "not", of: formula, negation: formula, id: this.#count++ });
  }

  /** At least two of them. A search is quickest when it tries one part at a time, but that takes quadratic space. */
  several(parts: readonly Formula[]): Formula {
    if (parts.length < 2) return this.nothing;
    const middle = parts.length > MAX_ONE_BY_ONE ? parts.length >> 1 : 1;
    const halves = [parts.slice(0, middle), parts.slice(middle)];
    return this.any([this.all(halves.map((half) => this.any(half))), ...halves.map((half) => this.several(half))]);
  }

  condition(when: Formula, then: Formula, otherwise = this.anything): Formula {
    const union = this.any([this.all([when, then]), this.all([this.not(when), otherwise])]);
    if (union.op === "any" && union !== this.nothing) union.condition = { when, then, otherwise };
    return union;
  }

  later(make: () => Formula): Formula {
    let made: Formula | undefined;
    return { op: "later", get: () => (made ??= make()), id: this.#count++ };
  }

  kind(kind: Kind): Formula {
    return this.#make(kind, { op: "kind", kind });
  }

  /** Just these values. */
  values(values: readonly Json[]): Formula {
    const scalars = new Set(values.filter((value): value is Scalar => typeof value !== "object" || value === null));
    const key = `${[...scalars].map((value) => JSON.stringify(value)).sort()}`;
    return this.any([
      scalars.size > 0 ? this.#make(key, { op: "values", values: scalars }) : this.nothing,
      ...values.flatMap((value) => (Array.isArray(value) || isRecord(value) ? [this.#exactly(value)] : [])),
    ]);
  }

  #exactly(value: Json[] | Record<string, Json>): Formula {
    if (Array.isArray(value)) {
      const items = value.map((item, i) => this.items(i, i + 1, this.values([item])));
      const sizes = [this.size("array", "min", value.length), this.size("array", "max", value.length)];
      return this.all([this.kind("array"), ...sizes, ...items]);
    }
    const names = Object.keys(value);
    return this.all([
      this.kind("object"),
      this.required(names),
      this.properties(names.map((name) => [name, this.values([value[name]!])])),
      this.members(this.not(this.values(names)), this.nothing),
    ]);
  }

  note(keyword: string, value: Json): Formula {
    return this.#make(`${keyword} ${canonical(value)}`, { op: "note", keyword, value });
  }

  size(on: Of<"size">["on"], side: "min" | "max", limit: number): Formula {
    if (side === "min" && limit <= 0) return this.anything;
    return this.#make(`${on} ${side} ${limit}`, { op: "size", on, side, limit });
  }

  bound(side: "min" | "max", limit: number, isExclusive = false): Formula {
    return this.#make(`${side} ${limit} ${isExclusive}`, { op: "bound", on: "number", side, limit, isExclusive });
  }

  instant(side: "min" | "max", limit: string, isExclusive: boolean): Formula {
    return this.#make(`${side} ${limit} ${isExclusive}`, { op: "instant", on: "string", side, limit, isExclusive });
  }

  multiple(step: number): Formula {
    return this.#make(`${step}`, { op: "multiple", on: "number", step });
  }

  pattern(pattern: string): Formula {
    return this.#make(pattern, { op: "pattern", on: "string", pattern });
  }

  format(name: string): Formula {
    return this.#make(name, { op: "format", on: "string", name });
  }

  items(start: number, end: number, of: Formula): Formula {
    return this.#make(`${start} ${end} ${of.id}`, { op: "items", on: "array", start, end, of });
  }

  contains(start: number, count: number, of: Formula): Formula {
    if (count <= 0) return this.anything;
    return this.#make(`${start} ${count} ${of.id}`, { op: "contains", on: "array", start, count, of });
  }

  unique(): Formula {
    return this.#make("", { op: "unique", on: "array" });
  }

  required(names: readonly string[]): Formula {
    if (names.length === 0) return this.anything;
    return this.#make(JSON.stringify(names.toSorted()), { op: "required", on: "object", names });
  }

  properties(members: readonly (readonly [string, Formula])[]): Formula {
    const key = JSON.stringify(members.map(([name, { id }]) => `${id} ${name}`).sort());
    return this.#make(key, { op: "properties", on: "object", members: new Map(members) });
  }

  members(keys: Formula, of: Formula): Formula {
    return this.#make(`${keys.id} ${of.id}`, { op: "members", on: "object", keys, of });
  }

  /** An object that has this key, with such a value. */
  withMember(name: string, of: Formula): Formula {
    return this.all([this.kind("object"), this.required([name]), this.properties([[name, of]])]);
  }

  /** An object that lacks this key. */
  without(name: string): Formula {
    return this.all([this.kind("object"), this.properties([[name, this.nothing]])]);
  }

  /** An array that has such an item at this index. */
  withItem(index: number, of: Formula): Formula {
    return this.all([this.kind("array"), this.size("array", "min", index + 1), this.items(index, index + 1, of)]);
  }
}
