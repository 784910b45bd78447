import { CodecError } from "schemafor/codec";
import { callTool, toolsFor } from "schemafor/tools";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, tsconfig } from "../../helpers/cli.js";
import { compile } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { FILES } from "./fixture.js";

const built = compile(FILES, { compilerOptions: { types: ["node"] } });
const sets = built.errors.length === 0 ? built.load() : {};
const { hotel, module: maths } = sets;
const DAY = "2030-01-01T00:00:00Z";
const failure = (promise) =>
  promise.then(
    () => assert.unreachable(),
    (error) => error,
  );

test("it compiles with no message", () => {
  assert.equal([...built.typeErrors, ...built.errors, ...built.warnings], []);
});

test("each public function is a tool, and nothing else", async () => {
  assert.equal(Object.keys(hotel), ["has", "book", "find", "get_guest", "wake", "wait"]);
  assert.equal(Object.keys(maths), ["area", "move", "not", "scale", "sum", "wrong"]);
  assert.equal(Object.keys(sets.forOpenAi), ["book", "find"]);
  assert.is(hotel.guest, hotel.get_guest);
  for (const name of ["constructor", "__proto__", "toString", "wipe", "audit", "inner", "emit", "guest", "later"]) {
    assert.match(
      (await failure(callTool(hotel, name, {}))).message,
      `There is no tool "${name}". The tools are: has, book, find,`,
    );
  }
});

test("parameters are described by name", () => {
  assert.is(hotel.book.description, "Books a room.");
  assert.equal(hotel.book.parameters, {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "object",
    properties: {
      guest: { description: "Who it is for.", type: "string" },
      day: { description: "The first night.", type: "string", format: "date-time" },
      nights: { description: "How many.", type: "number", default: 1 },
    },
    required: ["guest", "day"],
  });
  assert.equal([hotel.book.output.description, hotel.wake.output], ["When it ends.", undefined]);
  assert.equal([hotel.guest.title, hotel.guest.description], ["Look up a guest", "Gives a guest, if there is one."]);
  assert.equal(hotel.has.hints, { readOnly: true, idempotent: true, openWorld: false });
  assert.equal(hotel.wait.parameters.properties, {});
});

test("schemas accept what the functions take", () => {
  const rows = [
    [hotel.find, [{ prefix: "A" }], [{ prefix: "" }, { query: { prefix: "A" } }]],
    [hotel.wake, [{ at: 23 }], [{ at: 24 }]],
    [hotel.has, [{ key: "a@example.com" }], [{ key: "a" }]],
    [sets.box.echo, [{ item: "a@example.com" }], [{ item: "a" }]],
    [sets.object.head, [{ items: ["a@example.com"] }], [{ items: ["a"] }]],
    [maths.sum, [{ first: 1 }, { first: 1, rest: [2] }], [{ first: 1, rest: 2 }]],
    [maths.scale, [{ width: 1 }], [{ width: 0 }]],
    [maths.move, [{ point: { x: 1 }, by: "2" }], [{ x: 1, by: "2" }]],
    [maths.area, [{ shape: { kind: "dot" } }], [{ kind: "dot" }]],
  ];
  for (const [tool, accepts, rejects] of rows) {
    assertVerdicts(validatorOf(tool.parameters), { accepts, rejects });
    assertVerdicts((value) => tool.issuesOf(value).length === 0, { accepts, rejects });
  }
  assertVerdicts(validatorOf(sets.box.echo.output), { accepts: ["a@example.com"], rejects: ["a"] });
  assertVerdicts(validatorOf(hotel.guest.output), { accepts: [null, { name: "Ada" }], rejects: [{}] });
});

test("a comment follows its function", () => {
  const { wake } = hotel;
  assert.equal([wake.description, wake.parameters.properties.at.description], ["Wakes a guest.", "When."]);
  assert.equal(
    [maths.not, maths.scale, ...Object.values(sets.object)].map(({ description }) => description),
    ["Negates.", "Scales a box.", "Takes the first.", "Finds guests.", "Adds up.", "Takes odd names."],
  );
  assert.is(maths.scale.parameters.properties.width.description, "In metres.");
});

test("a call decodes, has its this, and encodes only what is declared", async () => {
  const { call } = hotel.book;
  assert.equal(await call({ guest: "Ada", day: DAY }), { until: "2030-01-02T00:00:00.000Z" });
  assert.equal(await callTool(hotel, "find", '{"prefix":"A"}'), ["Ada"]);
  assert.equal(
    [await hotel.guest.call({ name: "Ada" }), await hotel.guest.call({ name: "Bo" })],
    [{ name: "Ada" }, null],
  );
  assert.is(await hotel.wake.call({ at: 7 }), undefined);
  assert.equal([await maths.sum.call({ first: 1, rest: [2, 3] }), await maths.sum.call({ first: 1 })], [6, 1]);
  assert.is(await maths.move.call({ point: { x: 1 }, by: "2", log: "x" }), "3");
  assert.equal(await sets.object.odd.call(), ["undefined", "undefined"]);
  assert.equal(await sets.forOpenAi.book.call({ guest: "Ada", day: DAY, nights: null }), {
    until: "2030-01-02T00:00:00.000Z",
  });
});

test("an override, a wrapper and a mapped type keep a function's tags and its parameters' names", async () => {
  for (const set of [sets.shop, sets.wrapped, sets.remote]) {
    assert.equal([Object.keys(set), set.pay.hints], [["pay"], { destructive: true }]);
    assertVerdicts(validatorOf(set.pay.parameters), {
      accepts: [{ cents: 100 }],
      rejects: [{ cents: 101 }, { cents: 1, note: 1 }],
    });
    assert.is(await set.pay.call({ cents: 1 }), "none1");
  }
  assert.is(sets.shop.pay.description, "Pays, and logs.\n\nDeprecated: Use a card.");
  assert.equal(Object.keys(sets.frozen), Object.keys(hotel));
});

test("defaults and initialisers of an object parameter apply", async () => {
  assert.equal([await sets.paging.page.call({}), await sets.paging.count.call({})], [10, 4]);
});

test("conversions and checks apply", async () => {
  assert.is(await sets.own.twice.call({ price: "21" }), "42");
  assert.match((await failure(sets.own.length.call({ from: 2, to: 1 }))).message, "must end after it begins");
});

test("bad arguments are a CodecError that lists every fault, and a bad result is none", async () => {
  const error = await failure(hotel.book.call({ day: "tomorrow", nights: "2" }));
  assert.instance(error, CodecError);
  assert.equal(error.issues.map(({ path }) => path[0]).sort(), ["day", "guest", "nights"]);
  assert.match(error.message, "nights must be a number");
  assert.instance(await failure(hotel.book.call("{")), CodecError);
  const wrong = await failure(maths.wrong.call({}));
  assert.not.instance(wrong, CodecError);
  assert.match(wrong.message, "The tool wrong ran, but its result does not fit its type:\nn must be a number");
});

test("the signal reaches the function, and one that is aborted stops the call", async () => {
  const controller = new AbortController();
  const waiting = failure(hotel.wait.call({}, { signal: controller.signal }));
  controller.abort("enough");
  assert.is(await waiting, "enough");
  assert.is(await failure(maths.sum.call({ first: 1 }, { signal: controller.signal })), "enough");
});

test("TypeScript 7 gives the same tools", () => {
  const show = `import * as sets from "./out/main.js";
    console.log(JSON.stringify([{ ...sets, instance: undefined }, await sets.hotel.guest.call({ name: "Ada" })]));`;
  const sources = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`src/${name}`, text]));
  const project = linkedProject(
    "typescript7",
    { ...sources, "show.js": show, "tsconfig.json": tsconfig({ types: ["node"] }) },
    ["@types/node"],
  );
  assert.equal(project.attempt("schemafor", "build"), { status: 0, stdout: "", text: "" });
  const expected = JSON.parse(JSON.stringify([{ ...sets, instance: undefined }, { name: "Ada" }]));
  const [actual, result] = JSON.parse(project.run("node", "show.js"));
  for (const name in expected[0])
    assert.fixture(JSON.stringify(actual[name], undefined, 1), JSON.stringify(expected[0][name], undefined, 1), name);
  assert.equal(result, expected[1]);
});

test("a call that was not compiled says so", () => {
  assert.throws(() => toolsFor({}), /toolsFor\(\) was not compiled by schemafor/);
});

test("a private field is no entry of an index signature", async () => {
  assert.equal(await sets.bags.all.call({}), Array(5).fill({ id: "1", more: 1 }));
  assert.equal(await sets.bags.byName.call({}), { secret: { id: "1" } });
  assert.not.match(JSON.stringify(sets.bags.all.output), /secret|salt/);
});

test.run();
