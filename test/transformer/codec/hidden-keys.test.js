// Seeded types with untagged and recursive unions, skips, renames and conversions.
import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../helpers/compile.js";
import { createRandom } from "../../helpers/random-types.js";
import { counting } from "./support.js";

const FIELDS = [
  { text: "/** @skipSerializing */ hash?: string", value: { hash: "SECRET" }, isHidden: true },
  { text: "/** @ignore */ cache?: string", value: { cache: "SECRET" }, isHidden: true },
  { text: "/** @rename wire */ memory?: number", value: { memory: 1 } },
  { text: "at?: Date", value: { at: new Date(0) } },
  { text: "seen?: Set<bigint>", value: { seen: new Set([1n, 2n]) } },
  { text: "id?: Id", value: {}, make: (Id) => ({ id: new Id("a") }) },
];
const LINKS = [
  ["T", (inner) => inner],
  ["T[]", (inner) => [inner]],
  ["Record<string, T>", (inner) => ({ k: inner })],
  ["[1, T] | null", (inner) => [1, inner]],
];
const PREAMBLE = `import { codecFor, conversion } from "schemafor/codec";
  export class Id { constructor(public text: string) {} show() {} }
  const id = conversion<Id, string>({ decode: (text) => new Id(text), encode: ({ text }) => text });`;

for (const seed of (process.env.SEEDS ?? "1").split(",").map(Number)) {
  test(`no skipped key is written, all can be read back, and work grows at most quadratically (seed ${seed})`, () => {
    const { pick, below, times } = createRandom(seed);
    const types = times(40, () => ({
      link: pick(LINKS),
      members: times(2 + below(3), () => FIELDS.filter(() => below(2) === 0)),
    }));
    const sourceOf = ({ link, members }, n) => `${PREAMBLE}
      type T = ${members.map((fields, i) => `{\nnext?: ${link[0]};\n${fields.map(({ text }) => `${text};\n`).join("")} m${i}: 1 }`).join(" | ")};
      export const codec = codecFor<T>({ conversions: [id], unknownKeys: "${n % 3 ? "keep" : "strip"}" });`;
    const { errors, load } = compile(Object.fromEntries(types.map((type, n) => [`t${n}.ts`, sourceOf(type, n)])));
    assert.equal(errors, []);

    types.forEach(({ link, members }, n) => {
      const { codec, Id } = load(`t${n}.js`);
      // Each level is one member, and also holds what the other members hide.
      const hidden = members.flat().filter(({ isHidden }) => isHidden);
      const level = (inner, i = below(members.length)) =>
        Object.assign(
          { [`m${i}`]: 1 },
          inner && { next: link[1](inner) },
          ...[...members[i], ...hidden].map(({ value, make }) => make?.(Id) ?? value),
        );
      const readsAt = (depth) => {
        const counter = { reads: 0, limit: 1e6 };
        const text = codec.stringify(
          counting(
            times(depth, () => 0).reduce((inner) => level(inner), level()),
            counter,
          ),
        );
        assert.not.match(text, "SECRET", sourceOf({ link, members }, n));
        deepStrictEqual(JSON.parse(codec.stringify(codec.parse(text))), JSON.parse(text));
        assert.ok(codec.tryDecode(counting(JSON.parse(text.replace(/"m\d":1/, '"m":1')), counter)).issues);
        assert.ok(codec.tryDecode(counting(JSON.parse(text.replace(/^(.*)"m\d":1/, '$1"m":1')), counter)).issues);
        return counter.reads;
      };
      assert.ok(readsAt(80) <= 16 * readsAt(20));
    });
  });
}

test.run();
