// A verdict or a message must be about what the user means.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { playgroundFor, withSource } from "./driver.js";

const { visit } = playgroundFor(test);
const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
const ONE_ISSUE = "Invalid: 1 issue";

visit("the type that no other uses is checked, and the problems of all are shown", {}, async (user) => {
  await user.write("source", "interface Meta { note?: string }\ninterface User { name: string; meta?: Meta }");
  await user.verdictOn({ name: 5 });
  assert.is(await user.text("#verdict"), `${ONE_ISSUE} for User`);
  await user.write("source", "interface Meta { note?: string }\ninterface User { name: Promise<string>; meta?: Meta }");
  await user.pick("Call or type to show", "Meta");
  assert.is(await user.text("#verdict"), "Valid for Meta");
  assert.match(await user.text("#problems"), "SF1001 User.name");
});

visit(
  "a tagged union has one issue in every dialect that can state it",
  withSource('type Pay = { by: "card"; last: string } | { by: "cash"; till: number };'),
  async (user) => {
    for (const dialect of ["draft-2020-12", "draft-07", "draft-04", "openapi-3.0"]) {
      await user.pick("Dialect", dialect);
      await user.verdictOn({ by: "card", last: 1 });
      assert.equal(await user.texts("#issues li"), ["1:21 error last must be a string, not a number"], dialect);
    }
  },
);

visit("a generic takes its defaults", withSource("interface Page<T = string> { items: T[] }"), async (user) => {
  assert.equal(await user.texts("#problems li"), []);
  assert.equal([await user.verdictOn({ items: ["a"] }), await user.verdictOn({ items: [1] })], ["Valid", ONE_ISSUE]);
});

visit("a schema that has types also checks values", withSource("{}", { direction: "to-types" }), async (user) => {
  const rows = [
    [{ $schema: "http://json-schema.org/schema#", type: "string" }, "a", 1],
    [{ type: "string", pattern: "^a\\_b$" }, "a_b", "ab"],
    [{ nullable: true, allOf: [{ type: "string" }] }, null, 1],
    [{ id: "old", type: "number", minimum: 1, exclusiveMinimum: true }, 2, 1],
    [{ type: "array", items: [{ type: "string" }], additionalItems: false }, ["a"], [1]],
    [{ "x-kubernetes-int-or-string": true }, 1, {}],
    [{ properties: { a: { type: "string", required: true } } }, {}, { a: 1 }],
    [{ $schema: "http://json-schema.org/draft-03/schema#", type: "integer", divisibleBy: 2 }, 2, "a"],
    [{ type: "object", properties: { a: { $ref: "other.json" } } }, { a: 1 }, 1],
    [{ $schema: DRAFT_07, $ref: "#/definitions/A", minLength: 2, definitions: { A: { type: "string" } } }, "a", 1],
  ];
  for (const [schema, good, bad] of rows) {
    await user.write("source", JSON.stringify(schema));
    assert.equal([await user.verdictOn(good), await user.verdictOn(bad)], ["Valid", ONE_ISSUE], JSON.stringify(schema));
  }
  const definitions = { A: { type: "string" }, B: { type: "object", properties: { a: { $ref: "#/definitions/A" } } } };
  for (const schema of [{ definitions }, { title: "All", definitions }]) {
    await user.write("source", JSON.stringify(schema));
    await user.verdictOn({ a: 5 });
    assert.is(await user.text("#verdict"), `${ONE_ISSUE} for B`);
  }
  await user.write("source", JSON.stringify({ definitions: { Schema: { type: "object" } } }));
  assert.is(await user.text("#verdict"), "Valid for Schema");
  await user.write("source", JSON.stringify({ $ref: "#" }));
  assert.match(await user.text("#basis"), /^No value can be checked.*refers to itself/);
});

const PROPERTIES = Array.from({ length: 1500 }, (_, i) => `p${i}?: string;`).join("\n");
visit("a very wide interface checks values", withSource(`interface Wide {\n${PROPERTIES}\n}`), async (user) => {
  assert.equal([await user.verdictOn({ p1499: "a" }), await user.verdictOn({ p1499: 1 })], ["Valid", ONE_ISSUE]);
});

visit(
  "a dialect's error underlines the property",
  withSource("interface Tool {\n  name: string;\n  headers: Record<string, string>;\n}", { dialect: "openai" }),
  async (user) => {
    assert.equal(await user.texts("#source .cm-lintRange-error"), ["headers"]);
  },
);

visit("a custom resource must have its kind and its version", {}, async (user) => {
  await user.pick("Preset", "CRD as YAML");
  const good = JSON.parse(await user.text("#value .cm-content"));
  assert.is(await user.verdictOn({ ...good, kind: "Pod", apiVersion: "v1" }), "Invalid: 2 issues");
  assert.is(await user.verdictOn(good), "Valid");
});

visit(
  "a switch of direction carries the result over, and the way back gives the types as typed",
  withSource("type Mine = { n: number }; // as typed"),
  async (user) => {
    await user.pick("Direction", "Schema to types");
    assert.equal(await user.texts("#problems li"), []);
    assert.match(await user.copied("Copy"), /Mine \{\s+n: number/);
    await user.pick("Direction", "Types to schema");
    assert.match(await user.text("#source"), "// as typed");

    await user.pick("Dialect", "draft-07");
    await user.pick("Direction", "Schema to types");
    assert.match(await user.text("#source"), DRAFT_07);

    await user.pick("Direction", "Compare versions");
    await user.write("source", "type Mine = { later: number }; // edited");
    await user.pick("Direction", "Schema to types");
    assert.match(await user.copied("Copy"), /Mine \{\s+later: number/);
    await user.pick("Direction", "Compare versions");
    assert.match(await user.text("#source"), "// edited");
    assert.match(await user.text("#before"), "// as typed");
  },
);

visit(
  "a warning is placed in its YAML document, and names no flag",
  withSource("title: A\ntype: string\n---\ntitle: B\ntype: string\n$schema: urn:other\n", { direction: "to-types" }),
  async (user) => {
    assert.match((await user.texts("#problems li"))[0], /^4:1 warning SF6001/);
    const siblings = { $schema: DRAFT_07, items: { $ref: "#", minItems: 1 } };
    await user.write("source", JSON.stringify(siblings));
    assert.match(await user.text("#problems"), "minItems is left out");
    assert.not.match(await user.text("#problems"), /--\w/);
  },
);

visit(
  "the limit of issues is stated, and wrong quotes are named",
  withSource("type List = number[];"),
  async (user) => {
    assert.is(await user.verdictOn(Array(99).fill("a")), "Invalid: 99 issues");
    assert.is(await user.verdictOn(Array(150).fill("a")), "Invalid: at least 100 issues");
    for (const [text, quote] of [
      ["['a']", "'"],
      ["[“a”]", "“"],
      ["{'a': 1}", "'"],
    ]) {
      await user.write("value", text);
      assert.match(await user.text("#issues"), `Replace ${quote} with "`);
    }
  },
);

visit("the preset of two versions breaks in both directions", {}, async (user) => {
  await user.pick("Preset", "Two versions");
  assert.equal(await user.texts("#problems li, #before-problems li"), []);
  assert.equal(await user.texts("#backward-verdict, #forward-verdict"), ["Breaks", "Breaks"]);
});

visit(
  "a type with no value gets a reason in place of a sample",
  withSource("/** @minimum 2\n@maximum 2\n@multipleOf 7 */ type None = number;", { value: "1" }),
  async (user, page) => {
    await page.locator("#sample").click();
    await user.settled();
    assert.match(await user.text("#basis"), /no value/i);
    assert.is((await user.text("#value .cm-content")).trim(), "1");
  },
);

test.run();
