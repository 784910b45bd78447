import { identityOf } from "./checks.js";
import { Halt, inconvertible } from "./issue.js";
import { conversionAt, entryOf, tableFor } from "./session.js";

// How generated code converts the parts of a value, so that a fault learns its path.

type Convert = (value: unknown, depth: number) => unknown;

export function at(key: string | number, convert: Convert, value: unknown, depth: number): unknown {
  try {
    return convert(value, depth + 1);
  } catch (thrown) {
    if (thrown instanceof Halt && thrown.keyword !== "depth") thrown.path.unshift(key);
    throw thrown;
  }
}

/** Converts a list. `converters` has one for each leading item and then one for the rest, or nothing for a plain one. */
export function each(list: readonly unknown[], depth: number, ...converters: (Convert | undefined)[]): unknown[] {
  return list.map((item, i) => {
    const convert = converters[Math.min(i, converters.length - 1)];
    return convert ? at(i, convert, item, depth) : item;
  });
}

/** Two texts may mean one value, as two offsets may one instant. Such items would be written alike, or one be lost. */
export function distinct<Item>(items: Item[], depth: number, encode?: Convert, keys?: readonly string[]): Item[] {
  const seen = new Set<string>();
  if (items.length < 2) return items;
  // An inner list's items are encoded again for each list around them, unless that is remembered.
  const encoded = tableFor<unknown>(encode);
  items.forEach((item, i) => {
    const key = keys?.[i] ?? i;
    const identity = identityOf(encode ? entryOf(encoded, item, () => at(key, encode, item, depth)) : item);
    if (seen.has(identity)) at(key, () => inconvertible(item, "must not mean the same as an earlier one"), item, depth);
    seen.add(identity);
  });
  return items;
}

/** For a list whose items `distinct` may have encoded already. */
export function reusing(encode: Convert): Convert {
  const encoded = tableFor<unknown>(encode);
  return (item, depth) => encoded.get(item) ?? encode(item, depth);
}

/** A copy that also has those of `names` that the object inherits or hides, such as the getters of a class. */
export function copy(object: Record<string, unknown>, names: readonly string[] = []): object {
  const copied = { ...object };
  for (const name of names) if (!(name in copied) && object[name] !== undefined) copied[name] = object[name];
  return copied;
}

type Member = readonly [fits: (value: unknown, depth: number) => boolean, convert?: Convert];

/** Converts by the first member of a union that fits and can. One fits at least. */
export function firstOf(value: unknown, depth: number, ...members: Member[]): unknown {
  let first: Halt | undefined;
  for (const [fits, convert] of members) {
    if (!fits(value, depth)) continue;
    if (!convert) return value;
    // In a recursive union that fails far down, each level would double the work.
    const failures = tableFor<Halt>(convert);
    try {
      if (!failures.has(value)) return convert(value, depth);
    } catch (thrown) {
      if (!(thrown instanceof Halt) || thrown.keyword !== "conversion") throw thrown;
      failures.set(value, thrown);
    }
    first ??= failures.get(value);
  }
  const halt = new Halt(first!.message, first!.keyword);
  halt.path.push(...first!.path);
  throw halt;
}

export function convertOwn(index: number, way: "decode" | "encode", value: unknown): unknown {
  try {
    return conversionAt(index)[way](value);
  } catch (thrown) {
    return inconvertible(value, `cannot be converted: ${(thrown as Partial<Error> | undefined)?.message ?? thrown}`);
  }
}

export function isOwn(index: number, value: unknown): boolean {
  const own = conversionAt(index);
  if (own.is) return own.is(value);
  try {
    const back = own.decode(own.encode(value)) as object;
    return typeof back === typeof value && (typeof back !== "object" || value instanceof back.constructor);
  } catch {
    return false;
  }
}
