import { compatibility } from "schemafor/diff";
import { sample } from "schemafor/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { UntrackedAjv, validatorOf } from "../../helpers/judge.js";
import { randomSchemas } from "../../helpers/random-schemas.js";
import { createRandom } from "../../helpers/random-types.js";

const [FIRST, ROUNDS] = [+(process.env.SEED ?? 1), +(process.env.ROUNDS ?? 120)];
const judge = (schema) =>
  validatorOf(schema, UntrackedAjv, { strict: false, ownProperties: true, validateSchema: false });

/** A copy with one subschema changed: a keyword dropped or added, a union reversed, or a part replaced. */
function mutated(root, random, { schema }) {
  const copy = structuredClone(root);
  const places = [];
  (function collect(part) {
    if (typeof part !== "object") return;
    if (!part.$ref) places.push(part);
    for (const key of ["items", "contains", "additionalProperties", "not", "if", "then"]) collect(part[key]);
    for (const key of ["prefixItems", "allOf", "anyOf", "oneOf", "properties", "patternProperties", "$defs"])
      Object.values(part[key] ?? {}).forEach(collect);
  })(copy);
  // The first places are the nearest to the root, where a change matters most.
  const place = places[random.below(1 + random.below(places.length))];
  const keys = Object.keys(place).filter((key) => key !== "$defs");
  random.pick([
    () => delete place[random.pick(keys)],
    () => Object.assign(place, schema(1, false)),
    () =>
      (place.anyOf ?? place.oneOf ?? place.allOf)?.reverse() ?? (place.anyOf = [schema(1, false), schema(1, false)]),
    () => (keys.forEach((key) => delete place[key]), Object.assign(place, schema(1, false))),
  ])();
  // Ajv lets an empty array pass `contains` where `prefixItems` stands beside it.
  if (place.contains !== undefined) delete place.prefixItems;
  return copy;
}

function samplesOf(schema, count) {
  try {
    return Array.from({ length: count }, (_, seed) => sample(schema, { seed }));
  } catch (error) {
    assert.match(error.message, /no value/i);
    return [];
  }
}

test("no value contradicts a yes, and Ajv confirms each example", () => {
  const counts = { yes: 0, no: 0, unknown: 0 };
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    const random = createRandom(seed);
    const maker = randomSchemas(random, { typed: true });
    const tree = {
      properties: { a: { $ref: "#/$defs/two" }, b: maker.schema(1, false) },
      items: { $ref: "#/$defs/one" },
    };
    const fields = () => ({ a: maker.schema(1), b: maker.schema(1), c1: maker.schema(2) });
    const record = () => ({ type: "object", properties: fields(), required: [random.pick(["a", "b"])] });
    const root = random.pick([
      () => maker.schema(3),
      record,
      () => ({ [random.pick(["oneOf", "anyOf"])]: random.times(3, record) }),
    ])();
    const before = { ...root, $defs: { one: maker.schema(2, false), two: { ...maker.schema(1, false), ...tree } } };
    delete before.$defs.two.contains;
    const after = mutated(mutated(before, random, maker), random, maker);
    const [strict, lenient] = [true, false].map((isStrict) => compatibility(before, after, { strict: isStrict }));
    const sides = [before, after].map((schema) => ({ accepts: judge(schema), samples: samplesOf(schema, 4) }));
    const values = [...random.times(150, () => maker.value(3)), ...sides.flatMap(({ samples }) => samples)];
    const about = (value) => `seed ${seed}: ${JSON.stringify({ value, before, after })}`;

    for (const [name, writer, reader] of [
      ["backward", ...sides],
      ["forward", ...sides.toReversed()],
    ]) {
      for (const value of writer.samples) assert.ok(writer.accepts(value), about(value));
      if (writer.samples.length === 0)
        assert.not.ok(
          values.some((value) => writer.accepts(value)),
          about("empty"),
        );
      const breaks = (value) => writer.accepts(value) && !reader.accepts(value);
      for (const { verdict, example, breaks: places } of [strict[name], lenient[name]]) {
        counts[verdict]++;
        assert.is(verdict === "no", places.length > 0);
        for (const place of places) assert.ok(breaks(place.example), about(place.example));
        if (verdict === "no") assert.ok(breaks(example), about(example));
      }
      if (strict[name].verdict === "yes") {
        for (const value of values) assert.not.ok(breaks(value), about(value));
        assert.is.not(lenient[name].verdict, "no", about(name));
      }
    }
    for (const { message } of lenient.changes) assert.not.match(message, /undefined|\[object/, about(message));
  }
  assert.ok(counts.no > ROUNDS / 2 && counts.yes > ROUNDS && counts.unknown < ROUNDS / 25, JSON.stringify(counts));
  if (process.env.ROUNDS) console.log(counts);
});

test.run();
