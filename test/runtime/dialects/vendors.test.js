import { test } from "uvu";
import * as assert from "uvu/assert";
import { codecOf, withCodec } from "../../transformer/codec/support.js";
import { compile, schemaOf, withCall } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { converted } from "./support.js";

test("anthropic: no list of types beside an enum, and no large range", () => {
  const schema = schemaOf(
    'interface T { level: "low" | "high" | null; /** @pattern ^a{1,5000}$ */ a: string; /** @pattern ^a{1,9}$ */ b: string }',
    { dialect: "anthropic" },
  );
  assert.equal(schema.properties.level, { anyOf: [{ type: "string", enum: ["low", "high"] }, { type: "null" }] });
  assert.equal([schema.properties.a.pattern, schema.properties.b.pattern], [undefined, "^a{1,9}$"]);
});

test("anthropic: a value in another case is decoded where only one can be meant", () => {
  const source =
    'interface T { all: ({ kind: "cat"; size: "Big" | null } | { kind: "dog"; text: string })[]; twin?: "ab" | "AB" }';
  const codec = codecOf(source, { dialect: "anthropic" });
  assert.equal(
    codec.decode({
      all: [
        { kind: "Cat", size: "BIG" },
        { kind: "DOG", text: "DOG" },
      ],
      twin: "AB",
    }),
    {
      all: [
        { kind: "cat", size: "Big" },
        { kind: "dog", text: "DOG" },
      ],
      twin: "AB",
    },
  );
  assert.equal(codec.tryDecode({ all: [], twin: "Ab" }).issues[0].path, ["twin"]);
  assert.match(
    compile(withCodec(source, { dialect: "anthropic" })).warnings.join(),
    '"ab" and "AB" differ only in case',
  );
});

test("gemini: recursion needs an optional property, and its codec checks what was only described", () => {
  assert.match(
    compile(withCall("interface T { next: T | null }", { dialect: "gemini" })).errors[0],
    "only through an optional property",
  );
  const codec = codecOf(
    "type T = Node[];\ninterface Node { /** @minLength 2 */ id: string; next?: Node; tags: Record<string, 1> }",
    { dialect: "gemini" },
  );
  const reply = { value: [{ id: "a", tags: { x: 1 } }] };
  assertVerdicts(validatorOf(codec.schema), { accepts: [reply], rejects: [reply.value] });
  assert.equal(codec.tryDecode(reply).issues[0].path, ["value", 0, "id"]);
});

test("openapi-3.0: patterns are those of ECMAScript 5.1, and readOnly excludes writeOnly", () => {
  const named = converted({ type: "string", pattern: "^(a)[(?<x>](?<n>b|c)\\k<n>1$" }, "openapi-3.0");
  assert.equal([named.schema.pattern, named.warnings], ["^(a)[(?<x>](b|c)(?:\\2)1$", []]);
  const { schema, warnings } = converted(
    { type: "string", pattern: "(?<!a)b", readOnly: true, writeOnly: true },
    "openapi-3.0",
  );
  assert.equal([schema, warnings.length], [{ type: "string" }, 2]);
});

test.run();
