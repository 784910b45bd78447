import { test } from "uvu";
import * as assert from "uvu/assert";
import { converted, validatorIn } from "./support.js";

const DIALECTS = ["draft-2019-09", "draft-07", "draft-04", "openapi-3.1", "openapi-3.0"];
const UP_TO_04 = ["draft-04", "openapi-3.0"];
const UP_TO_07 = ["draft-07", ...UP_TO_04];
const string = { type: "string" };
const number = { type: "number" };
const pair = (...prefixItems) => ({ type: "array", prefixItems, minItems: 2, maxItems: 2 });
const tagged = (k, v) => ({ type: "object", properties: { k: { const: k }, v }, required: ["k"] });

/** Each row: a schema, values that it accepts, values that it rejects, and the dialects that must warn and widen. */
// prettier-ignore
const ROWS = {
  "a tuple with a rest": [{ prefixItems: [string], items: number }, [["a", 1], []], [[1], ["a", "b"]], ["openapi-3.0"]],
  "a closed tuple": [{ prefixItems: [string, string], items: false }, [["a"], ["a", "b"]], [["a", "b", "c"], [1]]],
  "a uniform tuple": [pair(number, number), [[1, 2]], [[1, "a"], [1]]],
  "a ref into a tuple": [{ properties: { a: { prefixItems: [string], items: number }, b: { $ref: "#/properties/a/items" } } }, [{ b: 1 }], [{ b: "a" }], ["openapi-3.0"]],
  "a ref with siblings": [{ $ref: "#/$defs/n", minimum: 1, $defs: { n: number } }, [1], [0, "a"]],
  "a ref to a boolean": [{ items: { $ref: "#/$defs/no" }, $defs: { no: false } }, [[]], [[1]]],
  "a ref that needs escapes": [{ items: { $ref: "#/properties/a~1b%25" }, properties: { "a/b%": number } }, [[1]], [["a"], { "a/b%": "" }]],
  "inner definitions": [{ items: { $ref: "#/items/$defs/n", $defs: { n: number } } }, [[1]], [["a"]]],
  "both kinds of definitions": [{ anyOf: [{ $ref: "#/$defs/a" }, { $ref: "#/definitions/a" }], $defs: { a: number }, definitions: { a: string } }, [1, "a"], [true]],
  "a recursive root": [{ type: "array", items: { $ref: "#" } }, [[[], [[]]]], [[[1]]]],
  "an embedded resource": [{ items: { $ref: "inner.json" }, $defs: { n: string, inner: { $id: "inner.json", items: { $ref: "#/$defs/n" }, $defs: { n: number } } } }, [[[1]]], [[["a"]]]],
  "booleans": [{ properties: { yes: true, no: false } }, [{ yes: 1 }], [{ no: 1 }]],
  "const beside enum": [{ const: 1, enum: [1, 2] }, [1], [2]],
  "const outside enum": [{ const: 3, enum: [1, 2] }, [], [1, 3]],
  "an empty required": [{ type: "object", required: [] }, [{}], [1]],
  "exclusive bounds": [{ exclusiveMinimum: 1, minimum: 1, exclusiveMaximum: 9, maximum: 5 }, [2, 5], [1, 6]],
  "null": [{ type: "null" }, [null], [{}, 0]],
  "a nullable enum": [{ type: ["string", "null"], enum: ["a", null] }, ["a", null], ["b"]],
  "a list of types": [{ type: ["string", "array", "null"] }, ["a", [], null], [1]],
  "if, then and else": [{ if: { $ref: "#/$defs/n" }, then: { minimum: 1 }, else: string, $defs: { n: number } }, [1, "a"], [0, true]],
  "contains": [{ contains: number, not: { maxItems: 1, type: "array" } }, [["a", 1], "a"], [["a", "b"], [1]]],
  "counted contains": [{ contains: number, minContains: 2, maxContains: 2 }, [[1, 2]], [["a"], [1], [1, 2, 3]], UP_TO_07],
  "dependencies of both kinds": [{ dependentRequired: { a: ["b"], c: [] }, dependentSchemas: { a: { required: ["c"] } } }, [{}, 1, { a: 1, b: 1, c: 1 }], [{ a: 1, b: 1 }, { a: 1, c: 1 }]],
  "propertyNames": [{ propertyNames: { maxLength: 1 } }, [{ a: 1 }], [{ ab: 1 }], UP_TO_04],
  "patternProperties": [{ patternProperties: { "^a": number }, additionalProperties: false }, [{ a: 1 }], [{ b: 1 }, { a: "" }], ["openapi-3.0"]],
  "a Unicode pattern": [{ pattern: "^\\p{Lu}" }, ["É"], ["é"], ["openapi-3.0"]],
  "unevaluatedProperties over allOf": [{ allOf: [{ properties: { a: number } }], unevaluatedProperties: false }, [{ a: 1 }], [{ b: 1 }, { a: "" }]],
  "unevaluatedProperties over anyOf": [{ anyOf: [{ properties: { a: number } }, { properties: { b: number } }], unevaluatedProperties: false }, [{ a: 1, b: 1 }], [{ c: 1 }, { a: 1, b: "" }], UP_TO_07],
  "unevaluatedItems": [{ allOf: [{ prefixItems: [string] }], unevaluatedItems: false }, [["a"]], [["a", 1], [1]], ["openapi-3.0"]],
  "a widening under not": [{ not: { type: "object", propertyNames: { const: "a" } } }, [{ b: 1 }], [{ a: 1 }], UP_TO_04],
  "a widening under not, through a ref": [{ not: { $ref: "#/$defs/p" }, $defs: { p: pair(string, number) } }, [[1, "a"]], [["a", 1]], ["openapi-3.0"]],
  "a widening under if": [{ if: { contains: number, maxContains: 1 }, then: { maxItems: 1 } }, [[1, 2]], [[1, "a"]], UP_TO_07],
  "a widening under oneOf": [{ oneOf: [pair(string, number), pair(number, string)] }, [["a", 1]], [[1, 1]], ["openapi-3.0"]],
  "tuple members that a widening makes alike": [{ not: pair({ type: "object", propertyNames: false }, { type: "object" }) }, [[{ a: 1 }, {}]], [[{}, {}]], UP_TO_04],
  "an emptied not in a tuple": [{ prefixItems: [{ not: { propertyNames: false } }], items: string }, [[{ a: 1 }]], [[{}]], UP_TO_04],
};

for (const [name, [input, accepts, rejects, widenedIn = []]] of Object.entries(ROWS)) {
  test(name, () => {
    const original = validatorIn("draft-2020-12", input);
    assert.equal([accepts.filter((value) => !original(value)), rejects.filter((value) => original(value))], [[], []]);
    for (const dialect of DIALECTS) {
      const { schema, warnings } = converted(input, dialect);
      const validate = validatorIn(dialect, schema);
      const shown = `${dialect}: ${JSON.stringify(schema)}`;
      assert.is(warnings.length > 0, widenedIn.includes(dialect), `warnings of ${shown}`);
      for (const value of accepts) assert.ok(validate(value), `${shown} rejects ${JSON.stringify(value)}`);
      if (warnings.length > 0) continue;
      for (const value of rejects) assert.not.ok(validate(value), `${shown} accepts ${JSON.stringify(value)}`);
    }
  });
}

// Ajv reads the siblings of a `$ref` in every draft, so verdicts cannot show this one.
test("a $ref stands alone where its siblings would be ignored", () => {
  const input = { items: { description: "A count.", $ref: "#/$defs/n" }, $defs: { n: number } };
  assert.equal(converted(input, "draft-07").schema.items, {
    description: "A count.",
    allOf: [{ $ref: "#/definitions/n" }],
  });
  assert.equal(converted(input, "draft-2019-09").schema.items, input.items);
});

test("a tagged oneOf survives a widening inside it", () => {
  const { schema, warnings } = converted(
    { oneOf: [tagged("a", pair(string, number)), tagged("b", number)] },
    "openapi-3.0",
  );
  assert.is(schema.oneOf.length, 2);
  assert.equal(
    warnings.map(({ pointer }) => pointer),
    ["/oneOf/0/properties/v"],
  );
});

test("anchors, and dynamic refs with one possible target, become pointers", () => {
  const $defs = { a: { $anchor: "a", ...number }, b: { $dynamicAnchor: "b", ...string } };
  const { schema } = converted({ anyOf: [{ $ref: "#a" }, { $dynamicRef: "#b" }], $defs }, "draft-07");
  assert.equal(schema.anyOf, [{ $ref: "#/definitions/a" }, { $ref: "#/definitions/b" }]);
  assert.equal(schema.definitions, { a: number, b: string });
});

test("a ref to another document keeps its meaning when the $id above it goes", () => {
  const input = { items: { $id: "https://example.com/a/b.json", items: { $ref: "c.json#/x" } } };
  assert.equal(converted(input, "draft-07").schema.items, { items: { $ref: "https://example.com/a/c.json#/x" } });
});

test("annotations follow the dialect, and data is left alone", () => {
  const data = { const: 1, prefixItems: [], $ref: "#/$defs/a" };
  const input = { $id: "urn:a:b", examples: [data, 2], default: data, readOnly: true, "x-a": data };
  const kept = { default: data, "x-a": data };
  assert.equal(converted(input, "draft-04").schema, {
    $schema: "http://json-schema.org/draft-04/schema#",
    id: "urn:a:b",
    ...kept,
  });
  assert.equal(converted(input, "openapi-3.0"), { schema: { example: data, readOnly: true, ...kept }, warnings: [] });
  assert.match(converted({ unit: "m" }, "openapi-3.0").warnings[0].message, '"x-unit"');
});

test.run();
