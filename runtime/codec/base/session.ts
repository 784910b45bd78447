import type { Conversion } from "./conversion.js";

/** One call of a codec. What was found out about an object is kept until it ends, so no object is judged twice. */
let conversions: readonly Conversion<unknown, unknown>[] | undefined;
let tables: Map<unknown, Map<unknown, unknown>> | undefined;

export function inSession<Result>(
  run: (value: unknown, depth: number) => Result,
  value: unknown,
  own: readonly Conversion<unknown, unknown>[] = [],
): Result {
  // A getter or a conversion may call another codec.
  const outerConversions = conversions;
  const outerTables = tables;
  conversions = own;
  tables = undefined;
  try {
    return run(value, 0);
  } finally {
    conversions = outerConversions;
    tables = outerTables;
  }
}

export function conversionAt(index: number): Conversion<unknown, unknown> {
  return conversions![index]!;
}

/** The session's table for one purpose. Outside a session it is a new one. */
export function tableFor<Value>(purpose: unknown): Map<unknown, Value> {
  if (!conversions) return new Map();
  return entryOf((tables ??= new Map()), purpose, () => new Map()) as Map<unknown, Value>;
}

export function entryOf<Key, Value>(
  table: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}

/** For a check that several members of a union lead to. Without it, each level of a value would double the work. */
export function once(check: (value: unknown, depth: number) => boolean, value: unknown, depth: number): boolean {
  if (typeof value !== "object") return check(value, depth);
  return entryOf(tableFor<boolean>(check), value, () => check(value, depth));
}

/** For a function of generated code that remembers objects, or calls a conversion. */
export function withSession<Second, Result>(
  run: (value: unknown, second: Second) => Result,
  own?: readonly Conversion<unknown, unknown>[],
): (value: unknown, second: Second) => Result {
  return (value, second) => inSession(() => run(value, second), value, own);
}
