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
function tagKeysOf(variants: readonly Variant[]): string[] {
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
  const key = tagKeys.find((one) => (listedKeys(variant).get(one)?.size ?? Infinity) <= 3);
  return key === undefined ? key : `${pathToKey(path, key)} is ${listOf([...listedKeys(variant).get(key)!])}`;
}

/** Names a member of a union by the keys that the fewest others have. */
export function nameOf({ names, required }: Variant, members: readonly Variant[], tagKeys: readonly string[]): string {
  const rarity = (name: string): number => members.filter((member) => member.names.includes(name)).length;
  const keys = [...(required.size > 0 ? required : names)].map((name) => [rarity(name), name] as const);
  const rarest = keys.sort(([left], [right]) => left - right).map(([, name]) => name);
  const telling = rarest.filter((name) => !tagKeys.includes(name));
  return telling.length > 0 ? `an object with ${listOf(telling.slice(0, 3), "and")}` : "an object";
}

/** From 0 to 1. */
function likeness(left: Variant, right: Variant): number {
  const names = new Set(left.names);
  let [shared, points] = [0, 0];
  for (const name of right.names) {
    if (!names.has(name)) continue;
    shared++;
    points += 0.8 + (left.required.has(name) === right.required.has(name) ? 0.1 : 0);
    points += left.member(name).accepted === right.member(name).accepted ? 0.1 : 0;
  }
  const total = names.size + right.names.length - shared;
  return total === 0 ? 1 : points / total;
}

/** The members of a union on each side of a comparison. */
export interface Unions {
  readonly own: readonly Variant[];
  readonly others: readonly Variant[];
  readonly tagKeys: readonly string[];
}

export function unionsOf([left, right]: readonly [Shape, Shape], kind: Kind): Unions {
  const [own, others] = [variantsOf(left, kind), variantsOf(right, kind)];
  return { own, others, tagKeys: kind === "object" ? [...new Set([own, others].flatMap(tagKeysOf))] : [] };
}

/** Members that are this close to the most alike may be the one that is meant. */
const CLOSE = 0.2;

/**
 * The other side's members that a variant may have become, the likeliest first. Those that have values in common with it
 * come first. One that has none counts only if no other member is more like it.
 */
export function counterpartsOf(
  variant: Variant,
  { own, others, tagKeys }: Unions,
  overlaps: (other: Variant) => boolean,
): Variant[] {
  function score(left: Variant, right: Variant): number {
    const tags = tagKeys.map((key) => [listedKeys(left).get(key), listedKeys(right).get(key)] as const);
    if (tags.some(([one, other]) => areApart(one, other))) return -1;
    return likeness(left, right) + (tags.some(([one, other]) => one && other) ? 0.3 : 0);
  }
  const ranked = others
    .map((other) => ({ other, points: score(variant, other) }))
    .filter(({ points }) => points >= 0)
    .sort((left, right) => right.points - left.points);
  const close = ranked.filter(({ points }) => points >= ranked[0]!.points - CLOSE);
  const sharing = close.filter(({ other }) => overlaps(other));
  const mutual = close.filter(
    (one) => !sharing.includes(one) && one.points > 0.3 && own.every((rival) => score(rival, one.other) <= one.points),
  );
  return [...sharing, ...mutual].map(({ other }) => other);
}
