import { ensureObject, pointer, transform } from "schemafor";
import { test } from "uvu";
import * as assert from "uvu/assert";

function visitedPaths(root) {
  const paths = [];
  transform(root, (schema, path) => {
    assert.is(pointer(root, path), schema);
    paths.push(path);
  });
  return paths;
}

test("reaches the subschemas of every draft", () => {
  const single = `additionalItems additionalProperties contains contentSchema else if items not propertyNames then
    unevaluatedItems unevaluatedProperties`;
  for (const key of single.split(/\s+/)) assert.equal(visitedPaths({ [key]: false }), ["", `/${key}`]);
  for (const key of ["allOf", "anyOf", "oneOf", "prefixItems", "items"]) {
    assert.equal(visitedPaths({ [key]: [{}] }), ["", `/${key}/0`]);
  }
  for (const key of ["$defs", "definitions", "dependencies", "dependentSchemas", "patternProperties", "properties"]) {
    assert.equal(visitedPaths({ [key]: { "a/~": {} } }), ["", `/${key}/a~1~0`]);
  }
  assert.equal(visitedPaths({ components: { schemas: { A: {} } } }), ["", "/components/schemas/A"]);
});

test("never visits data", () => {
  const data = { not: {} };
  const schema = { $ref: "#/const", const: data, default: data, enum: [data], "x-a": data, constructor: data };
  assert.equal(visitedPaths({ ...schema, dependencies: { a: ["b"] } }), [""]);
  const properties = { default: {}, ["__proto__"]: {} };
  assert.equal(visitedPaths({ properties }), ["", "/properties/default", "/properties/__proto__"]);
});

test("a $ref reveals a schema under an unknown key, once", () => {
  const schema = { $ref: "#/types/A/not", not: { $ref: "#/types/A" }, types: { A: { not: {} }, unused: {} } };
  assert.equal(visitedPaths(schema), ["", "/not", "/types/A/not", "/types/A"]);
});

test("edits in place and ignores what visit returns", () => {
  const schema = { title: "a", items: { title: "b", not: true } };
  const result = transform(schema, (_, path) => delete ensureObject(schema, path).title);
  assert.is(result, schema);
  assert.equal(schema, { items: { not: {} } });
});

test("a circular object is an error", () => {
  const schema = {};
  schema.items = schema;
  assert.throws(() => transform(schema, () => {}), /contains itself at "\/items"/);
});

test.run();
