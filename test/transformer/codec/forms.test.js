import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, run, schemaOf, withCall } from "../../helpers/compile.js";
import { codecOf, codecsOf, errorsOf, issuesThrownBy, lines, withCodec } from "./support.js";

const FORM = { coerce: "form" };
const query = (text) => new URLSearchParams(text);
const formData = (...entries) => entries.reduce((data, entry) => (data.append(...entry), data), new FormData());

/** A union with a member that nothing matches, so that the interpreter does the work of generated code. */
const bothWays = (source, type) => [
  codecOf(`${source}\ntype T = ${type};`, FORM),
  codecOf(`${source}\ntype T = ${type} | { none: 1; of: 2 };`, FORM),
];

test("a sign-up form is read as a browser sends it", () => {
  const source = `interface SignUp { name: string; age?: number; note: string | null; news: boolean; terms: boolean;
    tags: string[]; born: Date; home: { town: string }; pets: { name: string }[] }`;
  const text = "name=Ada&age=&note=&terms=on&born=1990-05-01&home.town=Ur&pets[0].name=Rex&pets[1][name]=Tom";
  const expected = {
    name: "Ada",
    note: null,
    news: false,
    terms: true,
    tags: [],
    born: new Date("1990-05-01T00:00:00Z"),
    home: { town: "Ur" },
    pets: [{ name: "Rex" }, { name: "Tom" }],
  };
  for (const codec of bothWays(source, "SignUp")) {
    for (const input of [query(text), formData(...query(text)), Object.freeze(Object.fromEntries(query(text)))])
      assert.equal(codec.decode(input), expected);
    assert.equal(codec.decode(codec.encode(expected)), expected);
  }
});

test("what an empty field and a missing one stand for", () => {
  const source = `interface F { id: number; text: string; maybe?: string; size?: "s" | "m"; pick: "a" | "b" | null;
    /** @default 3 */ tries: number; box?: boolean; tags: string[]; more?: string[]; prefs: { mail: boolean };
    qty: Record<string, number> }`;
  for (const codec of bothWays(source, "F")) {
    const expected = { id: 1, text: "", pick: null, tries: 3, tags: [], prefs: { mail: false }, qty: {} };
    assert.equal(codec.decode(query("id=1&text=&maybe=&size=&pick=&tries=&box=&tags=&more=&qty[a]=")), expected);
    assert.equal(codec.decode(query("id=1&text=")), expected);
  }
  const strict = codecOf(
    `interface T { n: number; at: Date; size: "s" | "m"; url: URL; id: bigint; text: string }`,
    FORM,
  );
  assert.equal(
    strict.tryDecode(query("n=&at=&size=&url=&id=")).issues.map(({ path, keyword }) => `${path} ${keyword}`),
    ["n", "at", "size", "url", "id", "text"].map((key) => `${key} required`),
  );
});

test("numbers and checkboxes, as inputs write them", () => {
  const codec = codecOf("interface T { n?: number; on?: boolean; terms?: true }", FORM);
  const read = (text) => codec.tryDecode(query(text)).value;
  assert.equal(
    ["007", ".5", "-.5", "1e3", "0", "00", "0.50", "-0012", "0x1", "1,5", "9007199254740993"].map(
      (n) => read(`n=${n}`)?.n,
    ),
    [7, 0.5, -0.5, 1000, 0, 0, 0.5, -12, undefined, undefined, undefined],
  );
  assert.equal(
    ["on=on", "on=1", "on=false", "on=0&on=1", "on=maybe"].map((text) => read(text)?.on),
    [true, true, false, true, undefined],
  );
  assert.equal([read("terms=on"), read("terms=off")], [{ terms: true }, undefined]);
});

test("lists close their gaps, unless a place has a meaning", () => {
  const source = `interface L { id: number; rows: { n: number }[]; tags: string[]; days: boolean[];
    pair?: [number | null, string]; qty: Record<number, number>; grid?: number[][] }`;
  for (const codec of bothWays(source, "L")) {
    const text = "id=1&rows[7].n=2&rows[2].n=1&tags[]=a&tags[]=&tags[]=b&days[2]=on&pair[1]=x&qty[123456]=2";
    assert.equal(codec.decode(query(text)), {
      id: 1,
      rows: [{ n: 1 }, { n: 2 }],
      tags: ["a", "b"],
      days: [false, false, true],
      pair: [null, "x"],
      qty: { 123456: 2 },
    });
    for (const mixed of ["tags[3]=a&tags[]=b&tags[]=c", "tags[]=b&tags[0]=a&tags[]=c"])
      assert.equal(codec.decode(query(`id=1&${mixed}`)).tags, ["a", "b", "c"]);
    assert.equal(codec.decode(query("id=1&grid[0]=1&grid[]=2")).grid, [[1], [2]]);
    for (const name of ["rows[1000].n", "rows[4000000000].n", "rows[-1].n", "rows[].n"])
      assert.equal(codec.tryDecode(query(`id=1&${name}=1`)).issues[0].path, ["rows"]);
  }
  assert.equal(lines(codecOf("type T = { a: number[] }", FORM).tryDecode(query("a[1000]=1")).issues), [
    '["a"] type: must be a list with indexes from 0 to 999, not an object',
  ]);
});

test("names: declared with a dot, in brackets, malformed, clashing, and too deep", () => {
  const codec = codecOf(
    `interface T { "a.b"?: number; hosts?: Record<string, string>; home?: { town: string } }`,
    FORM,
  );
  assert.equal(codec.decode(query("a.b=1&hosts[example.com]=x&x[=1&.y=2")), {
    "a.b": 1,
    hosts: { "example.com": "x" },
    "x[": "1",
    ".y": "2",
  });
  assert.equal(lines(codec.tryDecode(query("home=1&home.town=Ur")).issues), [
    '["home"] type: must be an object, not an array',
  ]);
  assert.equal(codec.tryDecode(query(`${"a.".repeat(100_000)}a=1`)).issues[0].keyword, "depth");
});

test("no key leads to a prototype", () => {
  const codec = codecOf("type T = { rows: { n: number }[]; extra: Record<string, Record<string, string>> }", FORM);
  const value = codec.decode(
    query("extra[__proto__][admin]=1&__proto__.admin=1&constructor.prototype.admin=1&__proto__=1"),
  );
  assert.is(JSON.stringify(value), '{"rows":[],"extra":{}}');
  assert.is({}.admin, undefined);
});

test("a time with no zone has an issue that says so", () => {
  for (const codec of bothWays("interface E { id: number; at: Date | null }", "E")) {
    assert.equal(lines(codec.tryDecode(query("id=1&at=2030-01-02T03:04")).issues), [
      '["at"] format: has no time zone; add one, such as Z or +01:00',
    ]);
    assert.equal(codec.decode(query("id=1&at=2030-01-02T03:04:00Z")).at, new Date("2030-01-02T03:04Z"));
  }
});

test("a tagged union's member is read by its own fields", () => {
  const codec = codecOf(
    `type T = { pay: { kind: "card"; save: boolean; cvc?: number } | { kind: "cash"; note?: string } }`,
    FORM,
  );
  assert.equal(codec.decode(query("pay.kind=card&pay.cvc=")), { pay: { kind: "card", save: false } });
  assert.equal(codec.decode(query("pay.kind=cash&pay.note=")), { pay: { kind: "cash" } });
});

test("of a union with no tag, the member is taken that reads what was sent", () => {
  const [emails, group] = ["{ emails: string[] }", "{ groupId: number }"];
  const recipients = [
    ["to.groupId=7", { to: { groupId: 7 } }],
    ["to.emails=&to.groupId=7", { to: { groupId: 7 } }],
    ["to.emails=a&to.groupId=7", { to: { emails: ["a"], groupId: 7 } }],
    ["to.groupId=", { to: { emails: [] } }],
    ["to.groupId=oops", "to,groupId type"],
  ];
  const cases = {
    [`{ to: ${emails} | ${group} }`]: recipients,
    [`{ to: ${group} | ${emails} }`]: recipients,
    '{ all: boolean } | { id: number } | { size: "s" | "m" }': [
      ["id=7&token=t", { id: 7 }],
      ["token=t", { all: false }],
      ["size=xl", " anyOf"],
    ],
    '{ a: { k: "x"; ok: boolean } } | { a: { k: "y"; n: number } } | { a: string }': [
      ["a.k=x&a.n=1", { a: { k: "x", ok: false } }],
    ],
    "{ /** @flatten */ o?: { zip?: number; ok: boolean }; n: string; news: boolean }": [
      ["n=a", { n: "a", news: false }],
      ["n=a&zip=1", { o: { zip: 1, ok: false }, n: "a", news: false }],
      ["n=a&zip=x", "zip type"],
    ],
    "{ at: Date | string; text: string | Date }": [
      ["at=2020-01-01&text=2020-01-01", { at: new Date("2020-01-01"), text: "2020-01-01" }],
      ["at=2020-13-01&text=", { at: "2020-13-01", text: "" }],
    ],
    "{ at: Date | string } | { none: 1 }": [["at=2020-01-01", { at: new Date("2020-01-01") }]],
  };
  const codecs = codecsOf(
    "",
    Object.keys(cases).map((type) => type.replace("/**", "\n/**")),
    { ...FORM, unknownKeys: "strip", ambiguous: "first" },
  );
  for (const [i, rows] of Object.values(cases).entries()) {
    for (const [text, expected] of rows) {
      const { value, issues } = codecs[i].tryDecode(query(text));
      assert.equal([text, value ?? issues.map(({ path, keyword }) => `${path} ${keyword}`).join()], [text, expected]);
    }
  }
});

test("any fields give a value or issues, and never an exception", () => {
  const source = `interface N { a?: N[]; b?: Record<string, N>; c: boolean; d?: Date | null; e?: [number, string?]; f?: File | string }`;
  const step = fc.constantFrom(
    "a",
    "b",
    "c",
    "d",
    "e",
    "f",
    ".a",
    ".c",
    "[0]",
    "[1]",
    "[]",
    "[b]",
    "[",
    ".",
    "[constructor]",
    "[toJSON]",
  );
  const name = fc.array(step, { maxLength: 5 }).map((steps) => steps.join(""));
  const value = fc.constantFrom("", "on", "1", "x", "2030-01-02", new File([], ""), new File(["x"], "x"));
  for (const codec of bothWays(source, "N")) {
    const isAnswered = (entries) => {
      const { value: read, issues } = codec.tryDecode(formData(...entries));
      return issues ? issues.length > 0 : codec.is(read);
    };
    fc.assert(fc.property(fc.array(fc.tuple(name, value), { maxLength: 4 }), isAnswered), { seed: 34, numRuns: 1000 });
  }
});

const png = (text = "png", type = "image/png") => new File([text], "a.png", { type });

test("a file is checked for its size and its media type", async () => {
  const source = "interface Upload { title: string; /** @maxSize 4 @contentMediaType image/* */ photo: File }";
  for (const codec of bothWays(source, "Upload")) {
    const read = (photo) => codec.tryDecode(formData(["title", "a"], ["photo", photo]));
    assert.is(await read(png()).value.photo.text(), "png");
    assert.equal(
      [png("too long"), png("x", "text/plain"), "a.png", new File([], "")].flatMap((one) => lines(read(one).issues)),
      [
        '["photo"] maxSize: must have at most 4 bytes',
        '["photo"] contentMediaType: must be of the type image/*',
        '["photo"] type: must be a File, not a string',
        '["photo"] required: is required',
      ],
    );
  }
});

test("files in lists, unions and aliases", () => {
  const codec = codecOf(
    `/** @maxSize 1 kB */ type Small = Blob;
    interface T { logo?: File; /** @contentMediaType application/pdf, text/plain */ cv: Small | null;
      /** @items.maxSize 3 @maxItems 2 */ shots: File[]; either?: File | Date; /** @default {} */ deep: { one?: File } }`,
    FORM,
  );
  const empty = new File([], "");
  assert.equal(codec.decode(formData(["logo", empty], ["cv", empty], ["shots", empty])), {
    cv: null,
    shots: [],
    deep: {},
  });
  const value = codec.decode(
    formData(["cv", png("x", "text/plain;charset=utf-8")], ["shots", png()], ["either", png()]),
  );
  assert.equal([value.cv.size, value.shots.length, value.either.name, codec.is(value)], [1, 1, "a.png", true]);
  assert.instance(codec.decode(query("either=2030-01-02")).either, Date);
  assert.equal(
    lines(codec.tryDecode(formData(["cv", png("x".repeat(1001))], ["shots", png()], ["shots", png("long")])).issues),
    [
      '["cv"] maxSize: must have at most 1000 bytes',
      '["cv"] contentMediaType: must be of the type application/pdf or text/plain',
      '["shots",1] maxSize: must have at most 3 bytes',
    ],
  );
  assert.is(codec.encode(value).shots[0], value.shots[0]);
  assert.match(issuesThrownBy(() => codec.stringify(value))[0], '"cv" is a file');
});

test("a file's schema is a binary string, with Node's types as with a browser's", () => {
  const source = "interface T { /** @maxSize 2 MiB @contentMediaType image/* */ photo: File }";
  const expected = { type: "string", format: "binary", contentMediaType: "image/*", maxLength: 2_097_152 };
  assert.equal(schemaOf(source, FORM).properties.photo, expected);
  const { codec } = run(withCodec(source, FORM), { compilerOptions: { lib: ["es2022"], types: ["node"] } });
  assert.equal(codec.schema.properties.photo, expected);
});

test("files and their tags in the wrong place", () => {
  assert.match(errorsOf("interface T { photo: File }").join(), '`coerce: "form"`');
  assert.match(errorsOf("interface T { /** @maxSize 4 */ photos: File[] }", FORM).join(), "@items.maxSize");
  assert.match(errorsOf("interface T { /** @maxLength 4 */ photo: File }", FORM).join(), "does not apply to a file");
  assert.match(
    errorsOf("interface T { /** @contentMediaType images */ photo: File }", FORM).join(),
    "needs media types",
  );
  const { errors, warnings } = compile(
    withCall("interface T { /** @maxSize 4 */ a: string; /** @maxSize big @trim */ b: number }"),
  );
  assert.equal([errors.length, warnings.length], [0, 3]);
});

test("a key with an alias is filled in as any other", () => {
  const source = `interface T { /** @alias old */ on: boolean; /** @alias t */ tags: string[]; /** @alias n */ name: string }`;
  const codec = codecOf(source, FORM);
  assert.equal(codec.decode(query("n=")), { on: false, tags: [], name: "" });
  assert.equal(codec.decode(query("old=on&t=a&name=")), { on: true, tags: ["a"], name: "" });
});

test("a field of spaces is empty if it is trimmed", () => {
  const source = `/** @trim */ type Text = string;
    interface F { /** @format email */ mail?: Text; note: Text | null; name: Text; tags: Text[]; raw?: string }`;
  for (const codec of bothWays(source, "F")) {
    const expected = { note: null, name: "", tags: ["a"], raw: " " };
    assert.equal(codec.decode(query("mail=+&note=+&name=+&tags=+&tags=a&raw=+")), expected);
  }
});

test("a FileList stands for its files", () => {
  const listOf = (...files) => ({ ...files, length: files.length, [Symbol.toStringTag]: "FileList" });
  const file = new File(["a"], "a.txt");
  const codec = codecOf("interface T { one: File; none?: File; some: File[]; few: File[] }", FORM);
  assert.equal(codec.decode({ one: listOf(file), none: listOf(), some: listOf(file, file), few: listOf() }), {
    one: file,
    some: [file, file],
    few: [],
  });
});

test("a short form cannot make millions of items", () => {
  const grid = (rows) => query(Array.from({ length: rows }, (_, i) => `grid[${i}][999]=on`).join("&"));
  for (const codec of bothWays("", "{ grid: boolean[][] }")) {
    assert.is(codec.decode(grid(100)).grid.flat().length, 100_000);
    assert.equal(lines(codec.tryDecode(grid(101)).issues), ["[] maxItems: must have at most 100000 gaps in its lists"]);
  }
});

test.run();
