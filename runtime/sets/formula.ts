import type { Json } from "../core/index.js";

/** In the order in which an example is looked for. */
export const KINDS = ["string", "number", "boolean", "null", "array", "object"] as const;
export type Kind = (typeof KINDS)[number];
export type Scalar = string | number | boolean | null;

/** Each concerns one kind of value, and all other values pass it. */
export type Rule =
  | { op: "size"; on: "string" | "array" | "object"; side: "min" | "max"; limit: number }
  | { op: "bound"; on: "number"; side: "min" | "max"; limit: number; isExclusive: boolean }
  | { op: "multiple"; on: "number"; step: number }
  | { op: "pattern"; on: "string"; pattern: string }
  | { op: "format"; on: "string"; name: string }
  /** Ajv's `formatMinimum` and its kin, for days and times. */
  | { op: "instant"; on: "string"; side: "min" | "max"; limit: string; isExclusive: boolean }
  /** The items from `start` and before `end`, as far as there are any. */
  | { op: "items"; on: "array"; start: number; end: number; of: Formula }
  /** At least `count` items from `start` on. */
  | { op: "contains"; on: "array"; start: number; count: number; of: Formula }
  | { op: "unique"; on: "array" }
  | { op: "required"; on: "object"; names: readonly string[] }
  | { op: "properties"; on: "object"; members: ReadonlyMap<string, Formula> }
  /** The value of every key that is in `keys`. */
  | { op: "members"; on: "object"; keys: Formula; of: Formula };

export type Body =
  | Rule
  | { op: "all"; parts: readonly Formula[] }
  | { op: "any"; parts: readonly Formula[] }
  | { op: "not"; of: Formula }
  /** Made when it is first needed, which is how a formula can refer to itself. */
  | { op: "later"; get(): Formula }
  | { op: "kind"; kind: Kind }
  | { op: "values"; values: ReadonlySet<Scalar> }
  /** An annotation, which every value passes. */
  | { op: "note"; keyword: string; value: Json };

/** What is worked out once for a formula is kept on it. */
interface Known {
  readonly id: number;
  negation?: Formula;
  kinds?: number;
  refusedKinds?: number;
  lastValue?: Json;
  lastVerdict?: boolean;
  options?: readonly Formula[];
  /** A union that a search takes apart before all else. */
  isUrgent?: boolean;
  /** What a union was written as, if that was an `if` or its like. */
  condition?: Readonly<Record<"when" | "then" | "otherwise", Formula>>;
  /** Whether it is the values that are in several members of a `oneOf`. */
  isOverlap?: boolean;
}

/** A set of JSON values. Formulas that are built alike are the same object. */
export type Formula = Readonly<Body> & Known;
export type Of<Op extends Body["op"]> = Extract<Formula, { op: Op }>;

export function kindOf(value: Json): Kind {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as Kind);
}

export function having<Op extends Body["op"]>(op: Op, formulas: readonly Formula[]): Of<Op>[] {
  return formulas.filter((formula): formula is Of<Op> => formula.op === op);
}

/** Those that are denied, without their `not`. */
export function denied<Op extends Body["op"]>(op: Op, formulas: readonly Formula[]): Of<Op>[] {
  return formulas.flatMap((formula) => (formula.op === "not" && formula.of.op === op ? [formula.of as Of<Op>] : []));
}

export function sizeRange(formulas: readonly Formula[]): [min: number, max: number] {
  let [min, max] = [0, Infinity];
  for (const { side, limit } of having("size", formulas)) {
    if (side === "min") min = Math.max(min, limit);
    else max = Math.min(max, limit);
  }
  return [min, max];
}
