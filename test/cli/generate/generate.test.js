import { readdirSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";

const TYPES = `export interface User { name: string; answer: "yes" | "1e3" }
export type Order = { by: User };
export interface Page<T> { items: T[] }
export type Handler = () => void;
export const notAType = 1;
interface Internal { n: 1 }`;

for (const compiler of COMPILERS) {
  const test = suite(`schemafor generate, ${compiler}`);

  test("two names that reduce to the same text both keep a definition", () => {
    const project = linkedProject(compiler, {
      "types.ts": "export interface Größe { a: 1 } export interface Grosse { b: 2 }",
    });
    const { $defs } = JSON.parse(project.run("schemafor", "generate", "types.ts"));
    assert.equal([$defs.Grosse.required, $defs.Grosse2.required], [["b"], ["a"]]);
  });

  test("warns of each re-export that does not resolve, also behind another", () => {
    const project = linkedProject(compiler, {
      "a.ts": `export interface Here { a: 1 }\nexport * from "./gone.js";\nexport * from "./b.js";
        export { Absent, value } from "./b.js";\nexport * as inner from "./c.js";`,
      "b.ts":
        'import type { Lost } from "no-package";\nexport type { Lost };\nexport const value = 1;\nexport * from "./a.js";',
      "c.ts": 'export * as far from "./far.js";',
    });
    const { status, text } = project.attempt("schemafor", "generate", "a.ts");
    assert.is(status, 0);
    assert.equal(text.match(/^.*(?= cannot be resolved)/gm).sort(), [
      'a.ts(2,15): warning SF1002: "./gone.js"',
      "a.ts(4,18): warning SF1002: Absent",
      "b.ts(2,15): warning SF1002: Lost",
      'c.ts(1,22): warning SF1002: "./far.js"',
    ]);
    assert.not.match(project.attempt("schemafor", "generate", "a.ts", "-t", "Here").text, "gone");
    assert.match(
      project.attempt("schemafor", "generate", "a.ts", "-t", "There").text,
      /gone[^]*There is no type "There"/,
    );
  });

  test("YAML has no character raw that YAML forbids, or that 1.1 takes for a line break", () => {
    const odd = [..."\0\x1b\x7f\x85\x92\u2028\u2029\ufeff\ufffe\uffff\ud800"].flatMap((one) => [
      `a${one}b`,
      `\\${one}\n'`,
    ]);
    const literals = odd.map((text) => `"${text.replace(/[^]/g, (one) => `\\u{${one.charCodeAt(0).toString(16)}}`)}"`);
    const project = linkedProject(compiler, { "a.ts": `export type Odd = { [K in ${literals.join("|")}]: K };` });
    const yaml = project.run("schemafor", "generate", "a.ts", "--format", "yaml");
    assert.not.match(yaml, /[^\n -~]/);
    assert.equal(parse(yaml).required.sort(), odd.sort());
    assert.equal(parse(yaml), JSON.parse(project.run("schemafor", "generate", "a.ts")));
  });

  test("an error after some files of a folder were made leaves nothing behind", () => {
    const project = linkedProject(compiler, { "a.ts": "export type A = 1; export interface Z { f: symbol }" });
    assert.is(project.attempt("schemafor", "generate", "a.ts", "--out", "new/schemas/").status, 1);
    assert.equal(readdirSync(project.folder).sort(), ["a.ts", "node_modules", "package.json"]);
  });

  test("without a tsconfig, prints one type, or every data type in one document", () => {
    const project = linkedProject(compiler, { "types.ts": TYPES });
    const order = JSON.parse(
      project.run("schemafor", "generate", "types.ts", "--type", "Order", "--dialect", "draft-07", "--closed"),
    );
    assert.equal([order.title, order.definitions.User.additionalProperties], ["Order", false]);

    const { stdout, text } = project.attempt("schemafor", "generate", "types.ts");
    assertVerdicts(validatorOf({ ...JSON.parse(stdout), $ref: "#/$defs/Order" }), {
      accepts: [{ by: { name: "", answer: "yes" } }],
      rejects: [{ by: {} }],
    });
    assert.match(text, /Skipped Handler, because it is a function\.\n.*Skipped Page, because it is generic\./);
  });

  test("uses the nearest tsconfig, and writes a folder of YAML that --check then guards", () => {
    const project = linkedProject(compiler, {
      "app/tsconfig.json": quickConfig({ paths: { "@types": ["./src/types.ts"] } }),
      "app/src/types.ts": TYPES,
      "app/src/index.ts": 'export type { User, Order as Purchase } from "@types";',
    });
    const command = ["schemafor", "generate", "app/src/index.ts", "--out", "schemas", "--format", "yaml"];
    project.run(...command);
    assert.equal(readdirSync(`${project.folder}/schemas`), ["Purchase.yaml", "User.yaml"]);
    const before = project.read("schemas/User.yaml");
    assert.equal(parse(before, { version: "1.1" }).properties.answer.enum, ["yes", "1e3"]);

    project.write({ "schemas/User.yaml": before.replaceAll("\n", "\r\n") }).run(...command, "--check");
    const stale = project
      .write({ "app/src/types.ts": TYPES.replace("name: string", "name: number") })
      .attempt(...command, "--check");
    assert.is(stale.status, 1);
    assert.match(stale.text, /--- schemas\/User\.yaml[^]*- {4}type: string\n\+ {4}type: number/);
    assert.not.match(project.read("schemas/User.yaml"), "number");
  });

  test("an error leaves every old file as it was", () => {
    const project = linkedProject(compiler, {
      "types.ts": "export type A = 1;\nexport interface B { p: Promise<1> }",
      "out/A.json": "old",
    });
    const { status, text } = project.attempt("schemafor", "generate", "types.ts", "--out", "out");
    assert.equal([status, project.read("out/A.json"), readdirSync(`${project.folder}/out`)], [1, "old", ["A.json"]]);
    assert.match(text, /^types\.ts\(2,18\): error SF1001: B\.p: /);
  });

  test("a broken or missing import is an error, not a wider schema", () => {
    const project = linkedProject(compiler, {
      "types.ts":
        'import type { Gone } from "./gone"; import type { Cut } from "./cut"; export interface T { a: Gone; b: Cut }',
      "cut.ts": "export interface Cut { a: string; b: ; c: 1 }",
    });
    assert.match(
      project.attempt("schemafor", "generate", "types.ts").text,
      /SF1002: T\.a: Gone cannot be resolved[^]*SF1002: T\.b: .*syntax error/,
    );
  });

  test("--watch follows an imported type", async () => {
    const project = linkedProject(compiler, {
      "a.ts": 'import type { B } from "./b"; export type A = B[];',
      "b.ts": "export type B = 'one';",
    });
    await project.during(["schemafor", "generate", "a.ts", "--out", "a.json", "--watch"], async (watcher) => {
      for (const [now, next] of [
        ["one", "two"],
        ["two", "six"],
        ["six", "end"],
      ]) {
        await watcher.until(() => project.read("a.json").includes(now));
        project.write({ "b.ts": `export type B = '${next}';` });
      }
    });
  });

  test.run();
}
