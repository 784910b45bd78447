import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, ROOT } from "../../helpers/cli.js";
import { builtBy, chain, part } from "./support.js";

for (const compiler of COMPILERS) {
  const test = suite(`incremental builds, ${compiler}`);

  test("a project is built again only if something that it read has changed", () => {
    const project = linkedProject(compiler, chain());
    const { folder } = project;
    const after = (files) => builtBy(project.write(files));
    assert.equal(after({}), ["base", "middle", "app"]);
    assert.equal(after({ "base/src/types.ts": project.read("base/src/types.ts"), "app/notes.md": "" }), []);
    assert.equal(after({ "base/src/code.ts": "export const n: number = 2;", "base/src/new.ts": "export {};" }), [
      "base",
    ]);
    assert.equal(after({ "base/src/types.ts": "/** two */\nexport interface T {}" }), ["base", "middle", "app"]);
    assert.is(project.run("node", "app/out/main.js"), "two\n");
    rmSync(`${folder}/middle/out/types.js`);
    assert.equal(after({}), ["middle"]);
    assert.equal(builtBy(project, "--force"), ["base", "middle", "app"]);
  });

  test("tsc's outputs and its build info fool neither tool", () => {
    const project = linkedProject(compiler, chain());
    builtBy(project);
    const tsc = project.run("node", `${ROOT}/node_modules/${compiler}/bin/tsc`, "-b", "--verbose");
    assert.match(tsc, /Building project .*app/);
    assert.ok(builtBy(project).includes("app"));
    assert.is(project.run("node", "app/out/main.js"), "one\n");
  });

  test("a package that changes, moves or is shadowed is noticed", () => {
    const release = (at, word) => ({
      [`${at}/package.json`]: { name: "dep", types: "a.d.ts" },
      [`${at}/a.d.ts`]: `/** ${word} */ export interface T {}`,
    });
    const project = linkedProject(compiler, {
      ...release("store/1", "first"),
      ...release("store/2", "second"),
      "store/1/b.d.ts": "/** entry */ export interface T {}",
      "app/tsconfig.json": part([], { composite: false, incremental: true }),
      "app/src/main.ts": chain()["app/src/main.ts"].replace("../../middle/src/types.js", "dep"),
    });
    const link = (target) => (
      rmSync(`${project.folder}/node_modules/dep`, { force: true }),
      symlinkSync(target, `${project.folder}/node_modules/dep`)
    );
    const after = (files) => (
      project.write(files).run("schemafor", "build", "-p", "app"),
      project.read("app/out/main.js").match(/description":\s*"(\w+)/)[1]
    );
    link("../store/1");
    assert.is(after({}), "first");
    assert.is(after({ "store/1/package.json": { name: "dep", types: "b.d.ts" } }), "entry");
    link("../store/2");
    assert.is(after({}), "second");
    assert.is(after(release("app/node_modules/dep", "nearer")), "nearer");
  });

  test("an import that comes to mean another file is noticed, though no file that was read has changed", () => {
    const type = (word) => `/** ${word} */ export interface T {}`;
    const specifiers = ["typed", "mapped/deep/t.js", "proxied/sub", "linked"];
    const project = linkedProject(compiler, {
      "tsconfig.json": part([], {
        module: "preserve",
        lib: ["es5"],
        types: ["*"],
        paths: { "mapped/*": ["./over/*", "./base/*"] },
      }),
      "src/main.ts": `import { schemaFor } from "schemafor";
        ${specifiers.map((one, i) => `export const s${i} = schemaFor<import("${one}").T>();`).join("\n")}`,
      "node_modules/@types/typed/index.d.ts": type("old"),
      "node_modules/typed/package.json": { main: "index.js" },
      "node_modules/typed/index.js": "",
      "base/deep/t.d.ts": type("old"),
      "over/deep/other.txt": "",
      "node_modules/proxied/sub/package.json": { types: "../a/t.d.ts" },
      "node_modules/proxied/a/t.d.ts": type("old"),
      "node_modules/proxied/a/u.d.ts": type("proxied"),
      "v1/index.d.ts": type("old"),
      "v2/index.d.ts": type("linked"),
    });
    const at = (path) => `${project.folder}/${path}`;
    const after = (files) => (project.write(files).run("schemafor", "build"), project.read("out/main.js"));
    symlinkSync("v1", at("current"));
    symlinkSync("../current", at("node_modules/linked"));
    after({});
    assert.match(project.run("schemafor", "build", "--verbose"), "is up to date");
    assert.match(after({ "node_modules/typed/index.d.ts": type("typed") }), '"typed"');
    assert.match(after({ "over/deep/t.d.ts": type("mapped") }), '"mapped"');
    assert.match(after({ "node_modules/proxied/sub/package.json": { types: "../a/u.d.ts" } }), '"proxied"');
    rmSync(at("current"));
    symlinkSync("v2", at("current"));
    assert.match(after({}), '"linked"');
    const augmenting = 'export {}; declare module "linked" { interface T { added: 1 } }';
    assert.match(after({ "node_modules/@types/more/index.d.ts": augmenting }), '"added"');
  });

  test("a source that appears beside the declaration file that was read is noticed", () => {
    const project = linkedProject(compiler, {
      "app/tsconfig.json": { ...part([], { composite: false, incremental: true }), include: ["src/main.ts"] },
      "app/src/main.ts": chain()["app/src/main.ts"].replace("../../middle/src/", "./"),
      "app/src/types.d.ts": "/** declared */ export interface T {}",
    });
    builtBy(project, "-p", "app");
    builtBy(project.write({ "app/src/types.ts": "/** source */ export interface T {}" }), "-p", "app");
    assert.is(project.run("node", "app/out/main.js"), "source\n");
  });

  test("errors are repeated, and do not stop the projects that follow", () => {
    const project = linkedProject(compiler, { ...chain(), "base/src/code.ts": "export const n: number = '';" });
    assert.is(project.attempt("schemafor", "build", "--stopBuildOnErrors").status, 1);
    assert.not.ok(existsSync(`${project.folder}/app/out`));
    for (const _ of [1, 2]) {
      const { status, text } = project.attempt("schemafor", "build");
      assert.equal([status, text.match(/TS\d+/g)], [1, ["TS2322"]]);
    }
    assert.is(project.run("node", "app/out/main.js"), "one\n");
  });

  test("--clean removes the outputs, with or without a record, and -b passes its flags on", () => {
    const project = linkedProject(compiler, { ...chain(), "app/out/mine.txt": "" });
    const listed = () => ["base", "middle", "app"].flatMap((name) => readdirSync(`${project.folder}/${name}/out`));
    project.run("schemafor", "build", "-b", "app", "--sourceMap");
    assert.equal(
      listed().filter((name) => name.endsWith(".map")),
      ["code.js.map", "types.js.map", "types.js.map", "main.js.map"],
    );
    rmSync(`${project.folder}/node_modules/.cache`, { recursive: true });
    project.run("schemafor", "build", "-b", "app", "--sourceMap", "--clean");
    assert.equal(listed(), ["mine.txt"]);
  });

  test.run();
}

const test = suite("the record of a build");
const [, NATIVE] = COMPILERS;

test("a skipped project's warnings are repeated, from any folder", () => {
  const project = linkedProject(NATIVE, {
    ...chain(),
    "base/src/types.ts": "export interface T {\n  /** @minimun 1 */\n  n: number }",
  });
  const first = project.attempt("schemafor", "build").text;
  assert.match(first, /^app\/src\/main\.ts.* warning SF2003/);
  assert.is(project.attempt("schemafor", "build").text, first);
  const { text } = project.attempt(
    "sh",
    "-c",
    `cd app && "${process.execPath}" "${ROOT}/dist/cjs/cli/main.js" build --verbose`,
  );
  assert.match(text, /^tsconfig\.json is up to date\.\n[^]*^src\/main\.ts.* warning SF2003/m);
});

test("one that is damaged, or that the outputs have left behind, means a build", () => {
  const project = linkedProject(NATIVE, chain());
  builtBy(project);
  const folder = `${project.folder}/node_modules/.cache/schemafor`;
  const [app, base, middle] = readdirSync(folder)
    .sort()
    .map((name) => `${folder}/${name}`);
  writeFileSync(base, readFileSync(base).subarray(0, 200));
  writeFileSync(middle, readFileSync(middle, "utf8").replace('"hasCalls":false', '"hasCalls":true'));
  assert.equal(builtBy(project), ["base", "middle"]);

  // As if the build had been killed between its outputs and its record, and the edit then undone.
  const [record, source] = [readFileSync(app), project.read("app/src/main.ts")];
  builtBy(project.write({ "app/src/main.ts": "export const edited = 1;" }));
  writeFileSync(app, record);
  assert.equal(builtBy(project.write({ "app/src/main.ts": source })), ["app"]);
});

test("an edit of the same size under an old timestamp is noticed", () => {
  const project = linkedProject(NATIVE, chain());
  const backdate = () => utimesSync(`${project.folder}/base/src/types.ts`, 1e9, 1e9);
  backdate();
  builtBy(project);
  project.write({ "base/src/types.ts": "/** two */\nexport interface T {}" });
  backdate();
  builtBy(project);
  assert.is(project.run("node", "app/out/main.js"), "two\n");
});

test("only a composite or incremental project has one, and builds with other flags keep each other's outputs", () => {
  const project = linkedProject(NATIVE, {
    "app/tsconfig.json": part([], { composite: false }),
    "app/src/a.ts": "export {};",
  });
  const twice = (...flags) => [1, 2].map(() => builtBy(project, "-p", "app", ...flags).length);
  assert.equal(
    [twice(), twice("--incremental"), twice("--incremental", "--outDir", "other")],
    [
      [1, 1],
      [1, 0],
      [1, 0],
    ],
  );
  assert.ok(["app/out", "other"].every((folder) => existsSync(`${project.folder}/${folder}/a.js`)));
});

test("a library is told in its own build if its declarations will lose tags", () => {
  const warningOf = (source, options) =>
    linkedProject(NATIVE, { "tsconfig.json": part([], options), "src/a.ts": source }).attempt("schemafor", "build")
      .text;
  const tagged = "export interface A {\n  /** @minimum 1 */\n  n: number;\n}";
  assert.match(warningOf(tagged, { removeComments: true }), /SF1010: tsconfig.json sets removeComments/);
  assert.match(
    warningOf("export interface A { /** @minimum 1 */ n: number }"),
    /SF1010: .* src\/a.ts\(1\) out of the declaration/,
  );
  const unindented =
    "type B = 1;\n/** An A. */ export abstract class A {\nabstract type: B;\n/** @minimum 1 */\nabstract n: number;\n}";
  assert.match(warningOf(unindented, { removeComments: true }), /SF1010: tsconfig.json sets removeComments/);
  assert.match(warningOf("export interface A {\nm: 1; /** @minimum 1 */ n: number }"), /SF1010: .* src\/a.ts\(2\)/);
  assert.is(
    warningOf("export type A = 1;\n/** @minimum 1 */\n// One.\nexport const n = 1;", { removeComments: true }),
    "",
  );
  assert.is(warningOf(tagged, { removeComments: true, composite: false }), "");
  assert.is(
    warningOf("/** @param n */\nexport function f(n: { /** @minimum 1 */ m: 1 }) {}", { removeComments: true }),
    "",
  );
});

test.run();
