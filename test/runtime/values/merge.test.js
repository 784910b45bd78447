import { deepStrictEqual as same } from "node:assert";
import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import { mergeSchemas } from "schemafor";
import { test } from "uvu";
import * as assert from "uvu/assert";

const compile = (schema) => new Ajv({ strict: false, meta: false, validateSchema: false }).compile(schema);

/** Checks the merged schema against its parts, and returns the values it accepts. */
function accepted(parts, values) {
  const before = JSON.stringify(parts);
  const merged = compile(mergeSchemas(...parts));
  assert.is(JSON.stringify(parts), before);
  const validators = parts.map(compile);
  const expected = values.filter((value) => validators.every((validate) => validate(value)));
  same(
    values.filter((value) => merged(value)),
    expected,
  );
  return expected;
}

test("colliding definitions are numbered, around names in use", () => {
  const $schema = "https://json-schema.org/draft/2020-12/schema";
  const left = { $schema, $ref: "#/$defs/A", $defs: { A: { minimum: 1 } } };
  const right = { $schema, $ref: "#/$defs/A", default: { $ref: "#" }, $defs: { A: { maximum: 2 }, A2: false } };
  same(mergeSchemas(left, right), {
    $schema,
    allOf: [{ $ref: "#/$defs/A" }, { $ref: "#/$defs/A3", default: { $ref: "#" } }],
    $defs: { A: { minimum: 1 }, A3: { maximum: 2 }, A2: false },
  });
});

test("# keeps meaning its own side", () => {
  const list = { type: "object", properties: { next: { $ref: "#" } } };
  const values = [{ id: 1, next: {} }, { id: 1, next: 1 }, { next: {} }];
  same(accepted([list, { required: ["id"] }, true], values), [values[0]]);
});

for (const [name, side] of Object.entries({
  anchors: (limit) => ({ $ref: "#n", $defs: { N: { $anchor: "n", ...limit } } }),
  "root ids": (limit) => ({ $id: "urn:x:same", $ref: "#/$defs/N", $defs: { N: limit } }),
  "unknown keys": (limit) => ({ $ref: "#/types/A", types: { A: { $ref: "#/types/B" }, B: limit } }),
  components: (limit) => ({ $ref: "#/components/schemas/N", components: { schemas: { N: limit } } }),
  "escaped names": (limit) => ({ $ref: "#/$defs/a~1%20%23%25", $defs: { "a/ #%": limit } }),
  "refs by URI": (limit, $id) => ({ $id, allOf: [{ $ref: `${$id}#/$defs/N` }], $defs: { N: limit } }),
  "embedded resources": (limit, $id) => ({ allOf: [{ $id, allOf: [{ $ref: "#/$defs/N" }], $defs: { N: limit } }] }),
})) {
  test(`keeps ${name} apart`, () => {
    same(accepted([side({ minimum: 1 }, "urn:x:a"), side({ maximum: 1 }, "urn:x:b")], [0, 1, 2]), [1]);
  });
}

test("a definition may be called __proto__", () => {
  const side = { $ref: "#/$defs/__proto__", $defs: { ["__proto__"]: {} } };
  same(mergeSchemas(side, side), {
    allOf: [{ $ref: "#/$defs/__proto__" }, { $ref: "#/$defs/__proto__2" }],
    $defs: { ["__proto__"]: {}, __proto__2: {} },
  });
});

test("discriminator mappings follow their definitions", () => {
  const mapping = { a: "#/components/schemas/A", b: "A" };
  const side = { discriminator: { mapping }, components: { schemas: { A: {} } } };
  same(mergeSchemas(side, side).allOf[1], { discriminator: { mapping: { a: "#/components/schemas/A2", b: "A2" } } });
});

test("refuses what it cannot keep exact", () => {
  assert.throws(() => mergeSchemas({ $ref: "#/$defs/A" }, { $defs: { A: {} } }), /points to no schema/);
  assert.throws(() => mergeSchemas({ $ref: "#/const", const: {} }, {}), /points to no schema/);
  assert.throws(() => mergeSchemas({ $schema: "urn:a" }, { $schema: "urn:b" }), /one dialect/);
  assert.throws(() => mergeSchemas({ items: { $dynamicRef: "#a" } }, {}), /Give its root an \$id/);
  assert.throws(() => mergeSchemas({ not: { $id: "urn:a" } }, { items: { $id: "urn:a" } }), /in two schemas/);
  assert.throws(() => mergeSchemas(), /at least one/);
});

test("accepts exactly what both sides accept", () => {
  const targets = ["#", "#/$defs/A", "#/$defs/A2", "#/definitions/A", "#/properties/a", "#/$defs/A/properties/b"];
  const leaf = fc.constantFrom(true, { type: "object" }, { type: "number" }, { required: ["a"] }, { maxProperties: 1 });
  // Refs occur only below a property, so that validation always ends.
  const child = fc.oneof(
    leaf,
    fc.constantFrom(...targets).map(($ref) => ({ allOf: [{ $ref }], minimum: 0 })),
  );
  const node = fc.tuple(leaf, leaf, child).map(([own, a, b]) => ({ ...own, properties: { a, b, c: b } }));
  const body = node.filter(({ properties }) => properties.b.allOf?.[0].$ref !== targets.at(-1));
  const document = fc
    .tuple(node, body, node, node)
    .map(([root, A, A2, legacy]) => ({ ...root, $defs: { A, A2 }, definitions: { A: legacy } }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.constant(1), fc.dictionary(fc.constantFrom("a", "b", "c"), tie("value"))),
  }));
  let acceptances = 0;
  const exact = fc.property(document, document, fc.array(value, { minLength: 30 }), (left, right, values) => {
    acceptances += accepted([left, right], values).length;
  });
  fc.assert(exact, { seed: 2020, numRuns: 60 });
  assert.ok(acceptances > 100, `only ${acceptances} values were valid`);
});

test.run();
