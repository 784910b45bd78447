import { existsSync, readdirSync } from "node:fs";
import { SourceMap } from "node:module";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const IMPORT = 'import { schemaFor } from "schemafor";\n';
const PRINT = `${IMPORT}import type { T } from "./types.js";\nconsole.log(schemaFor<T>().description);`;

for (const compiler of COMPILERS) {
  const test = suite(`schemafor build, ${compiler}`);

  test("writes JavaScript, declarations, and maps that point at the user's text", () => {
    const source = `import { schemaFor, type Derived } from "schemafor"
const take = <T,>(schema?: Derived<T>) => schema!.type
class Holder<T> { constructor(public schema?: Derived<T>) {} }
let count = 1
schemaFor<{
  a: string
}>().title = "statement"
export const schema = schemaFor<{ é: "😀" }>({ inline: true }), after = "marker"
if (count > 1) schemaFor<1>()
console.log(schema.required![0], take<string[]>(), (new Holder<null>).schema!.type)
`;
    const options = { declaration: true, sourceMap: true, inlineSources: true, verbatimModuleSyntax: true };
    const project = linkedProject(compiler, { "tsconfig.json": quickConfig(options), "src/main.ts": source });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "é array null\n");
    assert.match(project.read("out/main.d.ts"), /schema: import\("schemafor"\)\.SchemaObject/);
    assert.not.match(project.read("out/main.js"), "schemafor");

    const map = JSON.parse(project.read("out/main.js.map"));
    assert.equal([map.sources, map.sourcesContent], [["../src/main.ts"], [source]]);
    const lines = project.read("out/main.js").split("\n");
    const line = lines.findIndex((text) => text.includes('"marker"'));
    const { originalLine, originalColumn } = new SourceMap(map).findEntry(line, lines[line].indexOf('"marker"'));
    assert.equal([originalLine, originalColumn], [7, source.split("\n")[7].indexOf('"marker"')]);
  });

  test("an inline map and a byte-order mark lead a stack trace to the right column", () => {
    const source = `\uFEFF${IMPORT}const schema = schemaFor<string>(); throw new Error(schema.type as string);`;
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig({ inlineSourceMap: true }),
      "src/main.ts": source,
    });
    project.run("schemafor", "build");
    assert.match(
      project.attempt("node", "--enable-source-maps", "out/main.js").text,
      /Error: string\n.*src\/main\.ts:2:43/,
    );
  });

  test("a call may stand anywhere, and every kind of output is written", () => {
    const files = {
      "src/main.ts": `${IMPORT}import data from "./data.json";\nimport root from "./root.js";\nimport { Mode } from "./plain.js";
        const make = () => schemaFor<{ "$&": 1 }>();
        const { type, ...rest } = schemaFor<null>();
        console.log(root.type, make().required, make() !== make(), schemaFor<1>()?.const ?? 0, type, Object.keys(rest), data, Mode.On);`,
      "src/root.ts": `${IMPORT}export default schemaFor<string>();`,
      "src/plain.ts": "export const enum Mode { On = 7 }",
      "src/data.json": "[1]",
      "package.json": {},
    };
    const options = { target: "es2017", resolveJsonModule: true, declaration: true, declarationMap: true };
    const project = linkedProject(compiler, {
      ...files,
      "tsconfig.json": quickConfig(options),
      "types.json": quickConfig({ ...options, emitDeclarationOnly: true, outDir: "types" }),
    });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "string [ '$&' ] true 1 null [ '$schema' ] [ 1 ] 7\n");
    const declarations = ["main", "plain", "root"].flatMap((name) => [`${name}.d.ts`, `${name}.d.ts.map`]);
    const listed = (folder) => readdirSync(`${project.folder}/${folder}`).sort();
    assert.equal(listed("out"), [...declarations, "data.json", "main.js", "plain.js", "root.js"].sort());
    project.run("schemafor", "build", "-p", "types.json");
    assert.equal(listed("types"), declarations);
  });

  test("a const enum of an installed package is inlined", () => {
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "node_modules/modes/package.json": { types: "index.d.ts" },
      "node_modules/modes/index.d.ts": "export declare const /* only types */ enum Mode { On = 7 }",
      "src/main.ts": `${IMPORT}import { Mode } from "modes";\nconsole.log(schemaFor<Mode>().const, Mode.On);`,
    });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "7 7\n");
  });

  test("an import is dropped as tsc drops it, also where only an enum's member copies from it", () => {
    for (const [member, call] of [
      ["X = A.Y", ""],
      ["/** } */ X = /* copied */ A.Y // the same\n", `${IMPORT}schemaFor<1>();`],
      ["X = 2", ""],
    ]) {
      const project = linkedProject(compiler, {
        "tsconfig.json": quickConfig(),
        "src/a.ts": 'export enum A { Y = 2 }\nconsole.log("loaded");',
        "src/call.ts": call,
        "src/main.ts": `import { A } from "./a.js";\nenum B { ${member} }\nconsole.log(B.X);`,
      });
      project.run("schemafor", "build");
      assert.is(project.run("node", "out/main.js"), "2\n");
    }
  });

  test("a callee is not taken for the standard library's by its name", () => {
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "src/own.ts": `import type { Derived } from "schemafor";
        export class Map<K, V> { constructor(public schema?: Derived<V>, key?: K) {} }
        declare global { interface SetConstructor { new <T extends "own">(items: T[], schema?: Derived<T>): Set<T> } }`,
      "src/shadowed.ts": `\uFEFF// ${"😀".repeat(20)}\nimport { Map } from "./own.js";\nnew WeakMap<object, 1>();\nexport const { schema } = new Map<string, number>();`,
      "src/augmented.ts": 'type Own = "own";\nexport const set = new Set<Own>([]);',
      "src/main.ts": 'import { schema } from "./shadowed.js";\nconsole.log(schema!.type, new Map<string, 1>().size);',
    });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "number 0\n");
    assert.match(project.read("out/augmented.js"), '"const":"own"');
  });

  test("reports type and schema errors together, also with --noEmit and noEmitOnError", () => {
    const files = { "src/a.ts": `${IMPORT}schemaFor<symbol>();`, "src/b.ts": "export const n: number = '';" };
    const project = linkedProject(compiler, {
      ...files,
      "tsconfig.json": quickConfig(),
      "strict.json": quickConfig({ noEmitOnError: true }),
    });
    for (const args of [["--noEmit"], ["-p", "strict.json"]]) {
      const { status, text } = project.attempt("schemafor", "build", ...args);
      assert.is(status, 1);
      assert.match(text, /^src\/b\.ts\(1,14\): error TS2322: .*\nsrc\/a\.ts\(2,11\): error SF1001: /);
      assert.not.ok(existsSync(`${project.folder}/out`));
    }
  });

  test("reports an error in a declaration once, in its place, whether or not that is written", () => {
    const project = linkedProject(compiler, {
      "src/a.ts": `${IMPORT}export const Made = class { private schema = schemaFor<1>(); };`,
      "src/b.ts": "export const n: number = '';",
      "tsconfig.json": quickConfig({ declaration: true }),
      "strict.json": quickConfig({ declaration: true, noEmitOnError: true }),
    });
    for (const args of [["--noEmit"], ["-p", "strict.json"], []]) {
      assert.not.ok(existsSync(`${project.folder}/out`));
      const { status, text } = project.attempt("schemafor", "build", ...args);
      assert.is(status, 1);
      assert.equal(text.match(/TS\d+/g), ["TS4094", "TS2322"]);
    }
    project.write({ "src/b.ts": "export {};", "out/b.js": "earlier" });
    assert.is(project.attempt("schemafor", "build", "-p", "strict.json").status, 1);
    assert.is(project.read("out/b.js"), "earlier");
  });

  test("a call is found whatever its arguments begin with, also beside declarations that look like one", () => {
    const calls = [
      "take<1>(on ? 1 : 0)",
      "take<2>(on?1:0)",
      "take<3>(on?.valueOf())",
      "take<4>((row: 1) => row)",
      "take<5>(() => {})",
      "take<6>({ row: 1 })",
      "take<7>(\n/* row: */ 1)",
      "on ? none<8>() : undefined",
    ];
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "src/own.ts": `import type { Derived } from "schemafor";
        export const on = true as boolean;
        export const take = <T,>(_: unknown, schema?: Derived<T>) => schema?.const;
        export const none = <T,>(schema?: Derived<T>) => schema?.const;`,
      ...Object.fromEntries(
        calls.map((call, i) => [
          `src/call${i}.ts`,
          `import { none, on, take } from "./own.js";\nfunction same<T>(row: T) { return row; }\nconsole.log(same(${call}));`,
        ]),
      ),
      "src/main.ts": calls.map((_, i) => `import "./call${i}.js";`).join(""),
    });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "1\n2\n3\n4\n5\n6\n7\n8\n");
  });

  test("builds referenced projects first, and never keeps an old schema", () => {
    const part = (references, options) =>
      quickConfig({ composite: true, ...options }, { references: references.map((path) => ({ path })) });
    const project = linkedProject(compiler, {
      "tsconfig.json": { files: [], references: [{ path: "app" }] },
      "app/tsconfig.json": part(["../middle"]),
      "app/src/main.ts": PRINT.replace("./types.js", "../../middle/src/types.js"),
      "middle/tsconfig.json": part(["../base"]),
      "middle/src/types.ts": 'export type { T } from "../../base/src/types.js";',
      "base/tsconfig.json": part([]),
      "base/src/types.ts": "/** one */ export interface T {}",
    });
    project.run("schemafor", "build", "--noEmit");
    assert.not.ok(existsSync(`${project.folder}/base/out`));
    for (const word of ["two", "three"]) {
      project.write({ "base/src/types.ts": `/** ${word} */ export interface T {}` }).run("schemafor", "build");
      assert.is(project.run("node", "app/out/main.js"), `${word}\n`);
    }
    project.write({ "base/src/types.ts": "export interface T { /** @minimum 1 */ n: number }" });
    assert.match(
      project.attempt("schemafor", "build").text,
      /warning SF1010: .* at base\/src\/types\.ts\(1\) out of the declaration/,
    );
    project.write({ "base/tsconfig.json": part([], { removeComments: true }) });
    assert.match(project.attempt("schemafor", "build").text, /warning SF1010: base\/tsconfig.json sets removeComments/);
  });

  test("takes its defaults from a plugins entry in a base config", () => {
    const project = linkedProject(compiler, {
      "base.json":
        '// Shared.\n{ "compilerOptions": { "plugins": [{ "transform": "schemafor/transformer", "descriptions": false },] } }',
      "tsconfig.json": { extends: "./base", ...quickConfig({ plugins: undefined }) },
      "src/main.ts": PRINT,
      "src/types.ts": "/** text */ export interface T {}",
    });
    project.run("schemafor", "build");
    assert.is(project.run("node", "out/main.js"), "undefined\n");
  });

  test("--watch follows comments, errors and new files", async () => {
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "src/main.ts": PRINT,
      "src/types.ts": "/** one */ export interface T {}",
    });
    await project.during(["schemafor", "build", "--watch"], async (watcher) => {
      await watcher.until(() => project.read("out/main.js").includes("one"));
      project.write({ "src/types.ts": "export type T = symbol;" });
      await watcher.until(() => watcher.text.includes("SF1001"));
      project.write({ "src/types.ts": "/** two */ export interface T {}" });
      await watcher.until(() => project.read("out/main.js").includes("two"));
      project.write({ "src/more/extra.ts": 'export {}; declare module "../types.js" { interface T { added: 1 } }' });
      await watcher.until(() => project.read("out/main.js").includes("added"));
    });
  });

  test.run();
}
