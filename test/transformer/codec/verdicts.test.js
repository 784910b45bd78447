import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "schemafor/ajv";
import { codecOf, codecsOf, issuesThrownBy, lines } from "./support.js";

const DAY = "2030-01-02T03:04:05.000Z";
const SAME_DAY = "2030-01-02T04:04:05+01:00";

test("multiples are judged in decimals", () => {
  const codec = codecOf("interface T { /** @multipleOf 0.01 @default 19.99 */ n: number }");
  const check = compile(codec.schema);
  for (const [n, isValid] of [
    [19.99, true],
    [-0.07, true],
    [1e21, true],
    [0, true],
    [19.999, false],
    [1e-7, false],
    [0.1 + 0.2, false],
  ])
    assert.equal([!codec.tryDecode({ n }).issues, check({ n }).length === 0], [isValid, isValid], `${n}`);
});

test("every URL can be written, and Dates in a Set differ", () => {
  const [url, set] = codecsOf("", ["URL", "Set<unknown>"]);
  const text = url.encode(new URL("http://[::1]/a|b^%?ids[]=1&q={x}#a#b"));
  assert.equal(url.decode(text).searchParams.getAll("ids[]"), ["1"]);
  assert.is(set.encode(new Set([new Date(0), new Date(1)])).length, 2);
  assert.throws(() => set.encode(new Set([new Date(0), new Date(0)])), /same item twice/);
});

test("what could not be written back is an issue when it is read", () => {
  const faults = [
    ["Map<number, 1>", { "1e+2": 1, 100: 1 }, ["1e+2"]],
    ["Map<number, 1>", { "1e+999": 1 }, ["1e+999"]],
    ["Map<number, 1>", { "9007199254740993": 1 }, ["9007199254740993"]],
    [
      "Map<boolean, 1>",
      [
        [true, 1],
        [true, 1],
      ],
      [1],
    ],
    [
      "Map<Date, 1>",
      [
        [DAY, 1],
        [SAME_DAY, 1],
      ],
      [1],
    ],
    [
      "Map<unknown, 1>",
      [
        [1, 1],
        [1, 1],
      ],
      [],
    ],
    ["Set<Date>", [DAY, SAME_DAY], [1]],
    ["Set<{ /** @default 1 */ n: number }>", [{}, { n: 1 }], [1]],
    ["{ /** @uniqueItems */ all: URL[] }", { all: ["http://a", "http://a/"] }, ["all", 1]],
    ["Date", "9999-12-31T23:59:59-01:00", []],
  ];
  codecsOf(
    "",
    faults.map(([type]) => type),
  ).forEach((codec, i) => {
    const [type, json, path] = faults[i];
    assert.equal(
      codec.tryDecode(json).issues?.map((issue) => [issue.keyword, issue.path]),
      [["conversion", path]],
      type,
    );
  });
});

test("key patterns hold where values are converted", () => {
  const [only, beside] = codecsOf("", [
    "{ [key: `at_${string}`]: Date }",
    "{ id: 1; [key: `at_${string}`]: Date; [key: `n_${string}`]: bigint }",
  ]);
  assert.equal([{ at_a: new Date() }, { other: new Date() }].map(only.is), [true, false]);
  const value = { id: 1, at_a: new Date(DAY), n_a: 1n, other: 5 };
  deepStrictEqual(beside.decode(beside.encode(value)), value);
  assert.equal([value, { ...value, at_a: 1n }].map(beside.is), [true, false]);
});

test("`is` honours exactOptionalPropertyTypes", () => {
  const verdicts = (exactOptionalPropertyTypes) => {
    const [codec] = codecsOf("", ["{ a?: string; b?: string | undefined }[]"], undefined, {
      compilerOptions: { exactOptionalPropertyTypes },
    });
    return [{}, { a: undefined }, { b: undefined }, { a: 1 }].map((one) => codec.is([one]));
  };
  assert.equal(
    [verdicts(true), verdicts(false)],
    [
      [true, false, true, false],
      [true, true, true, false],
    ],
  );
});

test("a default may rely on the defaults inside it", () => {
  assert.equal(codecOf("interface T { /** @default {} */ tls: { /** @default 443 */ port: number } }").decode({}), {
    tls: { port: 443 },
  });
});

test("an issue has its true path, in wire names", () => {
  const codec = codecOf(
    "/** @renameAll snake_case */\ninterface T { plainText: string; allLinks: Map<string, [1, URL]> }",
  );
  const bad = "http://a:99999";
  assert.equal(lines(codec.tryDecode({ plain_text: bad, all_links: { k: [1, bad] } }).issues), [
    '["all_links","k",1] conversion: must be a URL',
  ]);
  assert.equal(
    issuesThrownBy(() => codec.encode({ plainText: bad, allLinks: new Map([["k", [1, bad]]]) })),
    ['["all_links","k",1] conversion: must be a URL'],
  );
});

test("the issues of a key and its alias name the keys", () => {
  const codec = codecOf("interface T { /** @alias uid */ id: number; /** @alias b */ a?: 1 }");
  assert.equal(lines(codec.tryDecode({ id: 1, uid: 1, a: 1, b: 1 }).issues), [
    '["uid"] oneOf: must not be given together with "id"',
    '["b"] not: must not be given together with "a"',
  ]);
  assert.equal(lines(codec.tryDecode({}).issues), ['["id"] required: is required']);
});

test("@message replaces the text of issues, and is in no schema", () => {
  const codec = codecOf(`/** @format email @message Enter an address. */
    type Email = string;
    interface T { to: Email | null; /** @message Who is it from? */ from: Email; copies: Email[]; /** @message No link. */ link?: URL; n: number }`);
  const messages = (json) => codec.tryDecode(json).issues.map(({ message }) => message);
  assert.equal(messages({ to: "x", copies: [1] }), [
    "Who is it from?",
    "is required",
    "Enter an address.",
    "Enter an address.",
  ]);
  assert.equal(messages({ to: null, from: "a@b.co", copies: [], n: 1, link: "http://a:99999" }), ["No link."]);
  assert.not.match(JSON.stringify(codec.schema), "Enter");
});

test("coerce reads text strictly, from a query, a form or the environment", () => {
  const [codec, env] = codecsOf(
    `interface T { /** @minimum 1 */ n?: number; on?: boolean; ids?: number[]; text?: string | number; limit?: number | "all" | null; at?: Date; mode?: 1 | "a" }`,
    ["T", "{ SCHEMAFOR_PORT: number }"],
    { coerce: true },
  );
  const query = new URLSearchParams(`n=1e1&on=false&ids=1&text=5&limit=null&at=${DAY}&mode=1`);
  deepStrictEqual(codec.decode(query), {
    n: 10,
    on: false,
    ids: [1],
    text: "5",
    limit: null,
    at: new Date(DAY),
    mode: 1,
  });
  const form = new FormData();
  for (const id of ["1", "2"]) form.append("ids", id);
  assert.equal([codec.decode(form), codec.decode({ limit: "7" })], [{ ids: [1, 2] }, { limit: 7 }]);
  for (const n of ["", " ", "0x10", "1px", " 1", "1e999", "true", ["1", "2"]])
    assert.is(codec.tryDecode({ n }).issues?.[0].keyword, "type", `${n}`);
  assert.equal(lines(codec.tryDecode({ n: "0" }).issues), ['["n"] minimum: must be at least 1']);
  process.env.SCHEMAFOR_PORT = "80";
  assert.is(env.decode(process.env).SCHEMAFOR_PORT, 80);
  delete process.env.SCHEMAFOR_PORT;
  assert.not.ok(codec.is({ n: "1" }));
});

test("each flattened record gets the keys that it takes", () => {
  const codec = codecOf(`interface T {
    id: string;
    /** @flatten */ flags: Record<\`x-\${string}\`, boolean>;
    /** @flatten */ days: Record<number, Date>;
  }`);
  const day = new Date(0);
  const json = { id: "a", "x-b": true, 7: day.toISOString() };
  const value = codec.decode(json);
  assert.equal(value, { id: "a", flags: { "x-b": true }, days: { 7: day } });
  assert.equal(codec.encode(value), json);
});

test.run();
