import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { compile, run } from "../../helpers/compile.js";

const SOURCE = `import { Decimal } from "decimal.js";
import { Temporal } from "@js-temporal/polyfill";
import { codecFor, conversion } from "schemafor/codec";

/** @pattern ^\\d+(\\.\\d+)?$ */
type Digits = string;
class Money {
  #amount: Decimal;
  constructor(amount: Decimal) { this.#amount = amount; }
  get amount() { return this.#amount; }
}
const decimal = conversion<Decimal, Digits>({ decode: (text) => new Decimal(text), encode: (value) => value.toFixed() });
const shared = [
  conversion<Temporal.PlainDate, string>({ decode: (text) => Temporal.PlainDate.from(text), encode: String }),
  conversion<Buffer, string>({ decode: (hex) => Buffer.from(hex, "hex"), encode: (bytes) => bytes.toString("hex") }),
] as const;
const options = {
  unknownKeys: "strip",
  conversions: [
    decimal,
    ...shared,
    conversion<Money, { amount: Decimal }>({ decode: ({ amount }) => new Money(amount), encode: ({ amount }) => ({ amount }) }),
    conversion<Date, number>({ decode: (ms) => new Date(ms), encode: Number }),
  ],
} as const;
interface Order { prices: Set<Money>; /** @rename due_on */ due: Temporal.PlainDate | null; key: Buffer; tip: Decimal | number; at: Date }
const codec = codecFor<Order>(options);
const json = { prices: [{ amount: "1.5" }, { amount: "2" }], due_on: "2030-01-02", key: "00ff", tip: "3", at: 5 };
const order = codec.decode(json);
const issues = (change: object) => codec.tryDecode({ ...json, ...change }).issues?.map(({ path, keyword }) => path.join(".") + " " + keyword);
console.log(JSON.stringify({
  read: [[...order.prices][0].amount.plus(1).toFixed(), order.due?.year, order.key[1], order.at.getTime()],
  isSame: codec.stringify(order) === JSON.stringify(json),
  tip: codec.stringify({ ...order, tip: 4, due: null }).includes('"tip":4'),
  is: [order, { ...order, tip: "3" }, { ...order, key: "00ff" }].map(codec.is),
  issues: [issues({ due_on: "2030-13-01" }), issues({ tip: "x" }), issues({ prices: [{ amount: "1" }, { amount: "1.0" }] })],
  plain: codecFor<Date>().encode(order.at),
  inline: codecFor<Decimal[]>({ conversions: [decimal] }).schema.items,
}));`;

for (const compiler of COMPILERS) {
  test(`${compiler}: conversions for decimal.js, Temporal, Buffer, Date and a class`, () => {
    const files = { "tsconfig.json": tsconfig({ types: ["node"] }), "src/main.ts": SOURCE };
    const project = linkedProject(compiler, files, ["decimal.js", "@js-temporal/polyfill", "@types/node"]);
    project.run("schemafor", "build");
    assert.equal(JSON.parse(project.run("node", "out/main.js")), {
      read: ["2.5", 2030, 255, 5],
      isSame: true,
      tip: true,
      is: [true, false, false],
      issues: [["due_on conversion"], ["tip pattern"], ["prices.1 conversion"]],
      plain: "1970-01-01T00:00:00.005Z",
      inline: { $ref: "#/$defs/Digits" },
    });
  });
}

test("conversions that the build cannot tell apart are an error", () => {
  const errorOf = (type, conversions) =>
    compile(`import { codecFor, conversion } from "schemafor/codec";
      class A { a() {} }
      const a = conversion<A, string>({ decode: () => new A(), encode: String }), list = [a];
      codecFor<${type}>({ conversions: ${conversions} });`).errors.join();
  assert.match(errorOf("A", "list"), "declared `as const`");
  assert.match(errorOf("A", "[a, a]"), "A has two conversions");
  assert.match(errorOf("A", "[conversion<string, number>({ decode: String, encode: Number })]"), "for one class");
  assert.match(errorOf("A | string", "[a]"), "look the same");
});

test("a Map's keys are converted, and none may be lost", () => {
  const { codec, Id } = run(`import { codecFor, conversion } from "schemafor/codec";
    export class Id { constructor(public text: string) {} show() {} }
    const id = conversion<Id, string>({ decode: (text) => new Id(text.toLowerCase()), encode: ({ text }) => text });
    export const codec = codecFor<Map<Id, Date>>({ conversions: [id] });`);
  const [at, text] = [new Date(0), "1970-01-01T00:00:00.000Z"];
  const decoded = codec.decode({ A: text });
  assert.equal([...decoded], [[new Id("a"), at]]);
  assert.equal([codec.is(decoded), codec.encode(decoded)], [true, { a: text }]);
  assert.equal(codec.tryDecode({ a: text, A: text }).issues[0].path, ["A"]);
  assert.throws(() => codec.encode(decoded.set(new Id("a"), at)), "must not mean the same");
});

test("a conversion inside a recursive union is called a few times for each level", () => {
  const { codec, calls } = run(`import { codecFor, conversion } from "schemafor/codec";
    class Box { constructor(public wire: Wire) {} open() {} }
    type Wire = { a: number; next?: Box } | { b: number; next?: Box };
    export const calls: Box[] = [];
    const box = conversion<Box, Wire>({ decode: (wire) => new Box(wire), encode: (one) => (calls.push(one), one.wire) });
    export const codec = codecFor<Box>({ conversions: [box] });`);
  let json = { b: 1 };
  for (let i = 0; i < 16; i++) json = { a: 1, next: json };
  assert.equal(codec.encode(codec.decode(json)), json);
  assert.ok(calls.length < 100, `${calls.length} calls`);
});

test.run();
