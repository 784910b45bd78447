import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "schemafor/ajv";
import { codecFor, CodecError } from "schemafor/codec";
import { codecOf, issuesThrownBy, lines } from "./support.js";
import { schemaOf } from "../../helpers/compile.js";

const ORDER = `interface Card { kind: "card"; /** @pattern ^\\d{4}$ */ last4: string }
  interface Cash { kind: "cash"; change: number }
  interface T {
    /** @format email */ mail: string;
    /** @integer @minimum 1 */ count: number;
    size: "s" | "m";
    note?: string | number | null;
    pay: (Card | Cash | null)[];
  }`;

test("reports every issue, in words, and only for the member that a tag selects", () => {
  const codec = codecOf(ORDER);
  const json = {
    mail: "x",
    size: "xl",
    note: [],
    pay: [{ kind: "card", last4: "1" }, { kind: "gold" }, { kind: "cash" }, 5],
  };
  const expected = [
    '["count"] required: is required',
    '["mail"] format: must be a valid email',
    '["size"] enum: must be one of "s", "m"',
    '["note"] type: must be a string or a number or null, not an array',
    '["pay",0,"last4"] pattern: must match /^\\d{4}$/',
    '["pay",1,"kind"] enum: must be one of "card", "cash"',
    '["pay",2,"change"] required: is required',
    '["pay",3] type: must be an object or null, not a number',
  ];
  assert.equal(lines(codec.tryDecode(json).issues), expected);
  assert.equal(
    issuesThrownBy(() => codec.decode(json)),
    expected,
  );
  assert.throws(() => codec.decode(json), /^count is required\nmail must be a valid email\n/);
  assert.equal(lines(compile(codec.schema)(json)), expected);
});

test("a recursive tagged union is read a fixed number of times for each level", () => {
  const codec = codecOf(`type T = { op: "a"; at?: Date; next?: T } | { op: "b"; next?: T } | { op: "c"; next?: T };`);
  for (const last of [{ op: "a" }, { op: "wrong" }]) {
    let reads = 0;
    let value = last;
    for (let level = 0; level < 200; level++) {
      const next = value;
      value = {
        op: "cab"[level % 3],
        get next() {
          return (reads++, next);
        },
      };
    }
    const result = codec.tryDecode(value);
    if (!result.issues) assert.ok(codec.is(value) && codec.encode(value));
    assert.is(result.issues?.[0].path.length, last.op === "a" ? undefined : 201);
    assert.ok(reads <= 200 * 15, `${reads} reads`);
  }
});

test("cyclic and very deep values give an issue", () => {
  const cyclic = { list: [] };
  cyclic.list.push(cyclic, cyclic);
  const deep = (levels) => `${'{"list":['.repeat(levels)}${"]}".repeat(levels)}`;
  for (const codec of [codecOf("interface T { list: T[] }"), codecOf("interface T { list: T[]; at?: Date }")]) {
    const expected = ["[] depth: must not be cyclic or nested more than 500 deep"];
    assert.equal(lines(codec.tryDecode(cyclic).issues), expected);
    assert.equal(
      issuesThrownBy(() => codec.parse(deep(100_000))),
      expected,
    );
    assert.equal(
      issuesThrownBy(() => codec.stringify(cyclic)),
      expected,
    );
    assert.not.ok(codec.is(cyclic));
    assert.is(codec.stringify(codec.parse(deep(250))), deep(250));
  }
  assert.match(issuesThrownBy(() => codecOf("type T = unknown;").stringify(cyclic))[0], "[] syntax: is not JSON");
  assert.is(compile({ properties: { list: { items: { $ref: "#" } } } })(cyclic)[0].keyword, "depth");
});

test("__proto__ and other inherited names stay data", () => {
  const codec = codecOf(
    `interface T { "__proto__"?: Date; constructor?: string;\n/** @rename toString */ text?: string; map: Map<string, 1>; record: Record<string, bigint> }`,
  );
  const text = '{"__proto__":"2030-01-02T03:04:05.000Z","map":{"__proto__":1},"record":{"__proto__":"1"}}';
  const value = codec.parse(text);
  assert.equal(
    [Object.getPrototypeOf(value), Object.getPrototypeOf(value.record)],
    [Object.prototype, Object.prototype],
  );
  assert.equal([Object.keys(value), value.map.get("__proto__")], [["__proto__", "map", "record"], 1]);
  assert.is(codec.stringify(value), text);
  assert.ok(codec.tryDecode(JSON.parse('{"__proto__":1,"map":{},"record":{}}')).issues);
});

test("a fault that every form of a union shares is named", () => {
  const codec = codecOf("interface T { name: string;\n/** @flatten */ at?: { x: number; y: number } }");
  assert.equal(
    issuesThrownBy(() => codec.decode({})),
    ['["name"] required: is required'],
  );
  assert.match(
    issuesThrownBy(() => codec.decode({ name: 1, x: 1, y: 2 })).join(),
    /^\["name"\] type: [^,]*(, not [^,]*)?$/,
  );
  assert.equal(
    issuesThrownBy(() => codec.decode({ name: "a", x: 1 })),
    ['["y"] required: is required'],
  );
});

test("text that is not JSON gives the same error, and a byte-order mark is accepted", () => {
  const codec = codecOf("type T = { link: URL }[];");
  assert.equal(codec.parse("\uFEFF[]"), []);
  assert.match(issuesThrownBy(() => codec.parse("[1 2]"))[0], "[] syntax: is not JSON: a syntax error at position 3");
  assert.equal(
    issuesThrownBy(() => codec.parse('{"n": secret}')),
    ["[] syntax: is not JSON: a syntax error"],
  );
  assert.equal(
    issuesThrownBy(() => codec.parse('[{"link":"http://a:99999"}]')),
    ['[0,"link"] conversion: must be a URL'],
  );
  assert.is(codec.tryDecode(Array(1000).fill(0)).issues.length, 100);
  assert.instance(new CodecError([]), Error);
  assert.throws(() => codecFor(), /codecFor<T>\(\) was not compiled/);
});

test("ten megabytes of bytes make the round trip", () => {
  const codec = codecOf("type T = Uint8Array;");
  const bytes = new Uint8Array(10_000_000).fill(7);
  assert.is(Buffer.compare(codec.parse(codec.stringify(bytes)), bytes), 0);
});

test("compile picks the draft from $schema, with formats and x- keys", () => {
  const tuple = { items: [{ type: "string", format: "ipv4" }], additionalItems: false, "x-note": 1 };
  for (const draft of [
    "http://json-schema.org/draft-04/schema#",
    "http://json-schema.org/draft-07/schema#",
    "https://json-schema.org/draft/2019-09/schema",
  ]) {
    const check = compile({ $schema: draft, ...tuple });
    assert.equal([check(["127.0.0.1"]), lines(check(["x"]))], [[], ["[0] format: must be a valid ipv4"]]);
  }
  const bound = compile({
    $schema: "http://json-schema.org/draft-04/schema#",
    minimum: 1,
    exclusiveMinimum: true,
    required: ["a"],
  });
  assert.equal(
    [lines(bound(1)), lines(bound({}))],
    [["[] exclusiveMinimum: must be more than 1"], ['["a"] required: is required']],
  );
  assert.equal([compile({ prefixItems: [false] })([1]).length, compile(true)(1), compile(false)(1).length], [1, [], 1]);
  assert.throws(() => compile({ $schema: "https://example.com/mine" }), /no draft from 04 to 2020-12/);
  assert.throws(() => compile({ type: "text" }), /At #\/type: The value of type is not valid/);
});

test("compile gives the one issue of a tagged union in every dialect", () => {
  const source =
    'interface Card { by: "card"; last: string; note: string | null }\ninterface Cash { by: "cash"; till: [number] }\ntype T = { pay: Card | Cash };';
  for (const dialect of ["draft-2020-12", "draft-2019-09", "draft-07", "draft-04", "openapi-3.0", "openapi-3.1"]) {
    const check = compile(schemaOf(source, { dialect }));
    assert.equal(
      lines(check({ pay: { by: "card", last: 1, note: null } })),
      ['["pay","last"] type: must be a string, not a number'],
      dialect,
    );
  }
});

test("compile reads what schemafor types reads, where Ajv alone would refuse it", () => {
  const many = Object.fromEntries(Array.from({ length: 1500 }, (_, i) => [`p${i}`, { type: "string" }]));
  const rows = [
    [{ $schema: "http://json-schema.org/schema#", type: "string" }, "a", 1],
    [{ pattern: "^a\\_b$" }, "a_b", "ab"],
    [{ nullable: true, allOf: [{ type: "string" }] }, null, 1],
    [{ id: "old", minimum: 1, exclusiveMinimum: true }, 2, 1],
    [{ items: [{ type: "string" }], additionalItems: false }, ["a"], ["a", "b"]],
    [{ properties: many, required: Object.keys(many).slice(-1) }, { p1499: "a" }, { p1499: 1 }],
  ];
  for (const [schema, good, bad] of rows) {
    const check = compile(schema);
    assert.equal([check(good).length, check(bad).length], [0, 1], JSON.stringify(bad));
  }
});

test("a query with a wrong tag is blamed for the tag", () => {
  const codec = codecOf('type T = { k: "a"; n: number } | { k: "b" };', { coerce: true });
  assert.equal(codec.tryDecode(new URLSearchParams("k=z")), codec.tryDecode({ k: "z" }));
  assert.equal(codec.tryDecode({ k: "z" }).issues[0].path, ["k"]);
});

test("the choices include a member whose tag is absent", () => {
  const codec = codecOf(
    'type T = { card: string } | { iban: string } | { method: "cash" } | { method: "gift"; code: 1 };',
  );
  for (const json of [{}, { method: "other" }])
    assert.match(codec.tryDecode(json).issues[0].message, ": { card } or { iban } or { method } or { method, code }");
});

test.run();
