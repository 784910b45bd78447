import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { compile, schemaOf, withCall } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const CHAIN = `${lines(5000, (i) => `interface N${i} { next: N${i + 1} }`)}\ninterface N5000 { last: true }\ntype T = N0;`;

test("a chain of 5,000 interfaces does not overflow the stack", () => {
  const { $defs } = schemaOf(CHAIN);
  assert.is(Object.keys($defs).length, 5000);
  assert.equal($defs.N4999.properties.next, { $ref: "#/$defs/N5000" });
});

test("the same chain written in place is refused", () => {
  assert.match(compile(withCall(CHAIN, { inline: true })).errors[0], /SF1005.*More than 300 types.*Remove `inline`/);
});

test("a default is checked at the head of that chain", () => {
  const withDefault = (value) =>
    CHAIN.replace("type T = N0;", `interface T { /** @default ${value} */ a?: Partial<N0> }`);
  assert.equal(schemaOf(withDefault("{}")).properties.a.default, {});
  assert.match(compile(withCall(withDefault("{ next: { next: 1 } }"))).errors[0], /SF2004.*next\/next must be object/);
});

test("a chain of flattened types is refused", () => {
  const source = `${lines(2000, (i) => `interface N${i} { /** @flatten */ next: N${i + 1} }`)}\ninterface N2000 { last: true }\ntype T = N0;`;
  assert.match(compile(withCall(source)).errors[0], /SF1005.*More than 300 types are flattened/);
});

test("an inline expansion that doubles at each level is refused", () => {
  const source = `${lines(60, (i) => `interface N${i} { a: N${i + 1}; b: N${i + 1} }`)}\ninterface N60 { last: true }\ntype T = N0;`;
  assert.match(compile(withCall(source, { inline: true })).errors[0], /SF1005.*more than 500000 subschemas/);
  assert.is(Object.keys(schemaOf(source).$defs).length, 60);
});

test("a generic with no end is refused, though a tag must be looked for at each of its levels", () => {
  const source = `interface Tagged { /** @maximum 1 */ n: number }
    type Grow<X extends Tagged, Path> = Record<"n", X["n"]> & { more: Grow<X, [Path]> };
    type T = Grow<Tagged, 0>;`;
  assert.match(compile(withCall(source)).errors[0], /SF1004.*Grow has no end/);
});

test("a generic that ends, but only after a billion instances, is refused", () => {
  const source = `type Fork<Left, Path> = Left extends \`.\${infer Rest}\` ? { a: Fork<Rest, [Path]>; b: Fork<Rest, Path[]> } : 0;
    type T = Fork<"${".".repeat(30)}", 0>;`;
  assert.match(compile(withCall(source)).errors[0], /SF1005.*more than 20000 instances/);
});

test("a long but finite recursion is no endless one", () => {
  const source = `type Deep<V> = V extends object ? { [K in keyof V]?: Deep<V[K]> } : V;
    ${lines(200, (i) => `interface N${i} { p${i}: N${i + 1} }`)}\ninterface N200 { last: true }\ntype T = Deep<N0>;`;
  assert.equal(schemaOf(source).$defs.Deep_N200.properties.last, { type: "boolean", const: true });
});

test("unnamed types that multiply are written once", () => {
  const levels = (comment) => `interface Levels {
    ${lines(40, (i) => `n${i}: { ${comment} a: Levels["n${i + 1}"]; b?: Levels["n${i + 1}"] | null };`)} n40: string }
    type T = Levels["n0"];`;
  const schema = schemaOf(levels(""));
  assert.ok(JSON.stringify(schema).length < 10_000);
  const nested = (leaf) => Array.from({ length: 40 }).reduce((a) => ({ a }), leaf);
  assertVerdicts(validatorOf(schema), {
    accepts: [nested("leaf")],
    rejects: [nested(1), { ...nested("leaf"), b: {} }],
  });
  // Descriptions count towards the limit, so it is reached sooner.
  assert.match(compile(withCall(levels(`/** ${"Long. ".repeat(300)} */`), { inline: true })).errors[0], /SF1005/);
});

test("inherited properties are shared where merging them is past the limit", () => {
  const source = `interface Base { ${lines(100, (i) => `/** ${"Long. ".repeat(500)} */ p${i}?: string;`)} }
    ${lines(200, (i) => `interface N${i} extends Base { kind: ${i} }`)}
    type T = ${lines(200, (i) => `| N${i}`)};`;
  const schema = schemaOf(source);
  assert.equal(schema.$defs.N7.allOf, [{ $ref: "#/$defs/BaseProperties" }]);
  assertVerdicts(validatorOf(schema), { accepts: [{ kind: 7, p1: "" }], rejects: [{ kind: 7, p1: 1 }, { p1: "" }] });
  assert.match(compile(withCall(source, { additionalProperties: false })).errors[0], /SF1005/);
});

test("a type that uses up the budget keeps its shape and warns, and later calls lose nothing", () => {
  const { errors, warnings, load } = compile(`import { schemaFor } from "schemafor";
    /** @maximum 100 */ type Percent = number;
    type Innermost<V> = V extends (infer Item)[] ? Innermost<Item> : V;
    type L0 = Percent; ${lines(400, (i) => `type L${i + 1} = L${i}[];`).replaceAll("\n", " ")}
    export const first = schemaFor<{ a: Innermost<L400>; b: Partial<{ c: Percent }> }>();
    export const second = schemaFor<Partial<{ c: Percent }>>();`);
  assert.equal(errors, []);
  assert.ok(
    warnings.length > 0 && warnings.every((line) => /^main.ts\(5,.*SF1009.*The tags of Percent/.test(line)),
    warnings.join(),
  );
  assertVerdicts(validatorOf(load().first), {
    accepts: [{ a: 1, b: { c: 1 } }],
    rejects: [
      { a: "", b: {} },
      { a: 1, b: { c: "" } },
    ],
  });
  assertVerdicts(validatorOf(load().second), { accepts: [{ c: 100 }], rejects: [{ c: 101 }] });
});

for (const compiler of COMPILERS) {
  test(`${compiler}: a type that is written too deep for the stack is refused`, () => {
    // TypeScript 6 runs out of stack itself, on anything but arrays even sooner.
    const [depth, wrappers] =
      compiler === "typescript" ? [1000, ["…[]"]] : [3000, ["…[]", "[…]", "{ a: … }", "(…)", "Array<…>"]];
    const types = wrappers.map((one) =>
      one
        .split("…")
        .map((side) => side.repeat(depth))
        .join("string"),
    );
    const calls = [...types.map((type) => `schemaFor<${type}>();`), `load<${types[0]}>();`];
    const head =
      'import { schemaFor, type Derived } from "schemafor"; declare function load<T>(schema?: Derived<T>): void;';
    const { text } = linkedProject(compiler, {
      "tsconfig.json": tsconfig(),
      "src/main.ts": [head, ...calls].join("\n"),
    }).attempt("schemafor", "build");
    assert.is(text.match(/SF1005.*written inside each other/g)?.length, calls.length, text.slice(0, 2000));
  });
}

test.run();
