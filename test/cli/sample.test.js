import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, quickConfig } from "../helpers/cli.js";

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

test.run();
