// Input that is hard to read rightly: text to coerce, deep values, large unions and tuples that end in fixed items.
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CodecError, decoderFor } from "schemafor/codec";
import { compile, run } from "../../helpers/compile.js";
import { codecOf, codecsOf, issuesThrownBy, lines } from "./support.js";

const DAY = "2030-01-02T03:04:05.000Z";

test("a value within the limit on depth is read, written and explained", () => {
  const tagged = `interface Call { op: "call"; args: T[]; at?: Date }
    type T = Call | { op: "not"; of: T } | { op: "value"; value: string | Date[] | Record<string, T> };`;
  const overlapping = `type T = { op: string; of: T } | { op: string; value: string | string[] };`;
  let [good, bad] = ["x", [{}]].map((value) => ({ op: "value", value }));
  for (let i = 0; i < 490; i++) [good, bad] = [good, bad].map((of) => ({ op: "not", of }));
  for (const source of [tagged, overlapping]) {
    for (const options of [{}, { unknownKeys: "strip", coerce: true }]) {
      const codec = codecOf(source, options);
      assert.is(codec.stringify(codec.decode(good)), JSON.stringify(good));
      assert.equal(codec.tryDecode(bad).issues[0].path.slice(489), ["of", "value", 0]);
    }
  }
});

test("coercion leaves what is not text, and rounds no number", () => {
  for (const other of ["", "| { other: 1 }"]) {
    const source = `type T = { n: number; upload: unknown; extra: Record<string, unknown>; all: unknown[] } ${other};`;
    const codec = codecOf(source, { coerce: true });
    const [upload, when, bytes] = [new Blob(["x"]), new Date(0), Buffer.from("a")];
    const value = codec.decode({ n: "1", upload, extra: { when }, all: bytes });
    assert.ok(value.n === 1 && value.upload === upload && value.extra.when === when && value.all[0] === bytes);
    const read = (n) => codec.tryDecode({ ...value, n }).value?.n;
    assert.equal(["9007199254740992", "1e21", "1.50", "-0"].map(read), [2 ** 53, 1e21, 1.5, -0]);
    assert.equal(["9007199254740993", "1e999", "NaN", "Infinity", "0x10", ""].filter(read), []);
  }
});

test("coercion ends in a list of itself", () => {
  const codec = codecOf("type Val = number | Val[]; type T = { v: Val };", { coerce: true });
  assert.equal([codec.decode({ v: "1" }), codec.decode({ v: ["1", ["2"]] })], [{ v: 1 }, { v: [1, [2]] }]);
  assert.is.not(codec.tryDecode({ v: "x" }).issues[0].keyword, "depth");
});

test("the names in Headers have no case, and those in a query do", () => {
  const types = ['{ "X-Request-Id": number }', '{ "X-Request-Id": number } | { other: string }'];
  for (const codec of codecsOf("", types, { coerce: true })) {
    assert.equal(codec.decode(new Headers({ "X-Request-Id": "7" })), { "X-Request-Id": 7 });
    assert.ok(codec.tryDecode(new URLSearchParams("x-request-id=7")).issues);
  }
});

test("a union's issues are those of the member that was meant", () => {
  const cases = [
    ["{ token: string } | { user: string; password: string }", { user: "a" }, '["password"] required: is required'],
    [
      "{ token: string } | { user: string; password: string }",
      {},
      "[] anyOf: must have one of the allowed forms: { token } or { user, password }",
    ],
    [
      '{ kind?: "dot"; x: number } | { kind: "line"; length: number }',
      { kind: "line", length: "1" },
      '["length"] type: must be a number, not a string',
    ],
    ['{ kind?: "dot"; x: number } | { kind: "line"; length: number }', {}, '["x"] required: is required'],
    [
      '{ kind?: "dot"; x: number } | { kind: "line"; length: number }',
      { kind: "ring" },
      '["kind"] enum: must be one of "dot", "line"',
    ],
    [
      '{ on: "pr"; did: "open"; by: string } | { on: "pr"; did: "close"; at: number } | { on: "push"; ref: string }',
      { on: "pr", did: "close" },
      '["at"] required: is required',
    ],
    [
      '{ on: "pr"; did: "open" } | { on: "pr"; did: "close" } | { on: "push"; ref: string }',
      { on: "pr", did: "merge" },
      '["did"] enum: must be one of "open", "close"',
    ],
    [
      '{ kind: "a"; size: "s" | "m" } | { kind: "b" }',
      { kind: "a", size: "xl" },
      '["size"] enum: must be one of "s", "m"',
    ],
    ...[
      '{ k: "a"; s: "x"; n: number } | { k: "a"; s: "y"; m: number } | { k?: "b"; z: number }',
      '{ s: "x"; k: "a"; n: number } | { s: "y"; k: "a"; m: number } | { k?: "b"; z: number }',
    ].flatMap((type) => [
      [type, { k: "q" }, '["k"] enum: must be one of "a", "b"'],
      [type, { k: "a" }, '["s"] enum: must be one of "x", "y"'],
      [type, { k: "q", s: "x", n: 1 }, '["k"] const: must be "a"'],
      [type, {}, '["z"] required: is required'],
    ]),
    ['number | "none"', "many", '[] anyOf: must be a number or "none"'],
    ['number | "none"', true, '[] type: must be a number or "none", not a boolean'],
  ];
  const codecs = codecsOf(
    "",
    cases.map(([type]) => type),
  );
  assert.equal(
    cases.map(([, value], i) => lines(codecs[i].tryDecode(value).issues).join()),
    cases.map(([, , issue]) => issue),
  );
});

test("a tagged union may have a thousand members", () => {
  const codec = codecOf(`type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
    type Named<Name> = Name extends string ? { name: Name; at: Date } : never;
    type T = Named<\`event-\${Digit}\${Digit}\${Digit}\`>;`);
  const value = codec.decode({ name: "event-999", at: DAY });
  assert.equal([value.at, codec.is(value), codec.encode(value).at], [new Date(DAY), true, DAY]);
});

test("the items after a tuple's rest are counted from its end", () => {
  const types = ['[string, ...number[], "done" | "failed"]', '[string, ...number[], "done"] | [string, "done", true]'];
  for (const options of [{}, { unknownKeys: "strip" }]) {
    for (const codec of codecsOf("", types, options)) {
      for (const value of [
        ["a", "done"],
        ["a", 1, 2, "done"],
      ])
        assert.equal(codec.encode(codec.decode(value)), value);
      for (const value of [["a", "done", 1], ["a", 1, 2], ["a", "done", "done"], ["a"]]) {
        assert.ok(!codec.is(value) && codec.tryDecode(value).issues.length > 0, `${value}`);
        assert.throws(() => codec.encode(value));
      }
    }
  }
});

test("each item of such a tuple is stripped, coerced, converted and checked as its place says", () => {
  const { codecs } = run(`import { check, codecFor } from "schemafor/codec";
    /** @trim */ type Trimmed = string;
    interface Last { name: string; token: string; /** @default 1 */ n?: number }
    interface T { id: 1; users?: [...{ name: string }[], Last]; at?: [Date, ...string[], Date, string];
      count?: [...string[], number]; text?: [...string[], Trimmed]; note?: [...number[], string] }
    const checks = [check<Last>(({ token }) => (token === "bad" ? "is bad" : undefined))] as const;
    export const codecs = [
      codecFor<T>({ unknownKeys: "strip", coerce: "form", checks }),
      codecFor<T | { id: number; other: 1 }>({ unknownKeys: "strip", coerce: "form", checks }),
    ];`);
  const [user, bad, date] = [{ name: "a", token: "t" }, { name: "b", token: "bad" }, new Date(DAY)];
  for (const codec of codecs) {
    const json = { id: 1, users: [bad, user], at: [DAY, DAY, DAY, DAY], count: ["1", "1"], text: [" a", " b"] };
    const value = codec.decode({ ...json, note: ["1", ""] });
    assert.equal(value, {
      id: 1,
      users: [{ name: "b" }, { ...user, n: 1 }],
      at: [date, DAY, date, DAY],
      count: ["1", 1],
      text: [" a", "b"],
      note: [1, ""],
    });
    assert.equal([codec.is(value), codec.is({ id: 1, at: [date, DAY, date] })], [true, false]);
    assert.equal(codec.encode(value).at, json.at);
    assert.equal(codec.encode({ id: 1, users: [user, user] }).users, [{ name: "a" }, user]);
    assert.equal(
      issuesThrownBy(() => codec.encode({ id: 1, users: [bad, bad] })),
      ['["users",1] check: is bad'],
    );
    assert.equal(lines(codec.tryDecode({ id: 1, users: [bad, bad], count: ["a", "b"] }).issues), [
      '["count",1] type: must be a number, not a string',
      '["users",1] check: is bad',
    ]);
  }
});

test("Omit and Pick do not write what their type hides", () => {
  const source = `interface Named { name: string }
    interface Account extends Named { age?: number;\n/** @skipSerializing */ hash: string }
    interface Public extends Omit<Account, "hash"> {}
    type Except<X, Keys> = { [K in keyof X as K extends Keys ? never : K]: X[K] } & (Keys extends 1 ? X : {});
    type At<X, K> = K extends keyof X ? X[K] : never;
    function rest({ hash, ...others }: Account) { return others; }`;
  const types = [
    'Omit<Account, "hash">',
    'Pick<Account, "name">',
    "Public",
    'Partial<Pick<Account, "name" | "age">>',
    'Except<Account, "hash">',
    '{ [K in Exclude<keyof Account, "hash">]?: Account[K] }',
    '{ [K in keyof Account as Exclude<K, "hash">]: Account[K] }',
    '{ [K in "name"]: At<Account, K> }',
    "ReturnType<typeof rest>",
  ];
  const account = { name: "a", age: 1, hash: "H" };
  for (const codec of codecsOf(source, types)) {
    assert.equal(JSON.parse(codec.stringify(account)), { name: "a", age: 1 });
    assert.equal(codec.output["~standard"].validate(account).issues[0].path, ["hash"]);
  }
  const [holder] = codecsOf(source, ['Partial<Record<"owner", Account>>']);
  assert.is(holder.stringify({ hash: "a key of its own" }), '{"hash":"a key of its own"}');
});

test("a required value that JSON would leave out is refused", () => {
  const types = ["{ data: unknown; more?: unknown }", "{ data: unknown; more?: unknown } | { other: 1; more: 2 }"];
  const nothing = { toJSON() {} };
  for (const codec of [...codecsOf("", types), ...codecsOf("", types, { unknownKeys: "strip" })]) {
    for (const data of [nothing, () => {}]) assert.match(issuesThrownBy(() => codec.stringify({ data }))[0], /data/);
    assert.is(codec.stringify({ data: new Date(DAY), more: nothing }), `{"data":"${DAY}"}`);
  }
});

test("an error of the CommonJS copy is a CodecError of the ES one, and only a real one is", () => {
  const { CodecError: Other } = createRequire(import.meta.url)("schemafor/codec");
  class Own extends CodecError {}
  assert.is.not(Other, CodecError);
  assert.ok(new Other([]) instanceof CodecError && new CodecError([]) instanceof Other && new Own([]) instanceof Own);
  assert.equal(
    [new Error(), null, "a"].filter((one) => one instanceof CodecError),
    [],
  );
  assert.not.ok(new CodecError([]) instanceof Own);
});

test("a decoder reads as a codec does, and has nothing else", () => {
  const { pairs } = run({
    "again.ts": 'export { decoderFor as make } from "schemafor/codec";',
    "other.ts":
      'import { make } from "./again.js"; export const indirect = make<{ n: number; at: Date }>({ coerce: true });',
    "main.ts": `import { codecFor, conversion, decoderFor } from "schemafor/codec";
      import { indirect } from "./other.js";
      interface T { /** @minimum 1 */ n: number; at: Date }
      const conversions = [conversion<Date, string>({ decode: (text) => new Date(text), encode: (at) => at.toISOString() })] as const;
      const typed: T = decoderFor<T>().parse('{"n":1,"at":"${DAY}"}');
      export const pairs = [
        [decoderFor<T>(), codecFor<T>()],
        [decoderFor<T>({ unknownKeys: "strip", coerce: true }), codecFor<T>({ unknownKeys: "strip", coerce: true })],
        [decoderFor<T>({ conversions }), codecFor<T>({ conversions })],
        [indirect, codecFor<{ n: number; at: Date }>({ coerce: true })],
      ];`,
  });
  for (const [decoder, codec] of pairs) {
    for (const json of [{ n: 1, at: DAY, more: 1 }, { n: "2", at: DAY }, { n: 0, at: 1 }, null]) {
      assert.equal(decoder.tryDecode(json), codec.tryDecode(json));
      assert.equal(decoder["~standard"].validate(json), codec.tryDecode(json));
    }
    assert.equal(Object.keys(decoder).sort(), ["decode", "parse", "standard", "tryDecode", "~standard"]);
  }
  assert.throws(() => decoderFor(), /decoderFor<T>\(\) was not compiled/);
  assert.match(
    compile('import { decoderFor } from "schemafor/codec"; decoderFor();').errors[0],
    "needs a type argument",
  );
});

test.run();
