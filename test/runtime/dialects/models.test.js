import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsWrapper, WRAPPER_KEY } from "../../../dist/esm/runtime/dialects/models/index.js";
import { assertVerdicts } from "../../helpers/judge.js";
import { assertStrictForOpenAi, converted, validatorIn } from "./support.js";

const VENDORS = ["openai", "anthropic"];
const string = { type: "string" };
const number = { type: "number" };
const object = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const names = (count, length = 0) => Array.from({ length: count }, (_, i) => `k${i}`.padEnd(length, "_"));
const wide = (keys, schema = string) => Object.fromEntries(keys.map((key) => [key, schema]));

function check(input, dialect, verdicts) {
  const result = converted(input, dialect);
  if (dialect === "openai") assertStrictForOpenAi(result.schema);
  assertVerdicts(validatorIn(dialect, result.schema), verdicts);
  return result;
}

test("openai: an optional property is required and nullable", () => {
  const properties = {
    a: string,
    b: { type: "string", const: "x" },
    c: { description: "C", $ref: "#/$defs/C" },
    d: { anyOf: [string, number] },
  };
  const nulls = { a: null, b: null, c: null, d: null };
  const { warnings } = check({ ...object({ ...properties, id: number }, ["id"]), $defs: { C: number } }, "openai", {
    accepts: [
      { ...nulls, id: 1 },
      { a: "", b: "x", c: 1, d: 1, id: 1 },
    ],
    rejects: [{ id: 1 }, { ...nulls, id: null }, { ...nulls, id: 1, b: "y" }, { ...nulls, id: 1, extra: 1 }],
  });
  assert.equal(warnings, []);
});

test("openai: null does not leak to another use of an optional property's schema", () => {
  const { schema } = check(object({ a: string, b: { $ref: "#/properties/a" } }, ["b"]), "openai", {
    accepts: [{ a: null, b: "" }],
    rejects: [{ a: null, b: null }],
  });
  assert.equal(schema.properties.b, { $ref: "#/$defs/a" });
});

test("nothing stands beside a $ref for openai; anthropic keeps it, and optional properties", () => {
  const a = { description: "A", $ref: "#/$defs/A" };
  const input = { ...object({ a, b: string }, ["a"]), $defs: { A: string } };
  assert.equal(converted(input, "openai").schema.properties.a, { description: "A", anyOf: [{ $ref: "#/$defs/A" }] });
  assert.equal(converted(input, "anthropic").schema, { ...input, additionalProperties: false });
});

test("a root is wrapped exactly when needsWrapper says so", () => {
  const aliased = {
    ...object({ a: string, b: string }, []),
    allOf: [{ oneOf: [{ required: ["a"] }, { required: ["b"] }] }],
  };
  const union = { anyOf: [object({ a: string }), object({ b: string })] };
  const plain = [object({ a: string }), aliased];
  const wrapped = [string, union, { type: "object", allOf: [union] }, { ...object({}), type: ["object", "null"] }];
  for (const input of [...plain, ...wrapped]) {
    assert.is(needsWrapper(input), wrapped.includes(input));
    for (const dialect of VENDORS) {
      const { schema } = check(input, dialect, { rejects: ["a", null] });
      assert.is(WRAPPER_KEY in schema.properties, wrapped.includes(input));
    }
  }
});

test("recursion follows a wrapped root for openai, and is refused for anthropic", () => {
  const input = { title: "Tree", anyOf: [number, { type: "array", items: { $ref: "#" } }] };
  check(input, "openai", { accepts: [{ value: [1, [2]] }], rejects: [{ value: [{ value: 1 }] }, [1]] });
  assert.throws(() => converted(input, "anthropic"), /#\/anyOf\/1\/items: Anthropic has no recursive schemas/);
});

for (const dialect of VENDORS) {
  test(`${dialect}: forbidden keys and impossible branches go`, () => {
    const input = {
      ...object({ a: { anyOf: [false, string] }, b: { not: {} }, c: { $ref: "#/$defs/No" } }, ["a"]),
      $defs: { No: false },
    };
    assert.equal(converted(input, dialect), {
      schema: { ...object({ a: { anyOf: [string] } }), additionalProperties: false },
      warnings: [],
    });
  });

  test(`${dialect}: intersections are merged before objects are closed`, () => {
    const input = {
      allOf: [
        { $ref: "#/$defs/Base" },
        { oneOf: [object({ k: { const: 1 } }), object({ k: { const: 2 }, n: number })] },
      ],
      $defs: { Base: object({ id: string }) },
    };
    const { warnings } = check(input, dialect, {
      accepts: [{ value: { id: "", k: 1 } }, { value: { id: "", k: 2, n: 1 } }],
      rejects: [{ value: { k: 1 } }, { value: { id: "", k: 2 } }],
    });
    assert.equal(warnings, []);
  });

  test(`${dialect}: tuples, an overlapping oneOf and unknown values warn`, () => {
    const a = { type: "array", prefixItems: [string, number], items: false };
    const { warnings } = check(object({ a, b: { oneOf: [number, { type: "integer" }] }, c: {} }), dialect, {
      accepts: [{ a: ["", 1], b: 1, c: 1 }],
      rejects: [{ a: [true], b: 1, c: 1 }],
    });
    assert.equal(
      [...new Set(warnings.map(({ pointer }) => pointer))],
      ["/properties/a", "/properties/b", "/properties/c"],
    );
  });

  test(`${dialect}: refusals give the path and the way out`, () => {
    const refusals = [
      [{ type: "object", additionalProperties: string }, "Use an array of { key, value }"],
      [{ type: "object", patternProperties: { "^a": string } }, "Use an array of { key, value }"],
      [{ not: {} }, "Make the property optional"],
      [{ $ref: "other.json" }, "Put its target"],
      [{ const: { a: 1 } }, "Describe the value with a type"],
      [{ $ref: "#", required: ["a"] }, "Declare it as a type of its own"],
    ];
    for (const [a, wayOut] of refusals) {
      const names = ({ message }) =>
        message.split("\n").some((line) => line.includes("#/properties/a: ") && line.includes(wayOut));
      assert.throws(() => converted(object({ a }), dialect), names, wayOut);
    }
  });
}

test("constraints that a vendor lacks move into the description", () => {
  const input = object({
    n: { description: "Age.", type: "number", minimum: 0, default: 1 },
    s: { type: "string", format: "uri", pattern: "^(?!a)", "x-a": 1 },
    l: { type: "array", items: string, minItems: 2 },
  });
  const openai = converted(input, "openai");
  assert.equal(openai.schema.properties, {
    n: { description: "Age.\ndefault: 1", type: "number", minimum: 0 },
    s: { type: "string", description: 'format: "uri"\npattern: "^(?!a)"' },
    l: input.properties.l,
  });
  const anthropic = converted(input, "anthropic");
  assert.equal(anthropic.schema.properties, {
    n: { description: "Age.\nminimum: 0", type: "number", default: 1 },
    s: { type: "string", format: "uri", description: 'pattern: "^(?!a)"' },
    l: { type: "array", items: string, minItems: 1, description: "minItems: 2" },
  });
  assert.equal([openai.warnings.length, anthropic.warnings.length], [1, 3]);
});

const nested = (levels) => (levels === 0 ? string : object({ a: nested(levels - 1) }));
const longEnum = (characters) => [...names(250, 50), "x".repeat(characters - 250 * 50)];
const LIMITS = [
  ["openai", 5000, "properties", (count) => object(wide(names(count)))],
  ["openai", 10, "levels", nested],
  ["openai", 1000, "enum values", (count) => object({ a: { enum: names(count) } })],
  ["openai", 120_000, "characters in names", (count) => object({ a: { const: "x".repeat(count - 1) } })],
  ["openai", 15_000, "characters in this enum", (count) => object({ a: { enum: longEnum(count) } })],
  ["anthropic", 24, "optional properties", (count) => object(wide(names(count)), [])],
  ["anthropic", 16, "properties that are unions", (count) => object(wide(names(count), { type: ["string", "null"] }))],
];

for (const [dialect, limit, things, make] of LIMITS) {
  test(`${dialect} allows ${limit} ${things}`, () => {
    assert.equal(converted(make(limit), dialect).warnings, []);
    assert.throws(
      () => converted(make(limit + 1), dialect),
      new RegExp(`There are ${limit + 1} ${things}.* allows ${limit}`),
    );
  });
}

test("rules whose reach the vendors leave open only warn", () => {
  const deep = { ...object({ a: { $ref: "#/$defs/A" } }), $defs: { A: nested(10) } };
  assert.match(converted(deep, "openai").warnings[0].message, "11 levels");
  assert.is(converted(object({ "a b": string }), "anthropic").warnings[0].pointer, "/properties/a b");
});

test.run();
