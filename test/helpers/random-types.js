// Seeded random types, each with a generator of values that are in it or nearly so.

export function createRandom(seed) {
  let state = seed;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (probability) => next() < probability,
    pick: (items) => items[below(items.length)],
    times: (count, make) => Array.from({ length: count }, (_, i) => make(i)),
  };
}

const KEYS = ["a", "b", "c", "kind"];
const SCALARS = [null, true, false, 0, 1, -2.5, "", "a", "b", "id-1", "id-x", "7px"];

/**
 * Returns `{ declarations, next }`; `next()` gives `{ text, sample }`. The types avoid the documented differences
 * from assignability: every object requires a key that no array or string has, so none is empty or weak.
 * With `converting` there are also types whose wire form differs from their own.
 */
export function randomTypes(random, { prefix = "N", converting = false } = {}) {
  const { below, chance, pick, times } = random;
  const declarations = [];
  const anyValue = () =>
    chance(0.7) ? pick(SCALARS) : pick([[], {}, [pick(SCALARS)], { [pick(KEYS)]: pick(SCALARS) }]);
  const make = (text, exact) => ({ text, sample: () => (chance(0.07) ? anyValue() : exact()) });
  const declare = (declaration) => {
    const name = `${prefix}${declarations.length}`;
    declarations.push(declaration(name));
    return name;
  };

  function scalar(mayBeUnknown = true) {
    const literal = pick(SCALARS);
    return pick([
      make("string", () => pick(["", "a", "text"])),
      make("number", () => pick([0, 1, -2.5])),
      make("boolean", () => chance(0.5)),
      mayBeUnknown ? make("unknown", anyValue) : make("null", () => null),
      make("`id-${number}`", () => pick(["id-1", "id--1e3", "id-0x1f", "id-"])),
      make("`${string}px`", () => pick(["7px", "px", "pxx"])),
      ...times(3, () => make(JSON.stringify(literal), () => literal)),
    ]);
  }

  function object(depth, tag, scalarsOnly = false) {
    const keys = KEYS.filter((key) => key !== "kind" && chance(0.6));
    const fields = (keys.length > 0 ? keys : ["a"]).map((key, i) => ({
      key,
      type: scalarsOnly ? scalar(false) : type(depth - 1),
      optional: i > 0 && chance(0.4),
    }));
    if (tag) fields.unshift({ key: "kind", type: make(JSON.stringify(tag), () => tag) });
    const text = `{ ${fields.map(({ key, type: { text: inner }, optional }) => `${key}${optional ? "?" : ""}: ${inner}`).join("; ")} }`;
    const sample = () =>
      Object.fromEntries(
        fields
          .filter(({ optional }) => chance(optional ? 0.6 : 0.97))
          .map(({ key, type: inner }) => [key, inner.sample()]),
      );
    return { ...make(text, sample), exact: sample, keys: fields.map(({ key }) => key) };
  }

  const union = (members) => make(`(${members.map(({ text }) => text).join(" | ")})`, () => pick(members).sample());

  const composites = [
    object,
    (depth) => union(times(2 + below(2), () => type(depth - 1))),
    (depth) => union(["x", "y", "z"].slice(below(2)).map((tag) => object(depth, tag))),
    (depth) => {
      const element = type(depth - 1);
      return make(`Array<${element.text}>`, () => times(below(3), element.sample));
    },
    (depth) => {
      const [first, second] = times(2, () => type(depth - 1));
      const tail = pick([`(${second.text})`, `(${second.text})?`, `...Array<${second.text}>`]);
      return make(`[${first.text}, ${tail}]`, () => [first.sample(), ...times(pick([0, 1, 1, 1, 2]), second.sample)]);
    },
    (depth) => {
      const value = type(depth - 1);
      return make(`Record<string, ${value.text}>`, () =>
        Object.fromEntries(times(below(3), () => [pick(KEYS), value.sample()])),
      );
    },
    (depth) => {
      // Where a primitive meets an object, the object would count as a brand; `unknown` would let `undefined` in.
      const [left, right] = [object(depth, undefined, true), object(depth, "x", true)];
      return make(`(${left.text} & ${right.text})`, () => ({ ...left.exact(), ...right.exact() }));
    },
    (depth) => {
      const inner = object(depth, "x");
      const utility = pick([
        `Required<$>`,
        `Readonly<$>`,
        `Omit<$, "${inner.keys[1]}">`,
        `(Partial<$> & { kind: string })`,
      ]);
      return make(
        utility.replace("$", () => inner.text),
        inner.exact,
      );
    },
    (depth) => {
      const inner = object(depth);
      return make(
        declare((name) => `interface ${name} ${inner.text}`),
        inner.exact,
      );
    },
    (depth) => {
      const inner = type(depth - 1);
      return make(
        declare((name) => `type ${name} = ${inner.text};`),
        inner.sample,
      );
    },
    (depth) => {
      const inner = type(depth - 1);
      const name = declare((own) => `interface ${own}<V> { a: V; next?: ${own}<V> }`);
      const sample = () => ({ a: inner.sample(), ...(chance(0.4) && { next: sample() }) });
      return make(`${name}<${inner.text}>`, sample);
    },
    (depth) => {
      const inner = union(times(3, () => type(depth - 1)));
      return make(`Exclude<${inner.text}, ${pick(["string", "null", "number | boolean"])}>`, inner.sample);
    },
  ];

  const conversions = [
    () => make("Date", () => pick(["2030-01-02T03:04:05.000Z", "2030-01-02t03:04:05+01:00", "2030-02-30T00:00:00Z"])),
    () => make("bigint", () => pick(["0", "-12345678901234567890", "01"])),
    () => make("URL", () => pick(["https://example.com/a?b", "mailto:a@example.com", "/path"])),
    () => make("Uint8Array", () => pick(["", "AP8=", "AP8"])),
    () => make("Set<string>", () => times(below(3), () => pick(["a", "b", "c"]))),
    (depth) => {
      const [value, key] = [type(depth - 1), pick(["string", "number"])];
      return make(`Map<${key}, ${value.text}>`, () =>
        Object.fromEntries(times(below(3), () => [pick(["1", "-2.5", "3", "x"]), value.sample()])),
      );
    },
    (depth) => {
      const [first, second] = times(2, () => type(depth - 1));
      const name = declare(
        (own) => `/** @renameAll snake_case */ interface ${own} {
        /** @alias first */ firstOne: ${first.text};
        /** @default 7 */ theCount: number;
        /** @flatten */ either?: { left: ${second.text} } | { right: true };
      }`,
      );
      const either = () => pick([{}, { left: second.sample() }, { right: true }]);
      return make(name, () => ({
        [pick(["first", "first_one"])]: first.sample(),
        ...(chance(0.5) && { the_count: 1 }),
        ...either(),
      }));
    },
  ];

  function type(depth) {
    if (converting && chance(0.25)) return pick(conversions)(depth);
    return depth <= 0 || chance(0.2) ? scalar() : pick(composites)(depth);
  }
  return { declarations, next: (depth = 3) => type(depth), nextObject: (depth = 3) => object(depth) };
}
