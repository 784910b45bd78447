import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../helpers/compile.js";

const many = (count, parameters) =>
  `{ ${Array.from({ length: count }, (_, i) => `/** Does. */ f${i}(${parameters}) {}`)} }`;

// Each has the arguments of a call, what the build says, and any declarations.
const ERRORS = {
  overloads: ["{ pad }", /SF4101: pad: .*overloads.*`only`\.\n\s+See .*\(2,/, "/** Pads. */ function pad(a: string): string; function pad(a: number): string; function pad(a: unknown) { return `${a}`; }"],
  generic: ["{ /** Echoes. */ echo<T>(a: T) { return a; } }", /SF4101: echo: A tool cannot have type parameters\. Fill them in/],
  callback: ["{ /** Runs. */ run(done?: () => void) {} }", /SF4101: run: The parameter done is a callback/],
  callbacks: ["{ /** Runs. */ run(...steps: (() => void)[]) {} }", /SF4101: run: The parameter steps is a callback/],
  "a required parameter is ignored": ["{ /** Runs. */ run(/** @ignore */ a: string) {} }", /The parameter a is ignored/],
  nameless: ["{ /** Runs. */ run({ a }: { a: 1 }, b: 1) {} }", /destructured parameter has no name/],
  "no JSON form": ["{ /** Runs. */ run(a: symbol) {} }", /SF1001: run\.a: A symbol has no JSON form/],
  stream: ["{ /** Runs. */ async *run() { yield 1; } }", /SF1001: run\(\): /],
  "cannot be decoded": ["{ /** Runs. */ run(a: 1, job: Job) {} }", /SF4001: run\.job: Decoded JSON would lack start/, "class Job { id = 1; start() {} }"],
  "name for MCP": ["{ /** Runs. */ $run() {} }", /SF4101: \$run: MCP refuses "\$run" as the name of a tool\. Use @rename/],
  "name for OpenAI": ['{ /** Runs. @rename a.b */ run() {} }, { dialect: "openai" }', /OpenAI refuses "a\.b"/],
  "name for Gemini": ['{ /** Runs. @rename 1st */ run() {} }, { dialect: "gemini" }', /Gemini refuses "1st"/],
  "one name twice": ["{ /** A. */ a() {}, /** B. @rename a */ b() {} }", /SF4101: b: Another tool is already called "a"/],
  "too many tools": [`${many(21, "")}, { dialect: "anthropic" }`, /There are 21 strict tools, and Anthropic allows 20 in one request/],
  "too many optional parameters": [`${many(13, "a?: 1, b?: 1")}, { dialect: "anthropic" }`, /There are 26 optional properties/],
  "too many unions": [`${many(17, "a: string | null")}, { dialect: "anthropic" }`, /There are 17 properties that are unions/],
  "only an ignored one": ['{ /** A. */ a() {}, /** @ignore */ b() {} }, { only: ["b"] }', /"only" lists "b", which is no public function or is ignored/],
  "only at run time": ['{ /** A. */ a() {} }, { only: ["a" as const].slice() }', /options must be known at build time/],
  "a wire type with toJSON": ["{ /** Runs. */ run: () => new Coin() }, { conversions: [conversion<Coin, Text>({ decode: () => new Coin(), encode: () => new Text() })] }", /SF4101: run: A conversion's wire type has toJSON.*plain data/, 'import { conversion } from "schemafor/codec"; class Coin { cents = 1; } class Text { toJSON() { return ""; } }'],
  "no function": ["{ a: 1 }", /SF1006: .*has no public function/],
  "no type": ["JSON.parse('1')", /has no type that lists its functions/],
  "a record": ["{} as Record<string, () => void>", /has no public function/],
  "another dialect": ['{ /** A. */ a() {} }, { dialect: "kubernetes" as never }', /Tools have no dialect "kubernetes"/],
}; // prettier-ignore

const WARNINGS = {
  "no description": ["{ run() {} }", /SF4102: run: A model chooses a tool by its description/],
  "a misspelt tag": ["{ /** Runs.\n @ignor */ run() {} }", /@ignor\b.*@ignore/],
  "a constraint on the function": ["{ /** Runs.\n @param a A.\n @minimum 1 */ run(a: number) {} }", /@minimum says nothing of a function/],
  "a misspelt hint": ["{ /** Runs. @destructve */ run() {} }", /Did you mean @destructive/],
  "a result that declares nothing": ["{ /** Runs. */ run: (): object => ({}) }", /SF1009: run: .*all of it reaches the model/],
  "a toJSON that declares no keys": ["{ /** Runs. */ run: () => [new Row()] }", /SF1009: run: A toJSON\(\) in the result/, "class Row { toJSON(): Record<string, unknown> { return {}; } }"],
  "a misspelt property": ["{ /** Runs.\n @param q.cuont A. */ run(q: { count: number }) {} }", /speaks of cuont, which is no property/],
  "a misspelt parameter": ["{ /** Runs.\n @param cuont A. */ run(count: number) {} }", /@param cuont names no parameter/],
}; // prettier-ignore

const rows = Object.entries({ ...ERRORS, ...WARNINGS });
const files = rows.map(([, [args, , declarations = ""]], i) => [
  `case${i}.ts`,
  `import { toolsFor } from "schemafor/tools";\n${declarations}\nexport const tools = toolsFor(${args});`,
]);
const generic = `import { toolsFor } from "schemafor/tools";\nexport const wrap = <T extends object>(it: T) => toolsFor(it);`;
const built = compile(
  { ...Object.fromEntries(files), "generic.ts": generic },
  { compilerOptions: { types: ["node"] } },
);

for (const [i, [name, [, expected]]] of rows.entries()) {
  test(name, () => {
    const [typeErrors, errors, warnings] = ["typeErrors", "errors", "warnings"].map((list) =>
      built[list].filter((line) => line.startsWith(`case${i}.ts`)),
    );
    const [said, unsaid] = name in ERRORS ? [errors, warnings] : [warnings, errors];
    assert.equal([...typeErrors, ...unsaid, ...said.slice(1)], []);
    assert.match(said[0] ?? "", expected);
  });
}

test("an object whose type is a parameter", () => {
  assert.match(
    built.errors.find((line) => line.startsWith("generic.ts")),
    /SF1003: .*Call toolsFor where they are/,
  );
});

test.run();
