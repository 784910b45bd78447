// Input that is made to stall a codec. Work is counted in reads; a text that took minutes would stall the suite.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "schemafor/ajv";
import { accepts, automatonOf, tokensOf } from "../../../dist/esm/runtime/codec/base/automaton.js";
import { createRandom } from "../../helpers/random-types.js";
import { codecsOf, counting, lines } from "./support.js";

const nest = (levels, wrap, last) => Array.from({ length: levels }).reduce(wrap, last);

test("untagged recursive unions are read a fixed number of times for each level", () => {
  const source = `type N = { a: number; next?: N } | { b: number; next?: N };
    type Post = { next?: Post; text: string; at?: Date } | { next?: Post; url: string; at?: Date } | { next?: Post; a: number; b: number; at?: Date };`;
  for (const options of [{}, { unknownKeys: "strip", coerce: true }, { dialect: "openai" }]) {
    for (const codec of codecsOf(source, ["{ n: N }", "{ n: Post }"], options)) {
      for (const isValid of [true, false]) {
        const counter = { reads: 0, limit: 200 * 400 };
        const json = counting(
          { n: nest(200, (next) => ({ next, a: 1, b: 1 }), isValid ? { a: 1, b: 1 } : {}) },
          counter,
        );
        assert.is(codec.tryDecode(json).issues === undefined, isValid);
        assert.is(codec.is(json), isValid);
        if (isValid) assert.ok(codec.stringify(json));
      }
    }
  }
});

test("nested Sets are read a fixed number of times", () => {
  const [codec] = codecsOf("type S = Set<S | number>;", ["S"]);
  const counter = { reads: 0, limit: 2400 * 30 };
  const json = nest(
    200,
    (inner) => [inner, 1],
    Array.from({ length: 2000 }, (_, i) => i),
  );
  assert.equal(codec.encode(codec.decode(counting(json, counter))), json);
});

test("templates, patterns and formats end on long texts", () => {
  const types = [
    "`${string}/${string}/${string}.json`",
    "`${string}${number}-${string}x`",
    "Nested",
    "Link",
    "{ id: 1; [key: `${string}i${string}d${number}` | `i${string}d`]: 1 }",
  ];
  const [path, mixed, nested, link, keys] = codecsOf(
    "/** @pattern ^(a+)+$ */\ntype Nested = string;\n/** @format url */\ntype Link = string;",
    types,
  );
  const n = 200_000;
  for (const [codec, text] of [
    [path, "/".repeat(n)],
    [mixed, "1".repeat(n)],
    [nested, `${"a".repeat(n)}!`],
    [link, `http://${":".repeat(n)}`],
  ]) {
    assert.is(codec.tryDecode(text).issues.length, 1);
    assert.is(compile(codec.schema)(text).length, 1);
  }
  assert.not.ok(new RegExp(path.schema.pattern, "u").test("/".repeat(n)));
  assert.ok(keys.is({ id: 1, [`${"id".repeat(n)}!`]: 2 }));
});

test("counted groups and ranges end on short texts", () => {
  const patterns = [
    "^(\\w+\\s?){5}$",
    "^(a?){30}a{30}$",
    "^a{0,60}a{0,60}a{0,60}a{0,60}a{0,60}a{0,60}$",
    `^${"a?".repeat(40)}$`,
  ];
  const source = patterns.map((pattern, i) => `/** @pattern ${pattern} */\ntype P${i} = string;`);
  for (const codec of codecsOf(
    source.join("\n"),
    patterns.map((_, i) => `P${i}`),
  ))
    for (const length of [35, 150, 900]) assert.is(codec.tryDecode(`${"a".repeat(length)}!`).issues.length, 1);
});

test("a limit on length comes before a pattern, wherever each is stated", () => {
  // The lookahead keeps this pattern from the automaton.
  const source = `/** @maxLength 10 */\ntype Short = string;
    interface Text { /** @pattern ^(?=a)(a+)+$ */ text: Short }`;
  for (const codec of codecsOf(source, ["Text", "Text | { text: number }"])) {
    const value = { text: `${"a".repeat(60)}!` };
    assert.not.ok(codec.is(value));
    assert.is(codec.tryDecode(value).issues.length, 1);
  }
});

test("a rewritten template accepts what the plain pattern does", () => {
  const { pick, times, below } = createRandom(5);
  const separators = ["/", "]", "::", "://", "a-b", "aba"];
  const codecs = codecsOf(
    "",
    separators.map((one) => `\`\${string}${one}\${string}${one}\${string}b\``),
  );
  separators.forEach((separator, i) => {
    const escaped = separator.replace("]", "\\]");
    const [plain, written] = [`^.*${escaped}.*${escaped}.*b$`, codecs[i].schema.pattern].map(
      (one) => new RegExp(one, "u"),
    );
    for (const text of times(2000, () => times(below(8), () => pick([separator, ...separator, "b", "x"])).join("")))
      assert.is(written.test(text), plain.test(text), `${text} by ${written}`);
  });
});

test("the automaton gives the engine's verdict on random patterns", () => {
  const { pick, times, below } = createRandom(7);
  const atom = (depth) =>
    depth > 0 && below(3) === 0
      ? `${pick(["(", "(?:"])}${times(1 + below(2), () => sequence(depth - 1)).join("|")})`
      : pick(["a", "b", ".", "[ab]", "[^a]", "\\d", "\\.", "😀", "\\u{1F600}", "\\P{L}", "[\\]]"]);
  const piece = (depth) =>
    below(8) === 0 ? pick(["^", "$"]) : atom(depth) + pick(["", "", "*", "+", "?", "{2}", "{0,2}", "{1,}", "*?"]);
  const sequence = (depth) => times(below(4), () => piece(depth)).join("");
  for (const pattern of times(600, () => pick(["^", ""]) + sequence(2) + pick(["$", ""]))) {
    const automaton = automatonOf(tokensOf(pattern));
    for (const text of times(30, () => times(below(6), () => pick([..."aab1.😀\n]"])).join("")))
      assert.is(
        accepts(automaton, text),
        new RegExp(pattern, "u").test(text),
        `${JSON.stringify(text)} by /${pattern}/`,
      );
  }
  assert.is(automatonOf(tokensOf("^(?=a)\\w$")), undefined);
});

test("a long text is judged by its content, and one that is too long by its length alone", () => {
  const [bytes, url, short] = codecsOf(
    "/** @format byte */\ntype Bytes = string;\n/** @maxLength 2 @pattern ^a$ @format email */\ntype Short = string;",
    ["Bytes", "URL", "Short"],
  );
  assert.ok(bytes.is("AAAA".repeat(1e6)));
  assert.equal(compile(bytes.schema)("AAAA".repeat(1e6)), []);
  assert.not.ok(bytes.is("!!! no !!!\n"));
  assert.is(url.decode(`data:text/plain,${"a".repeat(8e6)}`).protocol, "data:");
  assert.equal(lines(short.tryDecode("bbb").issues), ["[] maxLength: must have at most 2 characters"]);
  assert.throws(
    () =>
      codecsOf("", ["{ a: 1 }"])[0].decode({
        get a() {
          throw new RangeError("mine");
        },
      }),
    /mine/,
  );
});

test.run();
