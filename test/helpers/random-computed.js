// Seeded random computed types: recursive conditional, mapped and template types, over tagged aliases.

/** The compiler knows no tags, so it is shown each tagged alias as a type that has the same values. */
export const LEAVES = {
  tagged: `/** @integer @minimum 0 @maximum 1 */ type Bit = number;
    /** @pattern ^id- */ type Key = string;`,
  spelt: "type Bit = 0 | 1; type Key = `id-${string}`;",
};

export const UTILITIES = [
  "interface Box<V> { v: V }",
  "type Frozen<V> = V extends object ? { readonly [K in keyof V]: Frozen<V[K]> } : V;",
  "type Copy<V> = V extends (infer I)[] ? (number extends V['length'] ? Copy<I>[] : Fields<V>) : V extends object ? Fields<V> : V;",
  "type Fields<V> = { [K in keyof V]: Copy<V[K]> };",
  "type Loud<V> = V extends unknown[] ? { [K in keyof V]: Loud<V[K]> } : V extends object ? { [K in keyof V as Uppercase<K & string>]: Loud<V[K]> } : V;",
  "type Walk<V> = V extends [infer H, ...infer R] ? [Walk<H>, ...Walk<R>] : V extends [] ? [] : V extends (infer I)[] ? Walk<I>[] : V;",
  "type Flat<V> = V extends (infer I)[] ? Flat<I> : V;",
  "type Unbox<V> = V extends Box<infer I> ? Unbox<I> : V;",
  "type Reverse<L> = L extends [infer H, ...infer R] ? [...Reverse<R>, H] : [];",
  "type All<L> = L extends [infer H, ...infer R] ? H & All<R> : unknown;",
  "type Get<O, P> = P extends `${infer H}.${infer R}` ? Get<O[H & keyof O], R> : O[P & keyof O];",
  "type Params<P, V> = P extends `${string}:${infer N}/${infer R}` ? { [K in N]: V } & Params<R, V> : P extends `${string}:${infer N}` ? { [K in N]: V } : unknown;",
  "type Times<V, N, L extends unknown[] = []> = L['length'] extends N ? L : Times<V, N, [...L, V]>;",
  "type Merge<A, B> = Fields<{ [K in keyof A as K extends keyof B ? never : K]: A[K] } & B>;",
  "type Choose<S, A, B> = S extends `${string}x${string}` ? A : S extends `${string}${infer R}` ? Choose<R, B, A> : B;",
].join("\n");

const SCALARS = [null, 0, 1, 2, 0.5, "id-1", "a", true];

/** Returns a function that gives `{ text, sample }`, as `randomTypes` does. */
export function randomComputed({ below, chance, pick, times }) {
  const make = (text, exact) => ({ text, sample: () => (chance(0.04) ? pick(SCALARS) : exact()) });
  const loud = (value) => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(loud);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key.toUpperCase(), loud(inner)]));
  };
  const leaf = () =>
    pick([
      make("Bit", () => pick([0, 1, 0, 1, 2])),
      make("Key", () => pick(["id-1", "id-", "id-2", "a"])),
      make("number", () => pick([0, 2])),
      make("string", () => pick(["id-1", "a"])),
      make("(Bit | null)", () => pick([0, null, 1, 2])),
    ]);

  const composites = [
    (a, b) => make(`{ a: ${a.text}; b?: ${b.text} }`, () => ({ a: a.sample(), ...(chance(0.7) && { b: b.sample() }) })),
    (a) => make(`${a.text}[]`, () => times(below(3), a.sample)),
    (a, b) => make(`[${a.text}, ${b.text}]`, () => [a.sample(), b.sample()]),
    (a) => make(`Box<${a.text}>`, () => ({ v: a.sample() })),
    (a) => make(`${pick(["Frozen", "Copy", "Walk"])}<${a.text}>`, a.sample),
    (a) => make(`Loud<${a.text}>`, () => loud(a.sample())),
    (_, __, a = leaf()) => make(pick([`Flat<${a.text}[][]>`, `Unbox<Box<Box<${a.text}>>>`]), a.sample),
    (a, b) => make(`Reverse<[${a.text}, ${b.text}]>`, () => [b.sample(), a.sample()]),
    (a, b) => make(`All<[{ a: ${a.text} }, { b: ${b.text} }]>`, () => ({ a: a.sample(), b: b.sample() })),
    (a, b) => make(`Get<{ a: { b: ${a.text}; c: ${b.text} } }, "a.b">`, a.sample),
    (a) => make(`Params<"/u/:id/p/:n", ${a.text}>`, () => ({ id: a.sample(), n: a.sample() })),
    (a) => make(`Times<${a.text}, 2>`, () => times(2, a.sample)),
    (a, b) => make(`Merge<{ a: ${b.text}; b: ${b.text} }, { a: ${a.text} }>`, () => ({ a: a.sample(), b: b.sample() })),
    (a, b) => make(`Choose<"${pick(["x", "a", "ab"])}", ${a.text}, ${b.text}>`, () => pick([a, b]).sample()),
  ];
  const type = (depth) => (depth === 0 || chance(0.15) ? leaf() : pick(composites)(type(depth - 1), type(depth - 1)));
  return () => pick(composites)(type(2), type(2));
}
