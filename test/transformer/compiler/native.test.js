import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllCases } from "../../helpers/all-cases.js";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { LEAVES, randomComputed, UTILITIES } from "../../helpers/random-computed.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";

test("TypeScript 7 gives every case the same bytes and messages", async () => {
  const project = linkedProject("typescript7", {}, ["@types/node"]);
  await assertAllCases(project, (config) => project.attempt("schemafor", "build", "-p", config));
});

test("both compilers give random types the same bytes", () => {
  const random = createRandom(Number(process.env.SEEDS ?? 11));
  const { declarations, next } = randomTypes(random);
  const types = [...random.times(300, () => next()), ...random.times(100, randomComputed(random))];
  const calls = types.map(({ text }) => `schemaFor<${text}>()`);
  declarations.push(LEAVES.tagged, UTILITIES);
  const main = `import { schemaFor } from "schemafor";\n${declarations.join("\n")}
    for (const schema of [${calls.join(",\n")}] as unknown[]) console.log(JSON.stringify(schema));`;
  const [classic, native] = COMPILERS.map((compiler) => {
    const project = linkedProject(compiler, { "tsconfig.json": tsconfig(), "src/main.ts": main });
    project.run("schemafor", "build");
    return project.run("node", "out/main.js").split("\n");
  });
  assert.is(classic.length, 401);
  classic.forEach((line, i) => assert.is(native[i], line, calls[i]));
});

test("a lone surrogate survives in a key, which Ajv cannot judge", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": tsconfig(),
    "src/main.ts": String.raw`export type T = { "a\udc00": 1 } & Record<"b\ud800", 2>;`,
  });
  assert.equal(JSON.parse(project.run("schemafor", "generate", "src/main.ts")).required, ["a\udc00", "b\ud800"]);
});

test("properties that are listed from the syntax are those that the checker has", () => {
  const types = `interface Merged { a: 1 } interface Merged { b?: 2 }
    interface Plain { readonly a: 1; "b c"?: string; c; é: 1 } type Literal = { a?: 1; b: null }
    interface Escaped { __proto__: 1; __b: 2 } interface Twice { a: 1; a: 1 } interface Self { a: 1; b?: this["a"] }
    interface Accessors { get a(): 1; b(): 2; c: 3 } type Generic<T> = { a: T; b: 1 }
    declare const literal: Literal, maybe: Literal | undefined;
    const { a, ...rest } = literal, spread = { ...maybe };
    export type T = [Merged, Plain, Literal, Escaped, Twice, Self, Accessors, Generic<2>, typeof rest, typeof spread,
      Required<Literal>, Plain & { d: 1 }];`;
  for (const options of [{}, { exactOptionalPropertyTypes: true }, { strict: false }]) {
    const [classic, native] = COMPILERS.map((compiler) =>
      linkedProject(compiler, { "tsconfig.json": tsconfig(options), "src/main.ts": types }).run(
        "schemafor",
        "generate",
        "src/main.ts",
      ),
    );
    assert.fixture(native, classic);
    assert.equal(JSON.parse(native).$defs.Plain.required, ["a", "c", "é"]);
  }
});

test("JavaScript is emitted as tsc emits it", () => {
  const project = linkedProject("typescript7", {
    "package.json": {},
    "tsconfig.json": tsconfig({ target: "es2017", experimentalDecorators: true, emitDecoratorMetadata: true }),
    "src/call.ts": 'import { schemaFor } from "schemafor";\nexport const schema = schemaFor<1>();',
    "src/types.ts": `export interface Shape { a: 1 } export class Box { static size = 1 } export enum Level { Low = 1, High = Low << 1 }
      export namespace Inner { export interface Deep {} export const depth = 2 }`,
    "src/script.ts": "enum Global { A } namespace Space { export const first = Global.A }",
    "src/main.ts": `import { Shape, Box, Level, Inner } from "./types.js"; import * as all from "./types.js"; import * as unused from "./types.js";
      export { Shape, Box }; export { Shape as Other, Level } from "./types.js";
      import Deep = Inner.Deep; import depth = Inner.depth;
      enum Own { X = Level.High, Y = all.Level.Low }
      const mark = (..._: unknown[]) => {};
      export class User { @mark take(shape: Shape, box: Box, level: Level, deep: Deep, other: unused.Shape) { return all.Box.size + depth + Own.X } }`,
  });
  project.run("schemafor", "build");
  project.run("node", "node_modules/typescript/bin/tsc", "--outDir", "plain");
  for (const name of ["types.js", "script.js", "main.js"])
    assert.fixture(project.read(`out/${name}`), project.read(`plain/${name}`));
});

test("a call is found at the bottom of an expression that is deeper than the stack", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": tsconfig(),
    "src/main.ts": `import { schemaFor } from "schemafor";\nexport const text = schemaFor<"deep">().const${' + ""'.repeat(20_000)};`,
  });
  project.run("schemafor", "build");
  assert.match(project.read("out/main.js"), '"const":"deep"');
});

test.run();
