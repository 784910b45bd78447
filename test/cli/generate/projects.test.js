import { existsSync, readdirSync } from "node:fs";
import { generate } from "schemafor/generate";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";

const FILES = {
  "tsconfig.json": quickConfig(),
  "src/user.ts": `export interface User { /** @order 1 */ name: string; /** @internal */ key: string }
export class NotFound extends Error {}
export type Nothing = undefined;
export type Later = Promise<User>;
declare global { interface Settings { dark: boolean } }
namespace Hidden.Deep { export type Flag = 0 | 1 }`,
  "src/deep/page.ts": `export interface Page<Item> { items: Item[] }
/** @minimum 1 */
type Id = number;
export interface Feature<Key = Id> { id: Key }
export interface Order { total: number }`,
};

for (const compiler of COMPILERS) {
  const test = suite(`schemafor generate on a project, ${compiler}`);
  const open = (more) => {
    const project = linkedProject(compiler, { ...FILES, ...more });
    return {
      ...project,
      generate: (...args) => project.attempt("schemafor", "generate", ...args),
      schema: (...args) => JSON.parse(project.run("schemafor", "generate", ...args)),
      list: (folder) => readdirSync(`${project.folder}/${folder}`).sort(),
    };
  };

  test("takes a glob, a folder or a tsconfig, and skips what is no data with a line each", () => {
    const project = open();
    [["src/**/*.ts"], ["src"], ["tsconfig.json"], ["-p", "."]].forEach((operands, i) => {
      const { status, text } = project.generate(...operands, "--out", `out${i}`);
      assert.is(status, 0, text);
      assert.equal(project.list(`out${i}`), ["Feature.json", "Order.json", "User.json"]);
      assert.equal(
        text
          .match(/^src\/\S+\(\d+,\d+\): Skipped \w+/gm)
          .map((line) => line.split(" ")[2])
          .sort(),
        ["Later", "NotFound", "Nothing", "Page"],
      );
    });
    assertVerdicts(validatorOf(JSON.parse(project.read("out0/Feature.json"))), {
      accepts: [{ id: 1 }],
      rejects: [{ id: 0 }],
    });
    assert.equal(Object.keys(project.schema("src", "--type", "*").$defs), [
      "Feature",
      "Id",
      "Order",
      "Settings",
      "User",
    ]);
    assert.match(project.generate("lib/*.ts").text, "No source file matches lib/*.ts");
  });

  test("what was written without generics is still up to date", () => {
    const project = open({ "src/user.ts": "export interface User { id: 1 } export type Box<T = 1> = [T];" });
    assert.is(project.schema("src/user.ts").title, "User");
    project.run("schemafor", "generate", "src/user.ts", "--type", "User", "--out", "out");
    project.run("schemafor", "generate", "src/user.ts", "--out", "out", "--check");
    assert.is(project.generate("src/user.ts", "--type", "*", "--out", "out", "--check").status, 1);
  });

  test("takes expressions across files, and types of any namespace", () => {
    const project = open();
    const page = project.schema("src", "--type", "Page<User>", "--tag", "internal=ignore");
    assert.is(page.title, "Page_User");
    assertVerdicts(validatorOf(page), { accepts: [{ items: [{ name: "" }] }], rejects: [{ items: [{}] }] });
    assert.equal(project.schema("src/user.ts", "--type", "Settings").required, ["dark"]);
    for (const name of ["Flag", "Hidden.Deep.Flag"]) assert.equal(project.schema("src", "--type", name).enum, [0, 1]);
    project.run("schemafor", "generate", "src", "-t", "Page<Order>", "-t", "Flag", "-t", "User", "--out", "out");
    assert.equal(project.list("out"), ["Flag.json", "Page_Order.json", "User.json"]);
    assert.match(project.generate("src", "--type", "Page<Usr>").text, /^error SF1002: .*Usr cannot be resolved/);
    assert.match(project.generate("src", "--type", "Page<User").text, "is no type expression");
    assert.match(project.generate("src", "--type", "User[]; type X = 1").text, "is no type expression");
  });

  test("--keep-going writes the rest, names each failure and still fails", () => {
    const project = open({ "src/bad.ts": "\nexport interface Job {\n  done: Promise<1> }" });
    for (const out of ["out", "all.json"]) {
      assert.is(project.generate("src", "--out", out).status, 1);
      assert.not.ok(existsSync(`${project.folder}/${out}`));
      const { status, text } = project.generate("src", "--out", out, "--keep-going");
      assert.is(status, 1);
      assert.match(text, /src\/bad\.ts\(2,18\): error SF1001: Job\.done: .*\n {2}See src\/bad\.ts\(3,3\)/);
    }
    assert.equal(project.list("out"), ["Feature.json", "Order.json", "User.json"]);
    assert.equal(Object.keys(JSON.parse(project.read("all.json")).$defs), ["Feature", "Id", "Order", "User"]);
  });

  test("--id, --minify, --tag and --descriptions", () => {
    const project = open();
    const { stdout } = project.generate("src", "-t", "User", "--id", "urn:user", "--minify", "--tag", "order");
    assert.match(stdout, /^\{"\$schema":"[^"]+","\$id":"urn:user",[^\n]*"order":1[^\n]*\n$/);
    project.generate("src", "--out", "out", "--id", "https://example.com/s", "--dialect", "draft-04");
    assert.is(JSON.parse(project.read("out/User.json")).id, "https://example.com/s/User.json");
    assert.is(project.schema("src", "-t", "[x: 1]", "--descriptions", "editor").prefixItems[0].title, "x");
  });

  test("a name clashes by case only as a file, and never leaves the folder", () => {
    const project = open({
      "src/names.ts": "export type Url = 1; export type URL = 2;",
      "src/odd.ts": 'type A = 1; export type { A as "../x", A as "/y" };',
    });
    assert.equal(Object.keys(project.schema("src/names.ts").$defs), ["URL", "Url"]);
    assert.match(project.generate("src/names.ts", "--out", "out").text, "would share a file");
    project.run("schemafor", "generate", "src/odd.ts", "--out", "deep/out");
    assert.equal([project.list("deep"), project.list("deep/out").length], [["out"], 2]);
  });

  test("removes what a killed run left, and nothing else", () => {
    const others = [`.User.json.${process.ppid}.schemafor.tmp`, ".notes.4194305.tmp"];
    const left = [".Gone.json.4194305.schemafor.tmp", ".User.json.4194305.tmp"];
    const project = open(Object.fromEntries([...others, ...left].map((name) => [`out/${name}`, "{"])));
    project.run("schemafor", "generate", "src/user.ts", "--out", "out");
    assert.equal(project.list("out"), [...others, "User.json"]);
  });

  test("generate() does the same from code", () => {
    const project = open({ "src/bad.ts": "export interface Job { done: Promise<1> }" });
    const [files, out] = [`${project.folder}/src/**/*.ts`, `${project.folder}/out`];
    assert.throws(() => generate({ files }), /Job\.done/);
    const { schemas, errors, skipped } = generate({ files, keepGoing: true, additionalProperties: false });
    assert.equal([Object.keys(schemas).sort(), errors.length, skipped.length], [["Feature", "Order", "User"], 1, 4]);
    assertVerdicts(validatorOf(schemas.Order), { accepts: [{ total: 1 }], rejects: [{ total: 1, more: 1 }] });
    assert.equal(generate({ files, types: "Order", out, check: true }).outdated, [`${out}/Order.json`]);
    generate({ files, types: "Order", out });
    assert.equal(generate({ files, types: "Order", out, check: true }).outdated, []);
    assert.throws(() => generate({ files, dialekt: "draft-07" }), /Did you mean "dialect"/);
  });

  test.run();
}
