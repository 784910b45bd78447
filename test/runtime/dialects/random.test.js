// Random schemas, in which any keyword may meet any other: a dialect never narrows, and widens only with a warning.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createRandom } from "../../helpers/random-types.js";
import { assertStrictForOpenAi, converted, validatorIn } from "./support.js";

const ROUNDS = Number(process.env.ROUNDS ?? 120);
const LAX = { strict: false, code: { optimize: false } };
const { below, chance, pick, times } = createRandom(7);
const key = () => pick(["a", "b", "ab"]);

function randomValue(depth) {
  if (depth === 0 || chance(0.3)) return pick([null, true, 0, 1, 2.5, "", "a", "ab"]);
  // Ajv lets an empty array past `contains` in some positions.
  if (chance(0.5)) return times(1 + below(3), () => randomValue(depth - 1));
  return Object.fromEntries(times(below(3), () => [key(), randomValue(depth - 1)]));
}

function randomSchema(depth, mayRefer) {
  const inner = () => (chance(0.1) ? chance(0.5) : randomSchema(depth - 1, mayRefer));
  const plain = [
    () => ({ type: pick(["object", "array", "string", "integer", "null", ["number", "null"], ["array", "object"]]) }),
    () => ({ const: randomValue(0) }),
    () => ({ [pick(["minimum", "exclusiveMinimum", "exclusiveMaximum", "maxLength", "maxItems"])]: below(3) }),
    () => ({ required: [key()] }),
    () => ({ dependentRequired: { [key()]: [key()] } }),
    () => ({ propertyNames: { maxLength: 1 } }),
    () => (mayRefer ? { $ref: "#/$defs/shared" } : {}),
  ];
  const nested = [
    () => ({ [pick(["not", "items", "additionalProperties"])]: inner() }),
    () => ({ [pick(["allOf", "anyOf", "oneOf", "prefixItems"])]: times(1 + below(2), inner) }),
    () => ({ [pick(["properties", "patternProperties", "dependentSchemas"])]: { [key()]: inner() } }),
    () => ({ if: inner(), ...(chance(0.7) && { then: inner() }), ...(chance(0.7) && { else: inner() }) }),
    () => ({ contains: inner(), ...(chance(0.5) && { maxContains: 1 }) }),
  ];
  const parts = times(1 + below(2), () => pick(depth > 0 && chance(0.75) ? nested : plain)());
  const schema = Object.assign({}, ...parts);
  // Ajv skips `contains` for an array that is shorter than the `prefixItems` beside it.
  return "contains" in schema && schema.prefixItems ? { allOf: parts } : schema;
}

const schemas = times(ROUNDS, () => ({ ...randomSchema(3, true), $defs: { shared: randomSchema(2, false) } }));
const values = times(60, () => randomValue(2));
const verdictsOf = (dialect, schema) => {
  const validate = validatorIn(dialect, schema, LAX);
  return values.map((value) => {
    try {
      return validate(value);
    } catch (error) {
      // Ajv's 2020 class can trip over its own record of evaluated keys. Such a value has no verdict to keep.
      if (dialect === "draft-2020-12") return undefined;
      throw error;
    }
  });
};
const expected = schemas.map((schema) => verdictsOf("draft-2020-12", schema));

for (const dialect of ["draft-07", "draft-04", "openapi-3.0"]) {
  test(`random schemas as ${dialect}`, () => {
    schemas.forEach((input, i) => {
      const { schema, warnings } = converted(input, dialect);
      const wrong = verdictsOf(dialect, schema).findIndex(
        (verdict, j) =>
          verdict === !expected[i][j] && expected[i][j] !== undefined && !(verdict && warnings.length > 0),
      );
      assert.is(wrong, -1, [input, schema, values[wrong]].map((json) => JSON.stringify(json)).join("\n"));
    });
  });
}

test("random schemas as openai are refused, or pass the SDK's check", () => {
  let passed = 0;
  for (const input of schemas) {
    try {
      assertStrictForOpenAi(converted(input, "openai").schema);
      passed++;
    } catch (error) {
      assert.match(error.message, "convert() cannot write", `${error.message}\n${JSON.stringify(input)}`);
    }
  }
  assert.ok(passed > ROUNDS / 2, `only ${passed} were converted`);
});

test.run();
