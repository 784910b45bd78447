import { test } from "uvu";
import * as assert from "uvu/assert";
import { issuesByField } from "schemafor/codec";
import { compile, run, schemaOf } from "../../helpers/compile.js";
import { codecOf, errorsOf, issuesThrownBy, lines, withCodec } from "./support.js";

const SETTINGS = `interface Settings { name: string; /** @default 3 */ tries: number; look: { /** @default "light" */ theme?: string } }`;

test("with `defaults: false` nothing is filled in, and the schema agrees", () => {
  const patch = codecOf(`${SETTINGS}\ntype T = Partial<Settings>;`, { defaults: false });
  assert.equal([patch.decode({ name: "a" }), patch.decode({ look: {} })], [{ name: "a" }, { look: {} }]);
  assert.not.match(JSON.stringify(patch.schema), '"default"');
  const whole = codecOf(`${SETTINGS}\ntype T = Settings;`, { defaults: false });
  assert.equal(lines(whole.tryDecode({ name: "a", look: {} }).issues), ['["tries"] required: is required']);
  assert.equal(whole.schema, schemaOf(`${SETTINGS}\ntype T = Settings;`, { defaults: false }));
  assert.equal(whole.schema.required, ["name", "tries", "look"]);
});

test("a default in a key that was made optional gets a warning, unless the option is stated", () => {
  const deep = "type Deep<X> = { [K in keyof X]?: Deep<X[K]> }; type Plain<X> = { [K in keyof X & string]: X[K] };";
  const warned = (type, options) =>
    compile(withCodec(`${SETTINGS}\n${deep}\ntype T = ${type};`, options)).warnings.filter((line) =>
      line.includes("SF4002"),
    ).length;
  const patches = [
    "Partial<Settings>",
    "Deep<{ inner: Settings }>",
    'Omit<Partial<Settings>, "name"> & { id: 1 }',
    "Plain<Partial<Settings>>",
  ];
  assert.equal(
    patches.map((type) => warned(type)),
    [1, 1, 1, 1],
  );
  const others = [
    warned("Settings"),
    warned("Readonly<Settings>"),
    warned("Plain<Settings>"),
    ...[true, false].map((defaults) => warned(patches[0], { defaults })),
  ];
  assert.equal(others, [0, 0, 0, 0, 0]);
});

test("text is tidied before it is checked, and only when it is read", () => {
  const source = `interface T { /** @trim @lowercase @format email */ mail: string; /** @trim @minLength 1 */ name: string }`;
  const codec = codecOf(source);
  assert.equal(codec.decode(Object.freeze({ mail: " Ada@Example.com ", name: " a" })), {
    mail: "ada@example.com",
    name: "a",
  });
  assert.equal(lines(codec.tryDecode({ mail: "a@example.com", name: "  " }).issues), [
    '["name"] minLength: must have at least 1 character',
  ]);
  assert.equal(codec.encode({ mail: "A@example.com", name: " a" }), { mail: "A@example.com", name: " a" });
  assert.equal(codec.schema, schemaOf(source.replace(/@(?:trim|lowercase) /g, "")));
});

test("tidying reaches aliases, elements, literals, tags and overlapping unions", () => {
  const codec =
    codecOf(`/** @uppercase */ type Code = string; /** @minLength 1 */ type Name = string; /** @trim @format email */ type Mail = string;
    interface T { code?: Code | null; /** @trim */ name?: Name; /** @items.trim @uniqueItems */ tags?: string[];
      /** @lowercase */ size?: "s" | "m" | 1; mail?: Mail | ""; /** @trim */ at?: Date; n?: number;
      shape?: { /** @lowercase */ kind: "a"; code: Code } | { kind: "b" }; loose?: { a: Code } | { b: Code } }`);
  const read = (key, value) => codec.tryDecode({ [key]: value }).value?.[key];
  assert.equal(
    [
      read("code", "a"),
      read("code", null),
      read("name", " a "),
      read("name", " "),
      read("tags", [" a"]),
      read("tags", [" a", "a"]),
    ],
    ["A", null, "a", undefined, ["a"], undefined],
  );
  assert.equal(
    [read("size", "M"), read("size", 1), read("mail", " a@b.co"), read("mail", ""), read("n", "1")],
    ["m", 1, "a@b.co", "", undefined],
  );
  assert.equal(
    [read("shape", { kind: "A", code: "x" }), read("loose", { b: "x" })],
    [{ kind: "a", code: "X" }, { b: "X" }],
  );
  assert.equal(read("at", " 1970-01-01T00:00:00Z"), new Date(0));
});

test("a tag of the user's own that has one of those names is still copied", () => {
  assert.is(schemaOf("/** @trim */ type T = string;", { tags: { trim: true } }).trim, true);
});

test("`messages` words an issue from its params, or leaves it", () => {
  const { order, all, seen } = run(`import { codecFor } from "schemafor/codec";
    export const order = codecFor<{ /** @minimum 2 */ n: number; id: string }>({
      messages: (issue) => (issue.keyword === "minimum" ? \`mindestens \${issue.params.limit}\` : undefined),
    });
    interface All { /** @maxLength 1 */ a: string; b: "x" | "y"; /** @format email @message mail.bad */ c: string; d: number | null;
      /** @pattern ^a */ e: string; shape: { kind: "a" } | { kind: "b" } }
    export const seen: unknown[] = [];
    const messages = ({ message, params }: { message: string; params: object }) => (seen.push(params), message.toUpperCase());
    export const all = [
      codecFor<All>({ messages, additionalProperties: false }),
      codecFor<All | { none: 1 }>({ messages, additionalProperties: false }),
    ];`);
  assert.equal(order.tryDecode({ n: 1 }).issues, [
    { path: ["id"], message: "is required", keyword: "required" },
    { path: ["n"], message: "mindestens 2", keyword: "minimum" },
  ]);
  assert.equal(
    issuesThrownBy(() => order.encode({ n: 1, id: "" })),
    ['["n"] minimum: mindestens 2'],
  );
  for (const codec of all) {
    const { issues } = codec.tryDecode({ a: "ab", b: "z", c: "", d: "1", e: "", shape: { kind: "c" }, shap: 1 });
    assert.is(issues[2].message, "MAIL.BAD");
    assert.equal(seen.splice(0), [
      { limit: 1 },
      { choices: ["x", "y"] },
      { format: "email" },
      { types: ["number", "null"] },
      { pattern: "^a" },
      { choices: ["a", "b"] },
      { suggestion: "shape" },
    ]);
  }
  assert.match(issuesThrownBy(() => all[0].parse("{"))[0], "IS NOT JSON");
});

test("a misspelt key of a closed object suggests the right one", () => {
  const codec = codecOf("interface T { a?: 1; name?: string; userName?: string; /** @ignore */ secret?: string }", {
    additionalProperties: false,
  });
  assert.equal(
    codec.tryDecode({ nmae: 1, user_name: 1, b: 1, secrets: 1 }).issues.map(({ message }) => message),
    [
      'is not allowed; did you mean "name"?',
      'is not allowed; did you mean "userName"?',
      "is not allowed",
      "is not allowed",
    ],
  );
});

test("a list of issues that was cut says so", () => {
  for (const codec of [codecOf("type T = number[]"), codecOf("/** @contains {} */ type T = number[]")]) {
    const texts = (count) => Array(count).fill("x");
    assert.equal(Object.keys(codec.tryDecode(texts(100))), ["issues"]);
    const { issues, hasMore } = codec.tryDecode(texts(101));
    assert.equal([issues.length, hasMore], [100, true]);
    for (const action of [codec.decode, codec.stringify])
      assert.throws(
        () => action(texts(500)),
        (error) =>
          error.hasMore && error.issues.length === 100 && error.message.endsWith("\nMore issues are not listed."),
      );
  }
});

test("issues are grouped under the names of a form's fields", () => {
  const paths = [["pets", 0, "name"], ["pets", 0, "name"], [], ["hosts", "a.b"], ["__proto__"]];
  const fields = issuesByField(paths.map((path, i) => ({ path, message: `${i}`, keyword: "check" })));
  assert.equal(Object.entries(fields), [
    ["pets[0].name", ["0", "1"]],
    ["", ["2"]],
    ["hosts[a.b]", ["3"]],
    ["__proto__", ["4"]],
  ]);
  assert.is(issuesByField(undefined).constructor, undefined);
});

const NODE = { compilerOptions: { types: ["node"] } };
const FIRST = { ambiguous: "first" };

test("`ambiguous: first` takes the first member, as written, that decodes", () => {
  const { codec } = run(
    withCodec("type T = { at: Date | string; id: bigint | string; text?: string | Date; data: Buffer }", FIRST),
    NODE,
  );
  const json = { at: "2030-01-02T03:04:05.000Z", id: "x", text: "2030-01-02T03:04:05Z", data: "aGk=" };
  const value = codec.decode(json);
  assert.equal(value, { ...json, at: new Date(json.at), data: Buffer.from("hi") });
  assert.equal([Buffer.isBuffer(value.data), codec.is(value), codec.encode(value)], [true, true, json]);
  const other = codec.decode({ at: "9999-12-31T23:00:00-10:00", id: "7", data: "" });
  assert.equal([typeof other.at, other.id], ["string", 7n]);
  assert.match(errorsOf("type T = Date | string").join(), '`ambiguous: "first"`');
});

test("a conversion that fails far down an ambiguous union is tried a few times", () => {
  const { codec, calls } = run(`import { codecFor, conversion } from "schemafor/codec";
    class Bad { no() {} }
    type T = { at: Date; next: T | Bad } | { at: string; next: T | Bad };
    export const calls: string[] = [];
    const bad = conversion<Bad, string>({ decode(text) { calls.push(text); throw new Error("no"); }, encode: String });
    export const codec = codecFor<T>({ ambiguous: "first", conversions: [bad] });`);
  let json = "x";
  for (let i = 0; i < 20; i++) json = { at: "2030-01-02T03:04:05Z", next: json };
  assert.equal(codec.tryDecode(json).issues[0].path, Array(20).fill("next"));
  assert.ok(calls.length < 10, `${calls.length} calls`);
});

test("a Buffer is base64 to a codec, and what its toJSON gives to schemaFor", () => {
  const { codec } = run(withCodec("type T = { data: Buffer | null }"), NODE);
  assert.is(codec.schema.properties.data.contentEncoding, "base64");
  assert.is(codec.stringify({ data: Buffer.from("hi") }), '{"data":"aGk="}');
  assert.not.ok(codec.is({ data: new Uint8Array(1) }));
  assert.equal(schemaOf("type T = Buffer", undefined, NODE).required, ["type", "data"]);
  const own = Object.getOwnPropertyDescriptor(globalThis, "Buffer");
  delete globalThis.Buffer;
  try {
    assert.is(codec.stringify(codec.decode({ data: "aGk=" })), '{"data":"aGk="}');
  } finally {
    Object.defineProperty(globalThis, "Buffer", own);
  }
});

test("`encode` has the wire's type, and may still be cast", () => {
  const { typeErrors } = compile(`import { codecFor, type Codec } from "schemafor/codec";
    const at = new Date(), plain = codecFor<{ at: Date }>();
    const text: string = plain.encode({ at }).at;
    const { at: also } = plain.encode({ at }); also.length;
    const texts: { at: string }[] = [{ at }].map(plain.encode);
    const cast = plain.encode({ at }) as { starts_at: number };
    const stated: number = codecFor<{ /** @rename n */ m: number }, { n: number }>().encode({ m: 1 }).n;
    const loose: Codec<{ at: Date }, unknown> = plain;
    // @ts-expect-error
    const wrong: { at: Date } = plain.encode({ at });`);
  assert.equal(typeErrors, []);
});

test.run();
