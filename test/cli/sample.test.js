import { test } from "uvu";
import * as assert from "uvu/assert";
import { withType } from "../../dist/cjs/hosts/diff/index.js";
import { sample as sampleOf } from "../../dist/cjs/runtime/testing/index.js";
import { linkedProject, quickConfig } from "../helpers/cli.js";
import { object } from "../helpers/diff.js";

const project = linkedProject("typescript", {
  "tsconfig.json": quickConfig(),
  "api.ts": 'export interface User { /** @example "Ada" */ name: string; role: "admin" }\nexport type Id = 7;',
  "count.yaml": "type: integer\nminimum: 1\nmaximum: 1000\n$defs: { Flag: { const: true } }",
  "tsconfig.schema.json": { const: "strict" },
  "empty.json": { type: "string", minLength: 2, maxLength: 1 },
  "bad.json": { properties: { a: { type: "text" } } },
});
const sample = (...args) => project.attempt("schemafor", "sample", ...args);

test("prints a value of a type or a definition", () => {
  assert.equal(JSON.parse(sample("api.ts", "--type", "User").stdout), { name: "Ada", role: "admin" });
  assert.is(sample("count.yaml", "-t", "Flag").stdout, "true\n");
  assert.is(sample("tsconfig.schema.json").stdout, '"strict"\n');
});

test("prints a value a line, each as its seed gives it", () => {
  const lines = sample("count.yaml", "--count", "3", "--seed", "5").stdout.trim().split("\n");
  assert.is(new Set(lines).size, 3);
  assert.is(sample("count.yaml", "--seed", "7").stdout.trim(), lines[2]);
});

test("says what is wrong", () => {
  const faults = [
    [["api.ts"], "api.ts has 2 types. Name one with --type: Id, User"],
    [["count.yaml", "-t", "Flg"], 'There is no type "Flg" in count.yaml. Did you mean'],
    [["empty.json"], "empty.json: error: The schema has no value: it must have at least 2 characters"],
    [["bad.json"], "bad.json#/properties/a/type: error: The value of type is not valid"],
    [["count.yaml", "--seed", "x"], '--seed cannot be "x"'],
  ];
  for (const [args, message] of faults) {
    const { status, text } = sample(...args);
    assert.is(status, 1);
    assert.match(text, message);
  }
});

test("an OpenAPI subtype has its own tag, wherever it is used", async () => {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const child = (parent, rest) => ({ allOf: [ref(parent), { type: "object" }], ...rest });
  const parent = (key, schema, mapping) => ({
    ...object({ [key]: schema }, [key]),
    discriminator: { propertyName: key, mapping },
  });
  const schemas = {
    Pet: parent("kind", { type: "string", example: "dog" }, { cat: ref("Cat").$ref, hound: "Hound" }),
    Cat: child("Pet"),
    Kitten: child("Cat"),
    Fish: child("Pet", { "x-discriminator-value": "fish" }),
    Hound: child("Pet", parent("breed", { type: "string" })),
    Beagle: child("Hound"),
    Alias: ref("Cat"),
    Bird: child("Pet", { oneOf: [ref("Wild")] }),
    Wild: { type: "object" },
    Tame: child("Cat", { oneOf: [ref("Tabby")] }),
    Tabby: child("Tame"),
    Home: object({ a: ref("Cat"), b: { allOf: [ref("Fish")], description: "Wet." } }, ["a", "b"]),
    Renamed: { oneOf: [ref("Kitten")], discriminator: { propertyName: "kind", mapping: { young: "Kitten" } } },
    Shape: parent("sides", { type: "integer" }, { 3: "Triangle", 4: "Square" }),
    Triangle: child("Shape"),
    Square: child("Shape"),
    Tile: child("Square"),
    Listed: { ...parent("is", { type: "string" }, { a: "A", b: "B" }), oneOf: [ref("A"), ref("B")] },
    A: child("Listed"),
    B: child("Listed"),
    Coded: parent("code", { type: "string", pattern: "^x$" }),
    Misfit: child("Coded"),
  };
  project.write({ "pets.json": { openapi: "3.0.3", paths: {}, components: { schemas } } });
  assert.equal(JSON.parse(sample("pets.json", "--type", "Cat").stdout), { kind: "cat" });
  const expected = {
    Cat: { kind: "cat" },
    Kitten: { kind: "Kitten" },
    Fish: { kind: "fish" },
    Beagle: { kind: "hound", breed: "Beagle" },
    Alias: { kind: "cat" },
    Bird: { kind: "Bird" },
    Tame: { kind: "Tabby" },
    Home: { a: { kind: "cat" }, b: { kind: "fish" } },
    Renamed: { kind: "young" },
    Triangle: { sides: 3 },
    Tile: { sides: 4 },
    B: { is: "b" },
    Misfit: { code: "x" },
  };
  for (const [name, value] of Object.entries(expected))
    await withType(`${project.folder}/pets.json`, name, {}, (schema) => {
      for (let seed = 1; seed <= 10; seed++) assert.equal(sampleOf(schema, { seed }), value, name);
    });
});

test.run();
