import { compile } from "schemafor/ajv";
import { compatibility, SchemaError } from "schemafor/diff";
import { test } from "uvu";
import * as assert from "uvu/assert";

const object = (properties, required = [], more) => ({ type: "object", properties, required, ...more });
const text = (more) => ({ type: "string", ...more });
const number = (more) => ({ type: "number", ...more });
const integer = (more) => ({ type: "integer", ...more });
const list = (items, more) => ({ type: "array", items, ...more });
const tuple = (...prefixItems) => ({ type: "array", prefixItems, items: false, minItems: prefixItems.length });
const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
const DRAFT_04 = "http://json-schema.org/draft-04/schema#";
const card = object({ by: { const: "card" }, last: text() }, ["by", "last"]);
const cash = object({ by: { const: "cash" } }, ["by"]);
const chain = (value) => object({ value, next: { $ref: "#" } }, ["value"]);

// Each row has the old schema, the new, their verdicts backward and forward, and the strict verdicts where they differ.
const ROWS = {
  "a list of types is a union": [{ anyOf: [{ type: "boolean" }, { type: "null" }] }, { type: ["null", "boolean"] }, "yes yes"],
  "a union gains a member": [{ anyOf: [integer({ minimum: 10 })] }, { anyOf: [integer({ minimum: 10 }), integer({ maximum: 3 })] }, "yes no"],
  "a new member of oneOf overlaps": [{ oneOf: [integer({ minimum: 0 })] }, { oneOf: [integer({ minimum: 0 }), integer({ minimum: 100 })] }, "no yes"],
  "two ranges cover one": [integer({ minimum: 0, maximum: 9 }), { anyOf: [integer({ minimum: 0, maximum: 4 }), integer({ minimum: 5, maximum: 9 })] }, "yes yes"],
  "but not between the integers": [number({ minimum: 0, maximum: 9 }), { anyOf: [number({ minimum: 0, maximum: 4 }), number({ minimum: 5, maximum: 9 })] }, "no yes"],
  "a range of integers is an enum": [integer({ exclusiveMinimum: 0, maximum: 3.5 }), { enum: [3, 1, 2] }, "yes yes"],
  "a boolean is two values": [{ type: "boolean" }, { enum: [true, false] }, "yes yes"],
  "multiples": [number({ multipleOf: 0.1 }), number({ multipleOf: 0.05 }), "yes no"],
  "two steps make one": [{ allOf: [integer({ multipleOf: 4 }), { multipleOf: 6 }] }, number({ multipleOf: 12 }), "yes yes"],
  "very large bounds": [integer({ maximum: 1e300 }), integer({ maximum: 2 ** 63 }), "no yes"],
  "very close bounds": [number({ exclusiveMinimum: 0 }), number({ minimum: 1e-200 }), "no yes"],
  "int32": [integer({ format: "int32" }), integer({ format: "int64" }), "yes no"],
  "lengths count code points": [{ enum: ["😀"] }, text({ maxLength: 1 }), "yes no"],
  "a long limit": [text(), text({ maxLength: 65535 }), "no yes"],
  "two spellings of a pattern": [text({ pattern: "^[0-9]+$" }), text({ pattern: "^\\d\\d*$" }), "yes yes"],
  "a wider pattern": [text({ pattern: "^[a-z]{3}$" }), text({ pattern: "^\\w+$" }), "yes no"],
  "a pattern implies a length": [text({ pattern: "^[a-z]{3}$" }), text({ minLength: 3, maxLength: 3 }), "yes no"],
  "a pattern is an enum": [text({ pattern: "^(?:on|off)$" }), { enum: ["off", "on"] }, "yes yes"],
  "patterns differ only past ASCII": [text({ pattern: "^\\p{L}$" }), text({ pattern: "^[a-zA-Z\\u00aa-\\uffff]$" }), "no no"],
  "a dot is no line break": [text({ pattern: "^[^]*$" }), text({ pattern: "^(?:.|[\\n\\r])*$" }), "no yes"],
  "looking ahead": [text({ pattern: "^(?=.*\\d)(?=.*[a-z]).{8,}$" }), text({ pattern: "^(?=.*\\d).{6,}$" }), "yes no"],
  "a back reference": [text({ pattern: "^(a+)b\\1$" }), text({ pattern: "^a+ba$" }), "no no"],
  "a new format": [text(), text({ format: "email" }), "no yes"],
  "another format": [text({ format: "date" }), text({ format: "date-time" }), "no no"],
  "a wider format": [text({ format: "uri" }), text({ format: "uri-reference" }), "yes no"],
  "a format implies a length": [text({ format: "email" }), text({ minLength: 1 }), "yes no"],
  "a uuid may be a URN": [text({ format: "uuid" }), text({ format: "uuid", maxLength: 36 }), "no yes"],
  "a format that we cannot check": [text(), text({ format: "phone" }), "unknown yes"],
  "a new optional key": [object({ id: text() }), object({ id: text(), note: text() }), "yes yes", "no yes"],
  "a new required key": [object({ id: text() }), object({ id: text(), n: text() }, ["n"]), "no yes"],
  "a new key of a closed object": [object({}, [], { additionalProperties: false }), object({ a: text() }, [], { additionalProperties: false }), "yes no"],
  "an object is closed": [object({ a: text() }), object({ a: text() }, [], { additionalProperties: false }), "yes yes", "no yes"],
  "an object of unknown keys gains one": [{ type: "object" }, object({ a: text() }), "no yes"],
  "allOf declares the keys of all its parts": [{ allOf: [object({ a: text() }), object({ b: text() })] }, object({ a: text(), b: number() }), "no no"],
  "a key belongs to its own member": [{ anyOf: [card, cash] }, { anyOf: [card, object({ by: { const: "cash" }, last: number() }, ["by"])] }, "yes yes", "no yes"],
  "a condition declares keys too": [object({ o: object({ a: text() }) }, [], { if: { required: ["o"] }, then: { properties: { o: object({ b: text() }) } } }), object({ o: object({ a: text(), b: number() }) }), "no no"],
  "a union moves out of a property": [object({ a: { type: ["string", "null"] } }, ["a"]), { anyOf: [object({ a: text() }, ["a"]), object({ a: { type: "null" } }, ["a"])] }, "yes yes"],
  "anyOf becomes oneOf, with tags": [{ anyOf: [card, cash] }, { oneOf: [cash, card] }, "yes yes"],
  "anyOf becomes oneOf, without": [{ anyOf: [object({ a: text() }), object({ b: text() })] }, { oneOf: [object({ a: text() }), object({ b: text() })] }, "no yes"],
  "a record narrows": [{ type: "object", additionalProperties: number() }, { type: "object", additionalProperties: integer() }, "no yes"],
  "a record gains a key": [{ type: "object", additionalProperties: number() }, object({ a: text() }, [], { additionalProperties: number() }), "no no"],
  "keys by pattern and by name": [{ type: "object", propertyNames: { enum: ["a"] }, additionalProperties: text() }, object({ a: text() }, [], { additionalProperties: false }), "yes yes"],
  "few keys": [object({ a: true, b: true }, [], { additionalProperties: false }), { type: "object", maxProperties: 2 }, "yes no"],
  "an object needs keys that it does not declare": [object({ a: text() }, ["a"], { minProperties: 2 }), object({ a: number() }, ["a"]), "no no"],
  "no value has only declared keys": [object({ a: text() }, [], { not: { propertyNames: { const: "a" } } }), false, "no yes"],
  "an empty object is no empty array": [{ const: [{}, []] }, { type: "array", not: { uniqueItems: true } }, "no no"],
  "draft-04 has contains, as in Ajv": [{ const: [1] }, { $schema: DRAFT_04, type: "array", contains: text() }, "no no"],
  "a limit on a day": [text({ format: "date" }), text({ format: "date", formatMinimum: "2024-01-01" }), "unknown yes"],
  "an example keeps to a limit on a day": [text({ format: "date", formatExclusiveMinimum: "2050-01-01" }), number(), "no no"],
  "unevaluated keys": [{ allOf: [object({ a: text() })], unevaluatedProperties: false }, object({ a: text() }, [], { additionalProperties: false }), "yes yes"],
  "__proto__ is a key": [object({ ["__proto__"]: text() }), object({ ["__proto__"]: number() }), "no no"],
  "a tuple is a list": [tuple(text(), text()), list(text()), "yes no"],
  "a list of a union is no union of lists": [list({ type: ["string", "null"] }), { anyOf: [list(text()), list({ type: "null" })] }, "no yes"],
  "unique items": [list(text()), list(text(), { uniqueItems: true }), "no yes"],
  "unique booleans are few": [list({ type: "boolean" }, { uniqueItems: true }), { type: "array", maxItems: 2 }, "yes no"],
  "contains": [list(text(), { minItems: 1 }), { type: "array", contains: text() }, "yes no"],
  "constants that are objects": [{ const: { a: [1] } }, object({ a: list(integer()) }), "yes no"],
  "recursion unrolled": [chain(text()), object({ value: text(), next: chain(text()) }, ["value"]), "yes yes"],
  "a fault deep in a recursion": [chain(text()), object({ value: text(), next: object({ value: text(), next: chain(text({ minLength: 1 })) }, ["value"]) }, ["value"]), "no yes"],
  "an endless value is none": [object({ next: { $ref: "#" } }, ["next"]), false, "yes yes"],
  "draft-07 tuples": [{ $schema: DRAFT_07, type: "array", items: [text()], additionalItems: false, minItems: 1 }, tuple(text()), "yes yes"],
  "draft-04 bounds": [{ $schema: DRAFT_04, ...number({ minimum: 0, exclusiveMinimum: true }) }, number({ exclusiveMinimum: 0 }), "yes yes"],
  "nullable": [text({ nullable: true }), { type: ["null", "string"] }, "yes yes"],
  "anchors and bundled schemas": [{ $id: "https://example.com/a", $ref: "b#it", $defs: { b: { $id: "b", $defs: { x: text({ $anchor: "it" }) } } } }, text(), "yes yes"],
}; // prettier-ignore

for (const [name, [before, after, lenient, strict = lenient]] of Object.entries(ROWS)) {
  test(name, () => {
    for (const [expected, options] of [[lenient], [strict, { strict: true }]]) {
      const { backward, forward } = compatibility(before, after, options);
      assert.is(`${backward.verdict} ${forward.verdict}`, expected);
      // Ajv cannot see a property of this name.
      if (name.startsWith("__proto__")) continue;
      for (const [{ breaks }, writer, reader] of [
        [backward, before, after],
        [forward, after, before],
      ])
        for (const { example } of breaks)
          assert.ok(
            compile(writer)(example).length === 0 && compile(reader)(example).length > 0,
            JSON.stringify(example),
          );
    }
  });
}

test("a pattern that is valid only without the u flag is read", () => {
  const { backward, forward } = compatibility(text({ pattern: "^{a}\\_$" }), { const: "{a}_" });
  assert.equal([backward.verdict, forward.verdict], ["yes", "yes"]);
});

test("what cannot be decided says where and why", () => {
  const [before, after] = ["^(a+)\\1$", "^(?:aa)+$"].map((pattern) => object({ code: text({ pattern }) }));
  const { verdict, unknowns } = compatibility(before, after).backward;
  assert.is(verdict, "unknown");
  assert.equal(
    unknowns.map(({ path }) => path),
    ["code"],
  );
  assert.match(unknowns[0].message, "refers back");
});

test("no text is tried that would stall a validator", () => {
  const { backward } = compatibility(text({ minLength: 60 }), text({ pattern: "^(?=a)(a+)+$" }));
  assert.is(backward.verdict, "unknown");
});

test("an example that would be enormous is not made", () => {
  const $defs = Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [
      i,
      object({ a: { $ref: `#/$defs/${i + 1}` }, b: { $ref: `#/$defs/${i + 1}` } }, ["a", "b"]),
    ]),
  );
  const withLeaf = (leaf) => ({ $ref: "#/$defs/0", $defs: { ...$defs, 40: leaf } });
  assert.is(compatibility(withLeaf(text()), withLeaf(number())).backward.verdict, "unknown");
  assert.is(compatibility(withLeaf(integer()), withLeaf(number())).backward.verdict, "yes");
  assert.match(
    compatibility(text(), text({ maxLength: 2 ** 31 })).backward.unknowns[0].message,
    "2147483649 characters",
  );
});

test("past its budget the answer is unknown", () => {
  // Twelve pigeons have no eleven holes to themselves, which no search of this kind shows quickly.
  const range = (length) => Array.from({ length }, (_, i) => i);
  const sits = (pigeon, hole) => ({ required: [`${pigeon} in ${hole}`] });
  const housed = range(12).map((pigeon) => ({ anyOf: range(11).map((hole) => sits(pigeon, hole)) }));
  const alone = range(11).flatMap((hole) =>
    range(12).flatMap((one) => range(one).map((other) => ({ not: { allOf: [sits(one, hole), sits(other, hole)] } }))),
  );
  const { verdict, unknowns } = compatibility({ type: "object", allOf: [...housed, ...alone] }, false, {
    strict: true,
  }).backward;
  assert.is(verdict, "unknown");
  assert.match(unknowns[0].message, "budget");
});

test("a dynamic reference with two targets is unknown, unless the schemas are the same", () => {
  const tree = { $id: "tree", $dynamicAnchor: "node", ...object({ kids: list({ $dynamicRef: "#node" }) }) };
  const closed = {
    $id: "https://example.com/closed",
    $dynamicAnchor: "node",
    $ref: "tree",
    required: ["kids"],
    $defs: { tree },
  };
  assert.is(compatibility(closed, tree).backward.verdict, "unknown");
  assert.is(compatibility(closed, structuredClone(closed)).backward.verdict, "yes");
  assert.is(compatibility(tree, object({ kids: list({ $ref: "#" }) })).backward.verdict, "yes");
});

test("a bad schema is refused, with its side and place", () => {
  const faults = [
    [object({ a: { $ref: "other.json" } }), '#/properties/a/$ref: "other.json" leads out'],
    [{ $ref: "#/$defs/gone" }, "points to no schema"],
    [list({ type: "text" }), "#/items/type: The value of type is not valid"],
    [text({ pattern: "(" }), "#/pattern: Invalid regular expression"],
    [{ minimum: "1" }, "Make it a number"],
    [{ anyOf: [{ $ref: "#" }, text()] }, "refers to itself without entering the value"],
    [null, "no schema"],
  ];
  for (const [schema, message] of faults) {
    const isRight = (error) =>
      error instanceof SchemaError && error.side === "after" && error.message.includes(message);
    assert.throws(() => compatibility(true, schema), isRight, message);
  }
});

test.run();
