// Generated code strips, coerces and explains. The runtime for the earlier formats does that by following the schema.
import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { codecFor } from "schemafor/codec";
import * as support from "schemafor/codec/runtime";
import { compile } from "../../helpers/compile.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";
import { deepFreeze, lines } from "./support.js";

const SEEDS = (process.env.SEEDS ?? "1").split(",").map(Number);
const OPTIONS = [
  {},
  { unknownKeys: "strip" },
  { coerce: true },
  { unknownKeys: "strip", coerce: true, additionalProperties: false },
  { additionalProperties: false },
];
const HEAD = `import type { DerivedCodec } from "schemafor/codec";
const compiled = <T, O extends {}>(derived?: DerivedCodec<T, O>) => derived;`;

/** A codec of format 2, with the same schemas and conversions. */
function interpreted(compiled, { unknownKeys, coerce }) {
  const { is, decode, encode, schemas } = compiled.link({ ...support, createCodec: (parts) => parts }, {});
  const { input, output } = codecFor(compiled)["~standard"].jsonSchema;
  const [canRead, canWrite] = [input, output].map((schemaIn) => {
    const schema = schemaIn({ target: "draft-2020-12" });
    return (value) => support.holds(schema, schema, value);
  });
  const link = () => ({ canRead, canWrite, is, decode, encode });
  return codecFor({ version: 2, strips: unknownKeys === "strip", coerces: coerce, schemas, link });
}

/** With unknown keys, and with some values as a query would have them. */
function disturbed(value, random) {
  const inner = (item) => disturbed(item, random);
  if (Array.isArray(value)) return value.length === 1 && random.chance(0.2) ? inner(value[0]) : value.map(inner);
  if (!value || typeof value !== "object") return random.chance(0.2) ? String(value) : value;
  const entries = Object.entries(value).map(([key, item]) => [key, inner(item)]);
  return Object.fromEntries(random.chance(0.3) ? [...entries, ["stray", 1]] : entries);
}

function outcome(action) {
  try {
    return { value: action() };
  } catch (thrown) {
    if (!thrown.issues) throw thrown;
    return { issues: lines(thrown.issues).sort() };
  }
}

for (const seed of SEEDS) {
  test(`both agree on verdicts, values and issues (seed ${seed})`, () => {
    const random = createRandom(seed);
    const { declarations, next } = randomTypes(random, { converting: true });
    const types = random.times(150, (i) => ({ ...next(), options: OPTIONS[i % OPTIONS.length] }));
    const files = types.map(({ text, options }, i) => [
      `t${i}.ts`,
      `${HEAD}\nexport const codec = compiled<${text}, ${JSON.stringify(options)}>();`,
    ]);
    const { errors, load } = compile({ ...Object.fromEntries(files), "types.ts": declarations.join("\n") });
    const counts = { accepted: 0, rejected: 0, unwritten: 0 };
    types.forEach(({ text, sample, options }, i) => {
      if (errors.some((line) => line.startsWith(`t${i}.ts`))) return;
      const compiled = load(`t${i}.js`).codec;
      const [codec, oracle] = [codecFor(compiled), interpreted(compiled, options)];
      const compare = (use, input) => {
        const about = `${use} of ${JSON.stringify(input, (_, one) => (typeof one === "bigint" ? `${one}n` : one))} as ${text} with ${JSON.stringify(options)}`;
        const [actual, expected] = [codec, oracle].map((one) => outcome(() => one[use](input)));
        deepStrictEqual({ about, ...actual }, { about, ...expected });
        return actual;
      };
      for (const json of random.times(30, (n) => deepFreeze(n % 2 ? sample() : disturbed(sample(), random)))) {
        const { value, issues } = compare("decode", json);
        counts[issues ? "rejected" : "accepted"]++;
        if (compare("encode", json).issues) counts.unwritten++;
        if (!issues) assert.is(codec.stringify(value), JSON.stringify(compare("encode", value).value));
      }
    });
    assert.ok(
      Object.values(counts).every((count) => count > 500),
      JSON.stringify(counts),
    );
  });
}

test.run();
