// Types whose meaning the kubernetes dialect must keep exactly, with values that the server must store and refuse.
export const SHAPES = {
  tagged: {
    source: `type T = { kind: "a"; size: number } | { kind: "b"; name: string }`,
    accepts: [
      { kind: "a", size: 1.5 },
      { kind: "b", name: "" },
    ],
    rejects: [{ kind: "a", name: "" }, { kind: "c", size: 1 }, { size: 1 }],
  },
  sharedKey: {
    source: `type T =
      | { kind: "text"; /** Words. */ value: string }
      | { kind: "count"; /** Digits. */ value: number | null }
      | { kind: "pair"; value: { on: boolean } }
      | { kind: "list"; value: string[] }`,
    accepts: [
      { kind: "text", value: "a" },
      { kind: "count", value: 1.5 },
      { kind: "count", value: null },
      { kind: "pair", value: { on: true } },
      { kind: "list", value: ["a"] },
    ],
    rejects: [
      { kind: "text", value: 1 },
      { kind: "text", value: null },
      { kind: "count", value: "a" },
      { kind: "count", value: true },
      { kind: "pair", value: [] },
      { kind: "pair", value: { on: 1 } },
      { kind: "list", value: [1] },
    ],
  },
  atMostOne: {
    source: `type T = { a?: string; b?: never } | { a?: never; b?: number }`,
    accepts: [{}, { a: "" }, { b: 1 }],
    rejects: [{ a: "", b: 1 }, { a: 1 }],
  },
  exactlyOne: {
    source: `type T = { id: string } & ({ a: string; b?: never } | { a?: never; b: { c: 1 } })`,
    accepts: [
      { id: "", a: "" },
      { id: "", b: { c: 1 } },
    ],
    rejects: [{ id: "" }, { id: "", a: "", b: { c: 1 } }, { a: "" }],
  },
  alias: {
    source: `interface T { /** @alias q */ query: string }`,
    accepts: [{ q: "" }, { query: "" }],
    rejects: [{}, { q: "", query: "" }],
  },
  flattened: {
    source: `interface T { id: string; /** @flatten */ owner: { user: string } | { team: string } }`,
    accepts: [
      { id: "", user: "" },
      { id: "", team: "" },
    ],
    rejects: [{ id: "" }],
  },
  nullableEnum: { source: `type T = "a" | "b" | null`, accepts: ["a", null], rejects: ["c", 1] },
  nullableUnion: {
    source: `type T = { kind: "a" } | { kind: "b"; n: number } | null`,
    accepts: [null, { kind: "a" }],
    rejects: [{ kind: "b" }],
  },
  numberEnum: { source: `type T = 1 | 2.5`, accepts: [1, 2.5], rejects: [1.5, 2] },
  mixedEnum: { source: `type T = "a" | 1`, accepts: ["a", 1], rejects: [97, 1.5, "b"] },
  intOrString: {
    source: `/** @integer @minimum 1 @pattern ^\\d+%$ */ type T = number | string`,
    accepts: [1, "5%"],
    rejects: [0, 1.5, "5", true],
  },
  unknown: {
    source: `interface T { any: unknown; object: {}; map: Record<string, unknown> }`,
    accepts: [null, [{ a: null }]].map((any) => ({ any, object: { a: { b: 1 } }, map: { a: { b: null }, c: null } })),
    rejects: [{ any: 1, object: 1, map: {} }],
  },
  set: {
    source: `type T = Set<{ a: number }>`,
    accepts: [[{ a: 1 }, { a: 2 }]],
    rejects: [[{ a: 1 }, { a: 1 }]],
  },
  listMap: {
    source: `/** @x-kubernetes-list-type map @x-kubernetes-list-map-keys ["name"] */ type T = { name: string; n: number }[]`,
    accepts: [
      [
        { name: "a", n: 1 },
        { name: "b", n: 1 },
      ],
    ],
    rejects: [
      [
        { name: "a", n: 1 },
        { name: "a", n: 2 },
      ],
    ],
  },
  bounds: { source: `/** @exclusiveMinimum 0 @maximum 2 */ type T = number`, accepts: [0.5, 2], rejects: [0, 3] },
  fractionalBounds: {
    source: `/** @minimum 0.5 @exclusiveMaximum 2.5 */ type T = number`,
    accepts: [0.5, 0.7, 2],
    rejects: [0, 2.5, 3],
  },
  negativeBounds: {
    source: `/** @exclusiveMinimum -2.5 @maximum -0.5 */ type T = number`,
    accepts: [-2, -0.5],
    rejects: [-2.5, 0],
  },
  roundedBounds: {
    source: `/** @integer @minimum 0.5 @exclusiveMaximum 2.5 */ type T = number`,
    accepts: [1, 2],
    rejects: [0, 3],
  },
  fractionalFactor: { source: `/** @multipleOf 2.5 */ type T = number`, accepts: [5, 7.5], rejects: [2, 4, 0.5] },
  escapes: {
    source: `/** @pattern ^[\\u00e0-\\u00ff]\\u{1F600}\\p{Script=Greek}$ */ type T = string`,
    accepts: ["é😀α"],
    rejects: ["e😀α", "é😀a"],
  },
  memberRules: {
    source: `/** @x-kubernetes-validations [{ rule: "self.min <= self.max" }] */
      interface Range { type: "range"; min: number; max: number }
      type T = (Range | { type: "all" })[]`,
    accepts: [[{ type: "all" }, { type: "range", min: 1, max: 2 }]],
    rejects: [[{ type: "range", min: 2, max: 1 }]],
  },
  joinedRules: {
    source: `/** @x-kubernetes-validations [{ rule: "self.n > 0" }] */ interface Count { n: Whole }
      /** @integer */ type Whole = number;
      interface T { /** @x-kubernetes-validations [{ rule: "self.n < 9" }] */ count: Count }`,
    accepts: [{ count: { n: 1 } }],
    rejects: [{ count: { n: 0 } }, { count: { n: 9 } }],
  },
};
