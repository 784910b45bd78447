import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, ROOT } from "../helpers/cli.js";

const project = linkedProject("typescript7", {
  "types.ts": "export interface User {}\nexport type Box<T> = T[];",
  "other.ts": "export interface User { other: 1 }",
  "broken.ts": "export interface {",
  "notes.txt": "",
});

test("--help and --version", () => {
  assert.match(project.run("schemafor", "--help"), /init[^]*build[^]*generate/);
  assert.match(project.run("schemafor", "generate", "--help"), /FILE\.\.\.[^]*--check/);
  assert.is(project.run("schemafor", "--version").trim(), JSON.parse(readFileSync(`${ROOT}/package.json`)).version);
});

const MISTAKES = {
  biuld: 'Did you mean "build"?',
  build: "There is no tsconfig.json",
  "build --wacth": 'Did you mean "--watch"?',
  "build -p nowhere": "Cannot find nowhere",
  generate: "Usage: schemafor generate FILE...",
  "generate missing.ts": "Cannot find the file missing.ts",
  "generate notes.txt": "is no TypeScript file",
  "generate broken.ts": "broken.ts(1,",
  "generate types.ts --type Usre": 'Did you mean "User"?',
  "generate types.ts --type Box": "because it is generic",
  "generate types.ts --type": "needs a value",
  "generate types.ts --dialect draft-7": 'Did you mean "draft-07"?',
  "generate types.ts --check": "Name them with --out",
  "generate types.ts --out types.txt": "is no .json, .yaml or .ts file",
  "generate types.ts --out types.ts": "was not written by schemafor generate",
  "generate types.ts --out package.json": "would overwrite package.json",
  "generate types.ts --out notes.txt/a.json": "Cannot write notes.txt/a.json",
  "generate types.ts other.ts": "Two types are named User",
};

for (const [line, message] of Object.entries(MISTAKES)) {
  test(`schemafor ${line}`, () => {
    const { status, text } = project.attempt("schemafor", ...line.split(" "));
    assert.is(status, 1);
    assert.match(text, message);
    assert.not.match(text, /\n\s+at /);
  });
}

test.run();
