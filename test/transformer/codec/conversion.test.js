import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";
import { codecOf, deepFreeze, errorsOf, issuesThrownBy, lines } from "./support.js";

function assertRoundTrip(codec, json, value) {
  deepStrictEqual(codec.decode(deepFreeze(json)), value);
  deepStrictEqual(codec.encode(deepFreeze(value)), json);
  assert.ok(codec.is(value));
}

const DAY = "2030-01-02T03:04:05.000Z";

test("converts built-ins, in collections, unions and recursive types", () => {
  const codec = codecOf(`interface T {
    at: Date | "never" | null; link: URL; match: RegExp; big: bigint; bytes: Uint8Array;
    /** @format date */ day: Date;
    seen: Set<Date>; byId: Map<number, bigint>; pairs: Map<Date, string>; row: [string, Date?, ...bigint[]];
    named: Record<string, Date>; next?: Partial<T>;
  }`);
  const date = new Date(DAY);
  const json = {
    at: DAY,
    link: "https://example.com/",
    match: "^a+$",
    big: "-9007199254740993",
    bytes: "AP8=",
    day: "2030-01-02",
    seen: [DAY],
    byId: { 7: "1" },
    pairs: [[DAY, "a"]],
    row: ["a", DAY, "2"],
    named: { a: DAY },
    next: { at: "never", next: { at: DAY } },
  };
  const value = {
    at: date,
    link: new URL(json.link),
    match: /^a+$/,
    big: -9007199254740993n,
    bytes: Uint8Array.of(0, 255),
    day: new Date("2030-01-02"),
    seen: new Set([date]),
    byId: new Map([[7, 1n]]),
    pairs: new Map([[date, "a"]]),
    row: ["a", date, 2n],
    named: { a: date },
    next: { at: "never", next: { at: date } },
  };
  assertRoundTrip(codec, json, value);
  for (const key of Object.keys(json)) assert.not.ok(codec.is({ ...value, [key]: json[key] }), key);
});

test("reads every date-time that the schema accepts", () => {
  const codec = codecOf("type T = Date;");
  const texts = ["2030-01-02t03:04:05z", "2030-01-02 04:04:05+01", "2030-01-02T01:34:05-0130", "2016-12-31T23:59:60Z"];
  assert.equal(
    texts.map((text) => codec.decode(text).toISOString()),
    [DAY, DAY, DAY, "2017-01-01T00:00:00.000Z"],
  );
});

test("applies renames, aliases, skips and fresh defaults", () => {
  const codec = codecOf(`/** @renameAll snake_case */
    interface T {
      /** @alias uid */ userId: number;
      nickName?: string;
      /** @default [] */ tags: Set<string>;
      /** @default {list: []} */ extra: { list: number[] };
      /** @skipDeserializing @default false */ isAdmin: boolean;
      /** @skipSerializing */ password?: string;
      /** @ignore */ cache?: Promise<void>;
    }`);
  const decode = () =>
    codec.decode({ uid: 1, is_admin: true, isAdmin: true, nickName: 5, cache: 1, password: "p", other: "kept" });
  const value = decode();
  deepStrictEqual(value, {
    userId: 1,
    tags: new Set(),
    extra: { list: [] },
    isAdmin: false,
    password: "p",
    other: "kept",
  });
  assert.is.not(value.extra.list, decode().extra.list);
  deepStrictEqual(codec.encode({ ...value, cache: Promise.resolve() }), {
    user_id: 1,
    tags: [],
    extra: { list: [] },
    is_admin: false,
    other: "kept",
  });
  assert.not.ok(codec.is({ ...value, password: 1 }));
});

test("flattens objects, unions and records", () => {
  const codec = codecOf(`interface T {
    id: number;
    /** @flatten */ paging?: { /** @rename per_page */ size?: number };
    /** @flatten */ source?: { path: string } | { since: Date };
    /** @flatten */ labels: Record<string, string>;
  }`);
  assertRoundTrip(codec, { id: 1 }, { id: 1, labels: {} });
  assertRoundTrip(
    codec,
    { id: 1, per_page: 2, since: DAY, team: "a" },
    { id: 1, paging: { size: 2 }, source: { since: new Date(DAY) }, labels: { team: "a" } },
  );
  assertRoundTrip(
    codec,
    { id: 1, path: "/", paging: "label" },
    { id: 1, source: { path: "/" }, labels: { paging: "label" } },
  );
});

test("picks the member of a union by its tag, or by the keys that it requires", () => {
  const tagged = codecOf(
    `type T = { kind: "a"; v: Date } | { kind: "b"; v: string } | { kind: "c"; v: bigint } | Date[] | number;`,
  );
  assertRoundTrip(tagged, { kind: "a", v: DAY }, { kind: "a", v: new Date(DAY) });
  assertRoundTrip(tagged, { kind: "b", v: DAY }, { kind: "b", v: DAY });
  assertRoundTrip(tagged, [DAY], [new Date(DAY)]);
  assertRoundTrip(tagged, 1, 1);
  const collections = codecOf("type T = ({ at: Date } | Set<string> | Date)[] | Record<string, 1>;");
  assertRoundTrip(collections, [["a"], DAY, { at: DAY }], [new Set(["a"]), new Date(DAY), { at: new Date(DAY) }]);
  const nested = codecOf("type T = { id: number } | { id: number; at: Date };");
  assertRoundTrip(nested, { id: 1, at: DAY }, { id: 1, at: new Date(DAY) });
  assertRoundTrip(nested, { id: 1 }, { id: 1 });
});

test("does not copy where the wire form is the type itself", () => {
  const json = { list: [{ n: 1 }], at: DAY };
  const plain = codecOf("type T = { list: { n: number }[]; at: string };");
  assert.is(plain.decode(json), json);
  assert.is(plain.encode(json), json);
  assert.is(codecOf("type T = { list: { n: number }[]; at: Date };").decode(json).list, json.list);
});

test("`is` and `encode` hold a value to its constraints", () => {
  const codec = codecOf(
    `interface T { /** @minItems 1 @items.minimum 0 */ ids: Set<number>; at: Date; match?: RegExp }`,
    { additionalProperties: false },
  );
  const value = { ids: new Set([1]), at: new Date(DAY) };
  const faults = [
    [{ ids: new Set() }, '["ids"] minItems: must have at least 1 item'],
    [{ ids: new Set([-1]) }, '["ids",0] minimum: must be at least 0'],
    [{ ids: [1] }, '["ids"] conversion: must be a Set'],
    [{ at: new Date(Number.NaN) }, '["at"] conversion: must be a valid Date'],
    [{ other: 1 }, '["other"] additionalProperties: is not allowed'],
  ];
  assert.ok(codec.is(value));
  for (const [change, line] of faults) {
    assert.not.ok(codec.is({ ...value, ...change }), line);
    assert.equal(
      issuesThrownBy(() => codec.encode({ ...value, ...change })),
      [line],
    );
  }
  assert.equal(
    issuesThrownBy(() => codec.encode({ ...value, match: /a/i })),
    ['["match"] conversion: must have no flags, which JSON would lose'],
  );
});

test("a Map does not pass for a record, whose entries JSON would lose", () => {
  const codec = codecOf("type T = Record<string, number>;");
  assert.not.ok(codec.is(new Map([["a", 1]])));
  assert.equal(
    issuesThrownBy(() => codec.encode(new Map())),
    ["[] type: must be an object, not a Map"],
  );
});

test("undoes a model dialect's rewrites, and checks what the dialect dropped", () => {
  const codec = codecOf(
    `type T = { /** @minLength 2 */ name: string; at?: Date; note?: string | null; /** @default 3 */ tries: number }[];`,
    { dialect: "openai" },
  );
  assert.equal(
    [codec.schema.required, codec.schema.properties.value.items.required],
    [["value"], ["name", "at", "note", "tries"]],
  );
  assert.equal(codec["~standard"].jsonSchema.input({ target: "draft-07" }), codec.schema);
  deepStrictEqual(codec.decode(deepFreeze({ value: [{ name: "ab", at: null, note: null, tries: null }] })), [
    { name: "ab", note: null, tries: 3 },
  ]);
  assert.equal(lines(codec.tryDecode({ value: [{ name: "a" }] }).issues), [
    '["value",0,"name"] minLength: must have at least 2 characters',
  ]);
  assert.equal(codec.decode(codec.encode([])), []);
  assert.ok(codecOf("type T = { a?: 1 };", { dialect: "anthropic" }).tryDecode({ a: null }).issues);
});

test("a DerivedCodec parameter lets any function ask for a codec, whatever names the file has", () => {
  const { at, title } = run(`import { codecFor, type DerivedCodec } from "schemafor/codec";
    class Set {} const Array = 0, undefined_ = [Set, Array];
    function reader<Body>(derived?: DerivedCodec<Body, { additionalProperties: false }>) { return codecFor<Body>(derived); }
    interface Row { at: Date[] }
    const codec = reader<Row>();
    export const at = codec.parse('{"at":["${DAY}"]}').at[0], title = [codec.schema.title, codec.schema.additionalProperties];`);
  assert.equal([at, title], [new Date(DAY), ["Row", false]]);
});

const NOT_DECODABLE = {
  "type T = Date | string;": "a Date and a string, look the same",
  "type T = Set<string> | string[];": "a Set and an array",
  "type T = bigint | '1';": "look the same",
  "type T = { at: Date } | { at: string };": "look the same",
  "type T = { at?: string } | { since?: Date };": "look the same",
  "type T = Map<string, 1> | Record<string, 1>;": "look the same",
  "type T = Map<string | number, 1>;": "Use one kind of key",
  "class T { n = 1; twice() { return this.n * 2; } }": "would lack twice",
  "interface T { /** @skipDeserializing */ id: number }": "T.id: The property is never read",
  "interface T { /** @with string */ n: number }": "convert it yourself",
  "/** @schema {$ref: 'https://example.com/s'} */ type T = unknown;": "schemafor/ajv",
};

test("a type that cannot be decoded is a build error with the way out", () => {
  for (const [source, text] of Object.entries(NOT_DECODABLE)) {
    const errors = errorsOf(`\n${source.replace("{ /**", "{\n/**")}`);
    assert.ok(
      errors.length === 1 && errors[0].includes("SF4001") && errors[0].includes(text),
      `${source}\n${errors.join("\n")}`,
    );
  }
});

test("an optional property with no JSON form is neither read nor written", () => {
  const codec = codecOf("interface T { url: string; signal?: AbortSignal }");
  deepStrictEqual(codec.decode({ url: "a", signal: { aborted: true } }), { url: "a" });
  assert.is(codec.stringify({ url: "a", signal: AbortSignal.abort() }), '{"url":"a"}');
});

test.run();
