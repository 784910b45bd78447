import { deepStrictEqual as same } from "node:assert";
import { ensureObject, get, insert, remove, Schema, schemasEqual } from "schemafor";
import { test } from "uvu";
import * as assert from "uvu/assert";

for (const key of ["title", "__proto__", "constructor"]) {
  test(`get, insert and remove treat ${key} as data`, () => {
    const schema = {};
    assert.is(get(schema, key), undefined);
    assert.is(insert(schema, key, { a: 1 }), undefined);
    assert.is(JSON.stringify(schema), `{"${key}":{"a":1}}`);
    same(insert(schema, key, 2), { a: 1 });
    assert.is(get(schema, key), 2);
    assert.is(remove(schema, key), 2);
    assert.is(remove(schema, key), undefined);
    same(schema, {});
  });
}

test("a boolean has no keywords, and insert names the way out", () => {
  assert.is(get(true, "type"), undefined);
  assert.is(remove(false, "not"), undefined);
  assert.throws(() => insert(true, "type", "string"), /ensureObject/);
  assert.throws(() => insert({}, "type", undefined), /remove\(\)/);
});

test("ensureObject converts booleans, in place when given a path", () => {
  same([ensureObject(true), ensureObject(false)], [{}, { not: {} }]);
  const schema = { properties: { ["__proto__"]: false }, allOf: [true] };
  assert.is(ensureObject(schema), schema);
  ensureObject(schema, "/properties/__proto__").title = "a";
  ensureObject(schema, "#/allOf/0").title = "b";
  same(schema, { properties: { ["__proto__"]: { not: {}, title: "a" } }, allOf: [{ title: "b" }] });
});

test("ensureObject refuses what is no subschema", () => {
  const schema = { uniqueItems: true, default: { not: true }, properties: {}, dependencies: { a: ["b"] } };
  for (const path of ["/uniqueItems", "/default/not", "/properties", "/dependencies/a"]) {
    assert.throws(() => ensureObject(schema, path), /is not a subschema/);
  }
  assert.throws(() => ensureObject(schema, "/items"), /found nothing at "\/items"/);
});

test("schemasEqual ignores the order of keys, not of elements", () => {
  assert.ok(schemasEqual({ type: "string", not: { a: 1, b: 2 } }, { not: { b: 2, a: 1 }, type: "string" }));
  assert.not(schemasEqual({ prefixItems: [true, false] }, { prefixItems: [false, true] }));
  assert.not(schemasEqual(true, {}));
});

test("what is no schema is refused", () => {
  for (const value of [null, undefined, 1, "{}", [], new Map(), Promise.resolve({})]) {
    assert.throws(() => Schema.from(value), /needs a schema/);
  }
  assert.throws(() => get(Schema.from({}), "type"), /toJSON/);
  assert.throws(() => Schema.ref(), /needs a string/);
});

test("a cell converts a boolean only to insert", () => {
  const cell = Schema.from(false);
  same([cell.get("not"), cell.remove("not"), cell.pointer(""), cell.asObject()], Array(4).fill(undefined));
  assert.is(cell.asBool(), false);
  cell.insert("items", Schema.ref("#"));
  assert.is(cell.asBool(), undefined);
  same(cell.asObject(), { not: {}, items: { $ref: "#" } });
  assert.is(JSON.stringify(cell), '{"not":{},"items":{"$ref":"#"}}');
});

test("at writes through, and a clone does not", () => {
  const schema = { properties: { a: true } };
  const cell = Schema.from(schema);
  const [copy, first, second] = [cell.clone(), cell.at("/properties/a"), cell.at("/properties/a")];
  assert.ok(cell.equals(copy));
  first.insert("title", "A");
  second.insert("type", "string");
  same(schema, { properties: { a: { title: "A", type: "string" } } });
  assert.ok(copy.equals({ properties: { a: true } }));
  assert.is(cell.at(""), cell);
  assert.is(cell.at("/properties/b"), undefined);
  delete schema.properties.a;
  assert.throws(() => first.get("title"), /has been removed/);
});

test.run();
