import { entryOf } from "../codec/base/index.js";
import {
  admits,
  listedIn,
  listOf,
  pathToKey,
  type Kind,
  type Scalar,
  type Shape,
  type Variant,
} from "../sets/index.js";

type Tags = ReadonlyMap<string, ReadonlySet<Scalar>>;

export function variantsOf(shape: Shape, kind: Kind): Variant[] {
  return shape.variants().filter(({ accepted }) => admits(accepted, kind));
}

const known = new WeakMap<Variant, Tags>();

/** The keys whose values an object lists. */
export function listedKeys(variant: Variant): Tags {
  return entryOf(known, variant, () => {
    const entries = variant.names.flatMap((name) => {
      const lists = variant
        .member(name)
        .variants()
        .map((inner) => listedIn(inner));
      return lists.length > 0 && lists.every(Boolean) ? [[name, new Set(lists.flat() as Scalar[])] as const] : [];
    });
    return new Map(entries);
  });
}

/** The keys that tell the members of a union apart: two of them require the key, and have no value of it in common. */
export function tagKeysOf(variants: readonly Variant[]): string[] {
  const firsts = new Map<string, ReadonlySet<Scalar>>();
  const keys = new Set<string>();
  for (const variant of variants.length > 1 ? variants : []) {
    for (const [key, values] of listedKeys(variant)) {
      if (
        variant.required.has(key) &&
        areApart(
          values,
          entryOf(firsts, key, () => values),
        )
      )
        keys.add(key);
    }
  }
  return [...keys];
}

function areApart(left?: ReadonlySet<Scalar>, right?: ReadonlySet<Scalar>): boolean {
  return !!left && !!right && ![...left].some((value) => right.has(value));
}

/** Such as `pay.by is "card"`. */
export function tagOf(path: string, variant: Variant, tagKeys: readonly string[]): string | undefined {
  const key = tagKeys.find((one) => listedKeys(variant).has(one));
  return key === undefined ? key : `${pathToKey(path, key)} is ${listOf([...listedKeys(variant).get(key)!])}`;
}

/** From 0 to 1. */
function likeness(left: Variant, right: Variant): number {
  const names = new Set(left.names);
  const shared = right.names.filter((name) => names.has(name));
  const alike = shared.filter((name) => left.required.has(name) === right.required.has(name));
  const total = names.size + right.names.length - shared.length;
  return total === 0 ? 1 : (shared.length * 0.9 + alike.length * 0.1) / total;
}

/** The members of another union that a variant may have become, the most alike first. */
export function counterpartsOf(variant: Variant, others: readonly Variant[], tagKeys: readonly string[]): Variant[] {
  const tagIn = (one: Variant, key: string): ReadonlySet<Scalar> | undefined => listedKeys(one).get(key);
  return others
    .filter((other) => !tagKeys.some((key) => areApart(tagIn(variant, key), tagIn(other, key))))
    .map((other) => ({
      other,
      score: likeness(variant, other) + tagKeys.filter((key) => tagIn(variant, key) && tagIn(other, key)).length / 2,
    }))
    .filter(({ score }) => score > 0.3)
    .sort((left, right) => right.score - left.score)
    .map(({ other }) => other);
}
