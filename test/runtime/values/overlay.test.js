import { deepStrictEqual as same } from "node:assert";
import Ajv from "ajv/dist/2020.js";
import { overlay } from "schemafor";
import { test } from "uvu";

test("merges deeply into a copy", () => {
  const base = { properties: { a: { type: "string", minLength: 1 }, b: { enum: [1] } }, required: ["a"] };
  const patch = { properties: { a: { minLength: 2, type: undefined }, c: {} }, required: ["c", "a"] };
  const before = structuredClone([base, patch]);
  const result = overlay(base, patch);
  same(result, { properties: { a: { type: "string", minLength: 2 }, b: { enum: [1] }, c: {} }, required: ["a", "c"] });
  result.properties.b.enum.push(2);
  result.properties.c.title = "C";
  same([base, patch], before);
});

test("replaces data and arrays, but merges a property named like a keyword", () => {
  const base = { const: { a: 1 }, enum: [1], "x-ui": { a: 1 }, properties: { const: { type: "string" } } };
  const patch = { const: { b: 2 }, enum: [2], "x-ui": { b: 2 }, properties: { const: { title: "C" } } };
  same(overlay(base, patch), {
    ...patch,
    "x-ui": { a: 1, b: 2 },
    properties: { const: { type: "string", title: "C" } },
  });
});

test("describing a forbidden property does not allow it, and a boolean replaces", () => {
  const base = { type: "object", properties: { a: false } };
  const accepts = (a) => new Ajv().validate(overlay(base, { properties: { a } }), { a: 1 });
  same([accepts({ description: "Gone" }), accepts(true)], [false, true]);
});

test("constraints stay in force beside a draft 07 $ref", () => {
  const base = { $schema: "http://json-schema.org/draft-07/schema#", items: { $ref: "#" } };
  same(overlay(base, { items: { minItems: 1 } }).items, { minItems: 1, allOf: [{ $ref: "#" }] });
});

test("__proto__ is data", () => {
  const patch = JSON.parse('{"__proto__":{"polluted":true},"properties":{"__proto__":{"type":"null"}}}');
  same(overlay({ properties: {} }, patch), patch);
  same({}.polluted, undefined);
});

test.run();
