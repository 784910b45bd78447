import { getProperty, isRequired, listProperties, schemaType } from "schemafor";
import { test } from "uvu";
import * as assert from "uvu/assert";

const user = {
  allOf: [{ $ref: "#/$defs/Named" }, { properties: { name: { minLength: 1 }, boss: { $ref: "#" } } }],
  properties: { home: { $ref: "#/$defs/Named", title: "Home" } },
  anyOf: [{ properties: { maybe: true }, required: ["maybe"] }],
  $defs: { Named: { type: "object", properties: { name: { type: "string" } }, required: ["name"] } },
};

test("sees through $ref and allOf, and not anyOf", () => {
  assert.equal(listProperties(user), ["home", "name", "boss"]);
  assert.equal(getProperty(user, "name"), { allOf: [{ type: "string" }, { minLength: 1 }] });
  assert.is(getProperty(user, "boss"), user);
  assert.ok(isRequired(user, "name"));
  assert.not(isRequired(user, "maybe"));
  assert.is(schemaType(user), "object");
});

test("a subschema needs its document", () => {
  const home = getProperty(user, "home");
  assert.is(home.title, "Home");
  assert.equal(listProperties(home, user), ["name"]);
  assert.throws(() => listProperties(home), /points to no schema.*last argument/);
  assert.throws(() => schemaType({ $ref: "other.json" }), /not a local reference/);
});

test("inherited keys are no properties", () => {
  assert.is(getProperty(user, "constructor"), undefined);
  assert.is(getProperty({ properties: { ["__proto__"]: false } }, "__proto__"), false);
});

test("types are intersected", () => {
  assert.is(schemaType({ type: ["number", "null"], allOf: [{ type: ["integer", "string"] }] }), "integer");
  assert.equal(schemaType({ type: "string", nullable: true }), ["string", "null"]);
  assert.equal(schemaType({ type: "string", allOf: [{ type: "null" }] }), []);
  assert.equal(schemaType(false), []);
  assert.is(schemaType(true), undefined);
});

test("anchors and embedded resources resolve in their own scope", () => {
  const inner = { $id: "urn:inner", $ref: "#/$defs/T", $defs: { T: { $anchor: "t", type: "string" } } };
  const $defs = { inner, T: { $anchor: "t", type: "number" } };
  assert.is(schemaType({ $ref: "#/$defs/inner", $defs }), "string");
  assert.is(schemaType({ $ref: "#t", $defs }), "number");
});

test("draft 07 ignores what stands beside a $ref", () => {
  const schema = { $ref: "#/definitions/A", required: ["a"], definitions: { A: {} } };
  assert.ok(isRequired(schema, "a"));
  assert.not(isRequired({ $schema: "http://json-schema.org/draft-07/schema#", ...schema }, "a"));
});

test("cycles end", () => {
  const loop = { $ref: "#/$defs/Loop" };
  const schema = { allOf: [{ $ref: "#" }, loop], properties: { a: loop }, $defs: { Loop: loop } };
  assert.equal(listProperties(schema), ["a"]);
  assert.is(getProperty(schema, "a"), loop);
});

test("a chain of 5,000 refs is followed", () => {
  const $defs = { 5000: { type: "object", properties: { a: { $ref: "#/$defs/0" } }, required: ["a"] } };
  for (let i = 0; i < 5000; i++) $defs[i] = { $ref: `#/$defs/${i + 1}` };
  const schema = { $ref: "#/$defs/0", $defs };
  assert.equal([listProperties(schema), isRequired(schema, "a"), schemaType(schema)], [["a"], true, "object"]);
  assert.is(getProperty(schema, "a"), $defs[5000]);
});

test.run();
