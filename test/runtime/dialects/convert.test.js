import { test } from "uvu";
import * as assert from "uvu/assert";
import { convert } from "schemafor";
import { converted } from "./support.js";

const list = () => ({ items: { $ref: "#/$defs/A" }, $defs: { A: { type: "string" }, Unused: {} } });

test("returns a copy that declares its dialect", () => {
  const declared = {
    "draft-2020-12": "https://json-schema.org/draft/2020-12/schema",
    "draft-2019-09": "https://json-schema.org/draft/2019-09/schema",
    "draft-07": "http://json-schema.org/draft-07/schema#",
    "draft-04": "http://json-schema.org/draft-04/schema#",
    "openapi-3.1": undefined,
    "openapi-3.0": undefined,
  };
  for (const [dialect, uri] of Object.entries(declared)) {
    const input = { $schema: declared["draft-2020-12"], ...list() };
    const schema = convert(input, dialect);
    assert.is(schema.$schema, uri);
    assert.ok((schema.$defs ?? schema.definitions ?? schema.components.schemas).Unused);
    schema.items.title = "changed";
    assert.equal(input, { $schema: declared["draft-2020-12"], ...list() });
  }
});

test("takes boolean schemas", () => {
  assert.equal([convert(true, "openapi-3.0"), convert(false, "openapi-3.0")], [{}, { not: {} }]);
});

test("definitionsPath moves definitions, refs and mappings", () => {
  const input = { ...list(), discriminator: { propertyName: "k", mapping: { a: "#/$defs/A", b: "ByName" } } };
  for (const definitionsPath of ["/x/my types", "#/x/my%20types/"]) {
    const schema = convert(input, "draft-2020-12", { definitionsPath });
    assert.equal(schema.x, { "my types": input.$defs });
    assert.is(schema.$defs, undefined);
    assert.is(schema.items.$ref, "#/x/my%20types/A");
    assert.equal(schema.discriminator.mapping, { a: "#/x/my%20types/A", b: "ByName" });
  }
  for (const definitionsPath of ["", "#", "defs", "/properties", "/title/a"]) {
    assert.throws(() => convert({ title: "T", ...list() }, "draft-07", { definitionsPath }), /definitionsPath/);
  }
});

test("__proto__ is an ordinary name", () => {
  const text = (home) => `"properties":{"__proto__":{"$ref":"#/${home}/__proto__"}},"${home}":{"__proto__":{}}}`;
  assert.match(JSON.stringify(convert(JSON.parse(`{${text("$defs")}`), "draft-04")), text("definitions"));
});

test("a recursive root becomes a component in OpenAPI", () => {
  const ref = { $ref: "#/components/schemas/Tree" };
  assert.equal(convert({ title: "Tree", items: { $ref: "#" } }, "openapi-3.1"), {
    ...ref,
    components: { schemas: { Tree: { title: "Tree", items: ref } } },
  });
  assert.throws(() => convert({ $defs: { "a b": {} } }, "openapi-3.1"), /#\/\$defs\/a b: The name/);
});

test("one error names every refused place", () => {
  const open = { contains: {}, unevaluatedItems: false };
  const input = { properties: { a: open, "b/c": open } };
  assert.throws(() => convert(input, "draft-2019-09"), /#\/properties\/a: .*\n.*#\/properties\/b~1c: /);
});

test("warnings point into the input, and go to the console unless onWarning takes them", () => {
  const input = { $defs: { A: { prefixItems: [{ propertyNames: false }] } } };
  const printed = [];
  const { warn } = console;
  console.warn = (line) => printed.push(line);
  try {
    assert.equal(
      converted(input, "draft-04").warnings.map(({ pointer }) => pointer),
      ["/$defs/A/prefixItems/0"],
    );
    convert(input, "draft-04");
  } finally {
    console.warn = warn;
  }
  assert.is(printed.length, 1);
  assert.match(printed[0], "#/$defs/A/prefixItems/0: Draft-04 has no propertyNames");
});

test("input that is not 2020-12 is refused", () => {
  const refusals = [
    [{ $schema: "http://json-schema.org/draft-07/schema#" }, /declares .*draft-07/],
    [{ not: { items: [{}] } }, /#\/not: .*Use prefixItems/],
    [{ minimum: 1, exclusiveMinimum: true }, /boolean exclusiveMinimum/],
    [{ type: "string", nullable: true }, /nullable belongs/],
    [{ allOf: {} }, /allOf is not valid/],
    ["{}", /JSON\.parse/],
  ];
  for (const [input, message] of refusals) assert.throws(() => convert(input, "draft-2020-12"), message);
  assert.throws(() => convert({}, "draft-7"), /Use one of .*draft-07/);
});

test("a chain of 5,000 definitions costs no stack", () => {
  const link = (i) => ({ type: "object", properties: { next: { $ref: `#/$defs/D${i + 1}` } }, required: ["next"] });
  const $defs = Object.fromEntries(Array.from({ length: 4999 }, (_, i) => [`D${i}`, link(i)]));
  $defs.D4999 = { type: "array", prefixItems: [{ type: "string" }], items: { type: "number" } };
  const { schema } = converted({ not: link(-1), $defs }, "openapi-3.0");
  assert.equal([schema.not, Object.keys(schema.components.schemas).length], [undefined, 5000]);
  for (const dialect of ["openai", "anthropic"]) {
    assert.is(Object.keys(converted({ ...link(-1), $defs }, dialect).schema.$defs).length, 5000);
  }
});

test.run();
