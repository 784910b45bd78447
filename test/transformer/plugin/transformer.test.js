import { SourceMap } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { schemaFor } from "schemafor";
import transformer from "schemafor/transformer";
import { compile, createProgram, run, schemaOf, withCall } from "../../helpers/compile.js";
import { ts } from "../../helpers/typescript.js";

const STRING = { $schema: "https://json-schema.org/draft/2020-12/schema", type: "string" };
const IMPORT = 'import { schemaFor } from "schemafor";\n';

function emitWith(makeTransformer, files) {
  const program = createProgram(files);
  let text;
  program.emit(undefined, (_, emitted) => (text = emitted), undefined, false, { before: [makeTransformer(program)] });
  return text;
}

test("finds calls by symbol, however the function is reached", () => {
  const exported = run({
    "barrel.ts": 'export { schemaFor as derive } from "schemafor"; export * from "schemafor";',
    "main.ts": `
      import { schemaFor as renamed } from "schemafor";
      import * as namespace from "schemafor";
      import required = require("schemafor");
      import { derive, schemaFor } from "./barrel.js";
      const held = renamed;
      export const all = [renamed<string>(), namespace.schemaFor<string>(), required["schemaFor"]<string>(), derive<string>(), schemaFor<string>(), held<string>()];`,
  });
  assert.equal(exported.all, Array(6).fill(STRING));
});

test("leaves a function of the same name alone", () => {
  const { own, shadowed } = run({
    "own.ts": "export function schemaFor<T>(): T | string { return 'own'; }",
    "main.ts": `${IMPORT}import * as mine from "./own.js";
      export const own = mine.schemaFor<number>();
      export const shadowed = ((schemaFor: <T>() => T | 1) => schemaFor<string>())(() => 1);
      schemaFor<1>();`,
  });
  assert.equal([own, shadowed], ["own", 1]);
});

test("gives a fresh literal at each evaluation, in any position", () => {
  const { make, type, byDefault } = run(`${IMPORT}
    export const make = () => schemaFor<string>();
    schemaFor<string>().title = "statement";
    export const type = schemaFor<string>().type;
    export function byDefault(schema = schemaFor<string>()) { return { ...schemaFor<string>(), ...schema }; }`);
  assert.equal([make(), type, byDefault()], [STRING, "string", STRING]);
  assert.is.not(make(), make());
});

test("goes into ajv.compile without a cast", () => {
  const { valid } = run(`${IMPORT}import { Ajv2020 } from "ajv/dist/2020.js";
    export const valid = ["a", 1].map((value) => new Ajv2020().compile<string>(schemaFor<string>())(value));`);
  assert.equal(valid, [true, false]);
});

test("drops an import that only served the calls, and keeps one that is still needed", () => {
  for (const compilerOptions of [{}, { module: "esnext" }, { module: "esnext", verbatimModuleSyntax: true }]) {
    const { output } = compile(
      {
        "only.ts": 'import { schemaFor, type SchemaObject } from "schemafor"; const a: SchemaObject = schemaFor<1>();',
        "mixed.ts":
          'import { schemaFor, pointer, type SchemaObject } from "schemafor"; const a: SchemaObject = schemaFor<1>(); pointer(a, "");',
      },
      { compilerOptions },
    );
    assert.not.match(output["only.js"], "schemafor");
    assert.match(output["only.js"], /export \{\}|__esModule/);
    assert.match(output["mixed.js"], '"schemafor"');
    assert.not.match(output["mixed.js"], "SchemaObject");
  }
});

test("keeps declarations and source maps right", () => {
  const source = `${IMPORT}interface T { a: string }\nexport const schema = schemaFor<T>(), after = "marker";\n`;
  const { output } = compile(source, { compilerOptions: { declaration: true, sourceMap: true, module: "esnext" } });
  assert.match(output["main.d.ts"], /schema: import\(.*\)\.SchemaObject/);
  const lines = output["main.js"].split("\n");
  const line = lines.findIndex((text) => text.includes('"marker"'));
  const map = new SourceMap(JSON.parse(output["main.js.map"]));
  for (const [emitted, written] of [
    ['"marker"', '"marker"'],
    ['{"$schema"', "schemaFor<T>"],
  ]) {
    const { originalLine, originalColumn } = map.findEntry(line, lines[line].indexOf(emitted));
    assert.equal([originalLine, originalColumn], [2, source.split("\n")[2].indexOf(written)]);
  }
});

test("works with the ttypescript signature, and after another transformer", () => {
  const files = { "main.ts": withCall("type T = { a: -1 };") };
  assert.match(
    emitWith((program) => transformer(program, {}), files),
    '"const":-1',
  );
  assert.match(
    emitWith((program) => transformer(program), files),
    '"const":-1',
  );

  const copyEveryCall = (context) => {
    const visit = (node) =>
      ts.isCallExpression(node)
        ? context.factory.updateCallExpression(node, node.expression, node.typeArguments, [...node.arguments])
        : ts.visitEachChild(node, visit, context);
    return visit;
  };
  const chained = (program) => (context) => (file) => transformer(program)(context)(copyEveryCall(context)(file));
  assert.match(emitWith(chained, files), '"const":-1');
});

test("without addDiagnostic, one exception holds the errors of every file", () => {
  const files = { "a.ts": withCall("type T = symbol;"), "b.ts": withCall("type T = Promise<1>;") };
  assert.throws(
    () => emitWith((program) => transformer(program), files),
    /a\.ts\(3,33\): error SF1001[^]*b\.ts\(3,33\): error SF1001/,
  );
});

test("an error names the call, the code, the path, the cause, the way out and the declaration", () => {
  const { errors } = compile({
    "user.ts": "export interface User {\n  profile: {\n    /** Soon. */ avatar: Promise<string>;\n  };\n}",
    "main.ts": `${IMPORT}import type { User } from "./user.js";\nschemaFor<User>();`,
  });
  assert.equal(errors, [
    "main.ts(3,11): SF1001: User.profile.avatar: A Promise has no JSON form. Use Awaited<…> for its result, or tag the property @ignore.\n  See test/memory/user.ts(3,18).",
  ]);
});

test("refuses calls that cannot be compiled", () => {
  const { errors } = compile(`${IMPORT}declare const inline: boolean;
    export const generic = <B>() => schemaFor<{ body: B }>();
    export const mapped = <B>() => schemaFor<Partial<B>>();
    export const keyed = <K extends string>() => schemaFor<Record<K, 1>>();
    schemaFor();
    schemaFor<1>({ inline });
    schemaFor<1>({ inlien: true } as {});`);
  const expected = [
    /SF1003: T\.body.*Derived<B>/,
    /SF1003/,
    /SF1003/,
    /SF1006/,
    /SF1007.*build time/,
    /SF1007.*Did you mean "inline"/,
  ];
  assert.is(errors.length, expected.length, errors.join("\n"));
  expected.forEach((pattern, i) => assert.match(errors[i], pattern));
});

test("options may be constants from elsewhere", () => {
  const { schema } = run(`${IMPORT}const shared = { additionalProperties: false } as const; const descriptions = false;
    /** Text. */ interface T { a: 1 }
    export const schema = schemaFor<T>({ ...shared, descriptions });`);
  assert.equal([schema.additionalProperties, schema.description], [false, undefined]);
});

test("a call that was not transformed says how to set up the build", () => {
  assert.throws(() => schemaFor(), /schemafor\/transformer.*tsconfig/);
});

test("unrelated code does not change a schema", () => {
  const types = `interface A { a: 1 } interface B { b: 1 }
    const inferred = (n: number) => (n ? ("y" as const) : n > 1 ? ("x" as const) : n > 2 ? [{} as B] : [{} as A]);
    type T = { u: "q" | "p" | B | A; r: Record<"q" | "p", 1>; i: ReturnType<typeof inferred>; m: ({ n: 1 } & (B | A)) };`;
  const noise = `export const noise: ["p", "x", A[], B[], A | B] = null!; import { schemaFor as early } from "schemafor"; early<A | B | "p">();`;
  assert.is(JSON.stringify(schemaOf(`${noise}\n${types}`)), JSON.stringify(schemaOf(types)));
});

test.run();
