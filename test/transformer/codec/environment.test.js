import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";
import { codecOf, codecsOf, lines } from "./support.js";

const ENV = { coerce: "env", unknownKeys: "strip" };

test("variables are read as people write them", () => {
  const codec = codecOf(
    `/** @renameAll SCREAMING_SNAKE_CASE */
    interface T { /** @default 80 */ port: number; debug: boolean; cache: boolean; hosts: string[]; limits: { rps: number } }`,
    ENV,
  );
  assert.equal(codec.decode({ PORT: "", DEBUG: "1", CACHE: "No", HOSTS: "a, b", LIMITS: '{"rps":5}', HOME: "/" }), {
    port: 80,
    debug: true,
    cache: false,
    hosts: ["a", "b"],
    limits: { rps: 5 },
  });
});

test("each kind of value, in generated code and in the interpreter", () => {
  const source = `interface E { ID: number; ON?: boolean; PORTS?: number[]; HOSTS?: string[]; RULES?: { name: string }[];
    LIMIT?: number | { rps: number }; TEXT?: string; LEVEL?: number | boolean; MAP?: Map<string, number>;
    ROW?: [string, string, number]; /** @trim @default "d" */ NAME: string }`;
  for (const type of ["E", "E | { none: 1 }"]) {
    const codec = codecOf(`${source}\ntype T = ${type};`, ENV);
    const read = (name, ...texts) => texts.map((text) => codec.tryDecode({ ID: "1", [name]: text }).value?.[name]);
    assert.equal(read("ON", "1", "YES", "On", "true", "0", "no", "OFF", "False", "", "2"), [
      ...Array(4).fill(true),
      ...Array(4).fill(false),
      undefined,
      undefined,
    ]);
    assert.equal(read("PORTS", "80", " 80 , 443,", "[1,2]"), [[80], [80, 443], [1, 2]]);
    assert.equal(read("HOSTS", "[::1],[::2]", '["a,b"]'), [["[::1]", "[::2]"], ["a,b"]]);
    assert.equal(read("HOSTS", '5" a,7" b,c', '"a,b', '"a,b",c'), [
      ['5" a', '7" b', "c"],
      ['"a', "b"],
      ['"a,b"', "c"],
    ]);
    const long = "9007199254740993";
    assert.equal(read("PORTS", long, `[${long}]`, "[9007199254740992,1E21,0.10]"), [
      undefined,
      undefined,
      [2 ** 53, 1e21, 0.1],
    ]);
    assert.equal(read("LIMIT", `{"rps":-${long}}`), [undefined]);
    assert.equal(read("RULES", `[{"name":"\\"${long}"}]`), [[{ name: `"${long}` }]]);
    assert.equal(read("RULES", '[{"name":""},{"name":"b"}]', '{"name":"a"}'), [
      [{ name: "" }, { name: "b" }],
      [{ name: "a" }],
    ]);
    assert.equal(read("LIMIT", "5\r", '{"rps":5}'), [5, { rps: 5 }]);
    assert.equal(read("TEXT", "", '{"a":1}', " a,b "), [undefined, '{"a":1}', " a,b "]);
    assert.equal(read("ROW", "a,,1", "a,b,1,"), [
      ["a", "", 1],
      ["a", "b", 1],
    ]);
    assert.equal(read("NAME", " ", " a "), ["d", "a"]);
    assert.equal(read("LEVEL", "1", "on"), [1, true]);
    assert.equal(read("MAP", '{"a":1}'), [new Map([["a", 1]])]);
  }
});

test("process.env itself can be read", () => {
  process.env.SCHEMAFOR_TEST_PORT = "81";
  assert.equal(codecOf("interface T { SCHEMAFOR_TEST_PORT: number }", ENV).decode(process.env), {
    SCHEMAFOR_TEST_PORT: 81,
  });
  delete process.env.SCHEMAFOR_TEST_PORT;
});

test("one error lists every bad variable, and quotes no value", () => {
  const { codecs } = run(`import { Decimal } from "decimal.js";
    import { check, codecFor, conversion } from "schemafor/codec";
    type Key = string;
    interface T { NAME: string; PORT: number; LIMITS: { rps: number }; RATE: Decimal; FEE: Decimal; KEY: Key }
    const conversions = [conversion<Decimal, string>({ decode: (text) => new Decimal(text), encode: String })] as const;
    const checks = [check<Key>((key) => void JSON.parse(key))] as const;
    export const codecs = [
      codecFor<T>({ coerce: "env", conversions, checks }),
      codecFor<T | { OTHER: string }>({ coerce: "env", conversions, checks }),
    ];`);
  const env = { NAME: "", PORT: "secret", LIMITS: "{secret", RATE: "secret", FEE: "secret", KEY: "secret" };
  for (const codec of codecs) {
    assert.equal(lines(codec.tryDecode(env).issues), [
      '["NAME"] required: is required',
      '["PORT"] type: must be a number, not a string',
      `["LIMITS"] type: must be an object${codec === codecs[0] ? " in JSON" : ""}, not a string`,
      '["RATE"] conversion: cannot be converted',
      '["FEE"] conversion: cannot be converted',
      '["KEY"] check: cannot be checked',
    ]);
    const paths = codec
      .tryDecode({ ...env, NAME: "a", PORT: "1", LIMITS: '{"rps":1}' })
      .issues.map(({ path }) => path[0]);
    assert.equal(paths, ["RATE", "FEE", "KEY"]);
  }
  assert.match(codecs[0].tryDecode(env).issues[2].message, "an object in JSON");
});

test("a header is a list with commas where its type is a list", () => {
  const source = `interface T { Accept: string[]; "if-none-match"?: string[]; "x-ids"?: number[]; date?: string; "set-cookie"?: string[] }`;
  const headers = new Headers({
    accept: "a, b",
    "if-none-match": '"x,y", "z"',
    "x-ids": "1,2",
    date: "Fri, 25 Dec",
    "set-cookie": "a=1; Expires=Fri, 25",
  });
  headers.append("accept", "c");
  assert.equal(codecOf(source, { coerce: true }).decode(headers), {
    Accept: ["a", "b", "c"],
    "if-none-match": ['"x,y"', '"z"'],
    "x-ids": [1, 2],
    date: "Fri, 25 Dec",
    "set-cookie": ["a=1; Expires=Fri, 25"],
  });
  assert.equal(codecOf(source, { coerce: true }).decode(new URLSearchParams("Accept=a,b")), { Accept: ["a,b"] });
});

test("in a union, a header is read as its own member says", () => {
  const [codec] = codecsOf(
    "",
    [
      `({ "X-K": "a"; "X-N": number[] } | { "X-K": "b"; "X-N": string } | { "X-K": "c"; "x-n": number })
    & { u?: number | number[]; text?: string | string[] }`,
    ],
    { coerce: true },
  );
  const read = (headers) => codec.decode(new Headers(headers));
  assert.equal(read({ "x-k": "a", "x-n": "1,2", u: "1" }), { "X-K": "a", "X-N": [1, 2], u: 1 });
  assert.equal(read({ "x-k": "b", "x-n": "1,2", u: "1, 2" }), { "X-K": "b", "X-N": "1,2", u: [1, 2] });
  assert.equal(read({ "x-k": "c", "x-n": "1", text: "a,b" }), { "X-K": "c", "x-n": 1, text: "a,b" });
});

test("text is coerced even if a smaller member of a union takes it as an unknown key", () => {
  const { codecs } = run(`import { codecFor } from "schemafor/codec";
    type Db = { HOST: string } | { HOST: string; PORT: number } | { HOST: string; TLS: boolean };
    type T = Db | { ALL: { db: { HOST: string } }[] } | { ALL: { db: Db }[] } | { ID: number } | { ID: string };
    export const codecs = [codecFor<T>({ coerce: "env", unknownKeys: "strip" }), codecFor<T>({ coerce: true })];`);
  const [given, expected] = [
    { HOST: "h", PORT: "2", TLS: "true" },
    { HOST: "h", PORT: 2, TLS: true },
  ];
  for (const codec of codecs) {
    assert.equal(codec.decode(given), expected);
    assert.equal(codec.decode({ ALL: [{ db: given }] }), { ALL: [{ db: expected }] });
    assert.equal(codec.decode({ ID: "1" }), { ID: "1" });
  }
});

test("a key that is part of a variable's value is not quoted", () => {
  const codec = codecOf("interface T { TOKENS: Record<string, { ids: number[] }> }", { coerce: "env" });
  assert.equal(codec.tryDecode({ TOKENS: '{"secret":{"ids":["x"]}}' }).issues[0].path, ["TOKENS", "*", "ids", 0]);
});

test.run();
