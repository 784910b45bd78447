import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { compile } from "schemafor/ajv";
import { arbitrary, NoValueError, sample } from "schemafor/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";

const require = createRequire(import.meta.url);
const codecs = run({
  "main.ts": `
    import { check, codecFor, decoderFor } from "schemafor/codec";
    interface Order {
      /** @format uuid */ id: string;
      /** @pattern ^[A-Z]{3}-[0-9]+$ */ sku: string;
      at: Date;
      /** @integer @minimum 1 @maximum 3 */ n: number;
      parts: Order[];
    }
    export const order = codecFor<Order>();
    export const rich = codecFor<{ big: bigint; tags: Set<string>; ages: Map<string, number>; bytes: Uint8Array; site: URL; /** @rename snake_case */ camelCase: [...string[], number] }>();
    export const reply = codecFor<{ note?: string; at: Date }>({ dialect: "openai" });
    interface Span { from: number; to: number }
    type Name = string;
    export const range = codecFor<Span[]>({ checks: [check<Span>(({ from, to }) => (from < to ? undefined : "is backwards"))] });
    export const never = codecFor<{ name: Name }>({ checks: [check<Name>(() => "is taken")] });
    export const aliased = codecFor<{ /** @alias old */ x: string; /** @example "Ada" */ name: string; on?: true }>();
    export const numbered = codecFor<{ width: \`\${number}px\` }>();
    export const decoder = decoderFor<string>();`,
});
const { order } = codecs;
const object = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const smallestFailure = (source, passes) =>
  fc.check(fc.property(arbitrary(source), passes), { seed: 1, numRuns: 500 }).counterexample[0];

test("a codec's values are decoded, and the same for a seed", () => {
  assert.equal(sample(order, { seed: 1 }), sample(order, { seed: 1 }));
  assert.not.equal(sample(order, { seed: 1 }), sample(order, { seed: 2 }));
  fc.assert(
    fc.property(arbitrary(order), (value) => order.is(value) && value.at instanceof Date),
    { seed: 1 },
  );
  assert.ok(fc.sample(arbitrary(order), { seed: 1 }).some(({ parts }) => parts[0]?.parts.length > 0));
});

test("conversions, dialects and the codec's own checks are honoured", () => {
  for (const name of ["rich", "reply", "range"]) {
    const values = [sample(codecs[name]), ...fc.sample(arbitrary(codecs[name]), { seed: 1 })];
    assert.ok(values.every(codecs[name].is), name);
  }
  assert.instance(sample(codecs.rich).ages, Map);
  assert.throws(() => sample(codecs.never), /refused 500 values .* because name /);
  assert.throws(() => sample(codecs.decoder), /Use codecFor/);
});

test("a sample prefers examples, then defaults, if they are valid", () => {
  const schema = object(
    {
      a: { type: "string", examples: ["Ada"], default: "x" },
      b: { type: "integer", default: 8080 },
      c: { type: "integer", minimum: 5, maximum: 5, default: 1 },
      d: { type: "string", deprecated: true },
      e: { type: ["null", "boolean"], enum: [null, true] },
    },
    [],
  );
  assert.equal(sample(schema), { a: "Ada", b: 8080, c: 5, e: true });
  assert.is(
    sample({ type: "string", pattern: "^(\\w{9})-\\1$", examples: ["schemafor-schemafor"] }),
    "schemafor-schemafor",
  );
});

test("values are valid, and vary, under each kind of rule", () => {
  const schemas = [
    { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
    { type: "integer", multipleOf: 7, minimum: 1e9 },
    { type: "string", minLength: 300, pattern: "^\\p{Script=Greek}+$" },
    { type: "string", format: "email", maxLength: 12 },
    { type: "string", pattern: "^(?=.*\\d)(?=.*[A-Z]).{8,}$" },
    { type: "array", items: { type: "integer", minimum: 1, maximum: 12 }, uniqueItems: true, minItems: 10 },
    { type: "string", format: "date", formatMaximum: "2030-01-01" },
    { type: "array", items: { type: "number" }, contains: { const: 42 } },
    { type: "object", propertyNames: { pattern: "^x-" }, additionalProperties: { type: "boolean" }, minProperties: 3 },
    {
      oneOf: [
        { type: "integer", multipleOf: 2 },
        { type: "integer", multipleOf: 3 },
      ],
    },
    {
      ...object({ a: { type: "integer" }, b: { type: "string" } }, ["a"]),
      if: object({ a: { minimum: 0 } }),
      then: { required: ["b"] },
    },
    true,
  ];
  for (const schema of schemas) {
    const values = [sample(schema), ...fc.sample(arbitrary(schema), { seed: 1, numRuns: 40 })];
    assert.equal(values.flatMap(compile(schema)), [], JSON.stringify(schema));
    assert.ok(new Set(values.map((value) => JSON.stringify(value))).size > 12, JSON.stringify(schema));
  }
});

test("values reach the limits of length", () => {
  const longest = (schema) => Math.max(...fc.sample(arbitrary(schema), { seed: 1 }).map(({ length }) => length));
  assert.equal(
    [longest({ type: "string", maxLength: 255 }), longest({ type: "array", items: { const: 1 }, maxItems: 100 })],
    [255, 100],
  );
});

test("an alias costs no other key its example", () => {
  const { x, ...rest } = sample(codecs.aliased);
  assert.equal([typeof x, rest], ["string", { name: "Ada", on: true }]);
  assert.match(sample(codecs.numbered).width, /^\d+px$/);
});

test("values shrink, and stay valid", () => {
  const counted = object({ n: { type: "integer", minimum: 10, multipleOf: 5 }, note: { type: "string" } }, ["n"]);
  assert.equal(
    smallestFailure(counted, ({ n }) => n < 98),
    { n: 100 },
  );
  assert.equal(
    smallestFailure({ type: "array", items: { type: "string", minLength: 2 } }, (list) => list.length < 2),
    ["aa", "aa"],
  );
  const { n, parts, sku } = smallestFailure(order, (value) => value.n < 2);
  assert.equal([n, parts, sku], [2, [], "AAA-0"]);
});

test("a schema with no value says where", () => {
  const faults = [
    [false, "it has rules that nothing meets"],
    [
      object({
        lines: { type: "array", minItems: 1, items: object({ n: { type: "integer", minimum: 5, maximum: 3 } }) },
      }),
      "lines[].n must be an integer, and be at least 5, and be at most 3",
    ],
    [object({ next: { $ref: "#" } }), "next requires itself"],
    [object({ id: { type: "string", pattern: "^(\\w{9})-\\1(?<!a)$" } }), "No value of the schema was found for id"],
  ];
  for (const [schema, message] of faults)
    for (const make of [sample, arbitrary])
      assert.throws(
        () => make(schema),
        (error) => error instanceof NoValueError && error.message.includes(message),
        message,
      );
});

test("an edit of the schema or of a sample is not carried into the next", () => {
  const schema = object({ a: { default: [1] } });
  sample(schema).a.push(2);
  assert.equal(sample(schema), { a: [1] });
  schema.properties.a = { const: 3 };
  assert.equal(sample(schema), { a: 3 });
});

test("vega-lite's schema has samples, also through require", () => {
  const schema = JSON.parse(readFileSync(require.resolve("vega-lite/vega-lite-schema.json"), "utf8"));
  const mark = { definitions: schema.definitions, $schema: schema.$schema, $ref: "#/definitions/MarkDef" };
  const values = [sample(mark), ...fc.sample(require("schemafor/testing").arbitrary(mark), { seed: 1, numRuns: 10 })];
  assert.equal(values.flatMap(compile(mark)), []);
});

test.run();
