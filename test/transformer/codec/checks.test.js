import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { compile, run } from "../../helpers/compile.js";
import { issuesThrownBy, lines } from "./support.js";

const IMPORT = `import { check, codecFor, conversion, decoderFor } from "schemafor/codec";\n`;
const STAY = `${IMPORT}interface Stay { from: number; to: number }
  const ordered = check<Stay>(({ from, to }) => (to > from ? undefined : { path: ["to"], message: "must be after from" }));`;
const [good, bad] = [
  { from: 1, to: 2 },
  { from: 2, to: 1 },
];
const pathsOf = ({ issues }) => issues?.map(({ path }) => path.join("."));

for (const compiler of COMPILERS) {
  test(`${compiler}: a check runs on decoded values, wherever its type occurs`, () => {
    const main = `${IMPORT}interface Stay { from: Date; to: Date }
      type Name = string;
      const ordered = check<Stay>(({ from, to }) => (to > from ? undefined : { path: ["to"], message: "must be after from" }));
      const trip = codecFor<{ stays: Stay[]; name?: Name; note?: string }>({ checks: [ordered, check<Name>(() => "is taken")] });
      const [early, late] = ["2030-01-01T00:00:00Z", "2030-01-02T00:00:00Z"];
      console.log(JSON.stringify([
        trip.tryDecode({ stays: [{ from: early, to: late }, { from: late, to: early }], name: "a", note: "b" }).issues,
        trip.tryDecode({ stays: [{ from: 1, to: early }] }).issues?.map(({ keyword }) => keyword),
      ]));`;
    const project = linkedProject(compiler, { "tsconfig.json": tsconfig({}), "src/main.ts": main });
    project.run("schemafor", "build");
    assert.equal(JSON.parse(project.run("node", "out/main.js")), [
      [
        { path: ["stays", 1, "to"], message: "must be after from", keyword: "check" },
        { path: ["name"], message: "is taken", keyword: "check" },
      ],
      ["type"],
    ]);
  });
}

test("it reaches every container, and the types that are made from its own", () => {
  const { codec } = run(`${STAY}
    interface Vip extends Stay { room: string }
    interface T {
      list: Stay[]; set: Set<Stay>; map: Map<string, Stay>; pairs: Map<Stay, Stay>; record: Record<string, Stay>;
      tuple: [number, Stay?]; maybe: Stay | null; tagged: { kind: "a"; stay: Stay } | { kind: "b" }; loose: { n: number } | Stay;
      vip: Vip; both: Stay & { id?: number }; copy: Readonly<Stay>; picked: Pick<Trip, "stay">; self?: T;
      alike: { from: number; to: number }; partial: Partial<Stay>; texts: { [K in keyof Stay]: string };
    }
    interface Trip { stay: Stay; other: string }
    export const codec = codecFor<T>({ checks: [ordered] });`);
  const of = (stay) => ({
    list: [good, stay],
    set: [stay],
    map: { a: stay },
    pairs: [[stay, stay]],
    record: { a: stay },
    tuple: [1, stay],
    maybe: stay,
    tagged: { kind: "a", stay },
    loose: stay,
    vip: { ...stay, room: "1" },
    both: stay,
    copy: stay,
    picked: { stay },
    alike: bad,
    partial: bad,
    texts: { from: "b", to: "a" },
  });
  const places =
    "list.1 set.0 map.a pairs.0.0 pairs.0.1 record.a tuple.1 maybe tagged.stay loose vip both copy picked.stay".split(
      " ",
    );
  assert.equal(
    pathsOf(codec.tryDecode(of(bad))),
    places.map((place) => `${place}.to`),
  );
  assert.is(pathsOf(codec.tryDecode({ ...of(good), self: of(bad) })).length, places.length);
  assert.ok(codec.is(codec.decode({ ...of(good), tuple: [1], maybe: null, tagged: { kind: "b" }, loose: { n: 1 } })));
});

test("it runs on writing and in `is`, and changes no schema", () => {
  const { codec, plain } = run(`${STAY}
    export const codec = codecFor<Stay[]>({ checks: [ordered] }), plain = codecFor<Stay[]>();`);
  for (const write of [codec.encode, codec.stringify]) {
    assert.equal(
      issuesThrownBy(() => write([bad])),
      ['[0,"to"] check: must be after from'],
    );
    assert.equal(
      issuesThrownBy(() => write([{ from: "2", to: 1 }])),
      ['[0,"from"] type: must be a number, not a string'],
    );
  }
  assert.equal([codec.is([good]), codec.is([bad]), codec.is([{}])], [true, false, false]);
  assert.equal(codec.schema, plain.schema);
  assert.equal(plain.decode([bad]), [bad]);
});

test("a valid part is checked beside a part that is not, and an outer check waits for the inner ones", () => {
  const { form, seen } = run(`${STAY}
    /** @minLength 3 */ type Password = string;
    interface SignUp { /** @format email */ mail: string; password: Password; again: string; stays: Stay[] }
    export const seen: string[] = [];
    export const form = decoderFor<SignUp>({
      coerce: "form",
      checks: [
        ordered,
        check<Password>((text) => (seen.push(text), /\\d/.test(text) ? undefined : "needs a digit")),
        check<SignUp>(({ password, again }) => (password === again ? [] : [{ path: ["again"], message: "differs" }, { message: "try again" }])),
      ],
    });`);
  const read = (text) => lines(form.tryDecode(new URLSearchParams(text)).issues);
  assert.equal(read("mail=x&password=abc&again=&stays[0].from=x&stays[0].to=1&stays[1].from=2&stays[1].to=1"), [
    '["mail"] format: must be a valid email',
    '["stays",0,"from"] type: must be a number, not a string',
    '["password"] check: needs a digit',
    '["stays",1,"to"] check: must be after from',
  ]);
  assert.equal(read("mail=a@b.co&password=ab&again="), ['["password"] minLength: must have at least 3 characters']);
  assert.equal(read("mail=a@b.co&password=abc&again="), ['["password"] check: needs a digit']);
  assert.equal(read("mail=a@b.co&password=abc1&again="), ['["again"] check: differs', "[] check: try again"]);
  assert.equal(seen, ["abc", "abc", "abc1"]);
});

test("paths are those on the wire", () => {
  const { codec } = run(`${IMPORT}
    /** @renameAll snake_case */ interface Leg { endsAt: number }
    /** @renameAll snake_case */ interface Plan { allLegs: Leg[]; /** @flatten */ last: Leg; /** @skipSerializing */ pinCode?: Pin }
    type Pin = string;
    export const codec = codecFor<{ /** @rename my_plan */ plan: Plan }>({
      checks: [
        check<Plan>(({ last }) => (last.endsAt > 0 ? null : [["allLegs", 0, "endsAt"], ["last", "endsAt"]].map((path) => ({ path, message: "no" })))),
        check<Pin>(() => "is weak"),
      ],
    });`);
  assert.equal(pathsOf(codec.tryDecode({ my_plan: { all_legs: [], ends_at: 0 } })), [
    "my_plan.all_legs.0.ends_at",
    "my_plan.ends_at",
  ]);
  assert.equal(pathsOf(codec.tryDecode({ my_plan: { all_legs: [], ends_at: 1, pin_code: "1" } })), [
    "my_plan.pin_code",
  ]);
  assert.equal(codec.encode({ plan: { allLegs: [], last: { endsAt: 1 }, pinCode: "1" } }), {
    my_plan: { all_legs: [], ends_at: 1 },
  });
});

test("checks for a union, an enum, a brand, an instance of a generic, a Date and a converted class", () => {
  const { codec } = run(`${IMPORT}
    interface A { kind: "a" } interface B { kind: "b" } type Either = A | B;
    enum Size { S = "s", M = "m" }
    type Id = string & { readonly brand: unique symbol };
    interface Page<Item> { items: Item[] }
    class Box { constructor(public text: string) {} open() {} }
    const no = () => "no";
    export const codec = codecFor<{ either: Either; a: A; size: Size; id: Id; numbers: Page<number>; texts: Page<string>; at: Date; box: Box }>({
      conversions: [conversion<Box, string>({ decode: (text) => new Box(text), encode: ({ text }) => text })],
      checks: [check<Either>(no), check<Size>(no), check<Id>(no), check<Page<number>>(no), check<Date>(no), check<Box>((box) => box.text)],
    });`);
  const json = {
    either: { kind: "a" },
    a: { kind: "a" },
    size: "s",
    id: "1",
    numbers: { items: [] },
    texts: { items: [] },
    at: "2030-01-02T00:00:00Z",
    box: "x",
  };
  assert.equal(pathsOf(codec.tryDecode(json)), ["either", "size", "id", "numbers", "at", "box"]);
});

test("a model's reply is checked under its wrapper", () => {
  const { codec } = run(`${STAY}\nexport const codec = codecFor<Stay[]>({ checks: [ordered], dialect: "openai" });`);
  const [wrapper] = codec.schema.required;
  assert.equal(pathsOf(codec.tryDecode({ [wrapper]: [bad] })), [`${wrapper}.0.to`]);
  assert.equal(pathsOf(codec.tryDecode({ [wrapper]: [1, bad] })), [`${wrapper}.0`, `${wrapper}.1.to`]);
});

test("what a check throws is an issue, and what it must not return is an error", () => {
  const { codec } = run(`${IMPORT}type Code = string;
    export const codec = codecFor<Code>({ checks: [check<Code>((text) => JSON.parse(text))] });`);
  assert.match(lines(codec.tryDecode("{").issues)[0], /^\[\] check: cannot be checked: /);
  assert.throws(() => codec.tryDecode("false"), "cannot return a boolean or a promise");
  const { typeErrors } = compile(`${IMPORT}check<Date>((at) => +at > 0);\ncheck<Date>(async () => {});`);
  assert.is(typeErrors.length, 2);
});

test("a check that could not run is reported", () => {
  const outcomeOf = (type, checks) =>
    compile(`${STAY}\nconst list = [ordered], shared = [ordered] as const;\ncodecFor<${type}>({ checks: ${checks} });`);
  assert.match(outcomeOf("Stay", "list").errors.join(), "which check is which");
  assert.match(outcomeOf("string", "[check<string>(() => {})]").errors.join(), "a type that has a name");
  assert.match(outcomeOf("{ /** @schema {} */ stay: Stay }", "[ordered]").errors.join(), "SF4001");
  assert.match(outcomeOf("number", "[ordered]").warnings.join(), "never runs");
  assert.equal(outcomeOf("number", "shared").warnings, []);
});

test("a check for another name of a type leaves that type alone", () => {
  const { codec } = run(`${STAY}
    type Long = Stay; type Birthday = Date;
    export const codec = codecFor<{ stay: Stay; long: Long; at: Date; born: Birthday }>({
      checks: [check<Long>(() => "no"), check<Birthday>(() => "no")],
    });`);
  const at = "2030-01-02T00:00:00Z";
  assert.equal(pathsOf(codec.tryDecode({ stay: good, long: good, at, born: at })), ["long", "born"]);
  for (const type of ["Pin[]", "Set<Pin>", "[Pin | null]"]) {
    const source = `${IMPORT}type Pin = string;\ncodecFor<${type}>({ checks: [check<${type}>(() => {})] });`;
    assert.match(compile(source).errors.join(), "a type that has a name");
  }
});

test("a check follows an instance of a generic, and an alias into an intersection", () => {
  const { codec } = run(`${STAY}
    interface Box<V> { v: V } interface Big extends Box<number> { z?: 1 } type Count = Box<number>;
    type Start = Omit<Stay, "to">; type Pin = string; type Either = { kind: "a" } | { kind: "b" };
    const no = () => "no";
    export const codec = codecFor<{
      big: Big; count: Count; both: Box<number> & { z?: 1 }; start: Start; pin: Pin & { brand: 1 }; either: Either & { z?: 1 };
      text: Box<string> & { z?: 1 }; part: Partial<Box<number>>;
    }>({ checks: [check<Box<number>>(no), check<Omit<Stay, "to">>(no), check<Pin>(no), check<Either>(no)] });`);
  const box = { v: 1 };
  const checked = { big: box, count: box, both: box, start: good, pin: "1", either: { kind: "a" } };
  assert.equal(pathsOf(codec.tryDecode({ ...checked, text: { v: "" }, part: box })), Object.keys(checked));
});

test("checks and messages cannot be added to a DerivedCodec", () => {
  for (const options of ["{ checks: [ordered] }", "{ messages: () => undefined }"]) {
    const { errors } = compile(`${STAY}\nimport type { DerivedCodec } from "schemafor/codec";
      export const make = <T>(derived?: DerivedCodec<T>) => codecFor<T>(${options}, derived);`);
    assert.match(errors.join(), "would never run");
  }
});

test("the nearest @message words a check's issue", () => {
  const { codecs } = run(`${IMPORT}type Pin = string; /** @message Alias */ type Code = string;
    interface Span { from: number; /** @message Inner */ to: number }
    interface T { /** @message Own */ pin: Pin; bare: Pin; /** @message Outer */ span: Span; code: Code | null; /** @message List */ pins: Pin[]; n?: 1 }
    const no = () => "no";
    const checks = [check<Pin>(no), check<Code>(no), check<Span>(() => [{ message: "no" }, { path: ["to"], message: "no" }])] as const;
    export const codecs = [codecFor<T>({ checks }), codecFor<T | { none: 1 }>({ checks }), codecFor<T>({ checks, coerce: true })];`);
  const value = { pin: "1", bare: "1", span: good, code: "1", pins: ["1"] };
  const expected = ["Own", "no", "Outer", "Inner", "Alias", "List"];
  const said = (all) => all.filter((line) => line.includes(" check: ")).map((line) => line.split(": ")[1]);
  for (const codec of codecs) {
    assert.equal(said(lines(codec.tryDecode(value).issues)), expected);
    assert.equal(said(issuesThrownBy(() => codec.encode(value))), expected);
  }
  assert.equal(said(lines(codecs[0].tryDecode({ ...value, n: 2 }).issues)), expected);
});

test.run();
