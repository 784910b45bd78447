// What the kubernetes dialect writes and refuses. test/kube/cluster has a real server judge the same.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "../../../dist/cjs/transformer/kubernetes/cel/parse.js";
import { buildCases } from "../../helpers/cases.js";
import { FAULTY, SOUND } from "./kubernetes-rules.js";
import { SHAPES } from "./kubernetes-shapes.js";
import { converted } from "./support.js";

const test = suite("dialects/kubernetes");
const PRESERVE = { "x-kubernetes-preserve-unknown-fields": true };
const STRING = { type: "string" };
const rule = (fields) => `@x-kubernetes-validations [${JSON.stringify(fields)}]`;
const field = (tags, type) => `interface T { /** ${tags} */ a: ${type} }`;
const listMap = (keys, type) => field(`@x-kubernetes-list-type map @x-kubernetes-list-map-keys ${keys}`, `${type}[]`);

const WRITTEN = [
  [`/** Text. */ type T = string | null`, { description: "Text.", type: "string", nullable: true }],
  [`type T = unknown`, { ...PRESERVE, nullable: true }],
  [`type T = {}`, { type: "object", ...PRESERVE }],
  [`type T = Set<string>`, { type: "array", items: STRING, "x-kubernetes-list-type": "set" }],
  [`type T = [string, string]`, { type: "array", items: STRING, minItems: 2, maxItems: 2 }],
  [SHAPES.intOrString.source, { "x-kubernetes-int-or-string": true, minimum: 1, pattern: "^\\d+%$" }],
  [SHAPES.nullableEnum.source, { type: "string", nullable: true, allOf: [{ enum: ["a", "b"] }] }],
  [`enum T { /** Port. */ L = "l", R = "r" }`, { type: "string", enum: ["l", "r"], description: '- "l": Port.' }],
  [SHAPES.escapes.source, { type: "string", pattern: "^[\\x{E0}-\\x{FF}]\\x{1F600}\\p{Greek}$" }],
  [`/** @deprecated @x-order 1 @example "a" */ type T = string`, { type: "string", example: "a" }],
  [
    SHAPES.tagged.source,
    {
      type: "object",
      properties: { kind: { type: "string", enum: ["a", "b"] }, size: { type: "number" }, name: STRING },
      required: ["kind"],
      oneOf: [
        { required: ["size"], properties: { kind: { enum: ["a"] } } },
        { required: ["name"], properties: { kind: { enum: ["b"] } } },
      ],
    },
  ],
];

const WARNED = [
  [field("", "[string, boolean]"), "no tuples"],
  [field("", "string | boolean"), "may be string or boolean"],
  [field("", "string | number"), "fractions are rejected"],
  [field("", "Lowercase<string>"), "only ASCII case"],
  [field("", "Set<string | null>"), "accepts duplicates"],
  [field("", "Set<Set<string>>"), "accepts duplicates"],
  [field("", "{ id: string; [key: string]: string }"), "kept but not checked"],
  [field("", "Record<string, 1> | Record<string, 2>"), "under undeclared keys"],
  [field("", "{ k: 1; /** @default 1 */ b?: number } | { k: 2 }"), "only some members"],
  [field("@default 1 @alias b", "number"), 'beside "b"'],
  [field("@additionalProperties false @x-kubernetes-preserve-unknown-fields true", "{ b: 1 }"), "cannot close"],
  [field("@format duration", "string"), "not as ISO 8601"],
  [field("@format time", "string"), "does not check the format"],
  [field("@pattern ^\\S+$", "string"), "know only tab"],
  [field("@x-kubernetes-list-typ set", "string[]"), "has no keyword"],
  [field("@integer @format int32 @maximum 4294967295", "number"), "outside int32"],
  [field("@rule self.all(x, x > 0)", "number[]"), "Add @maxItems"],
  [field("@rule self.all(key, key != '')", "Record<string, 1>"), "Add @maxProperties"],
  [field("@maxItems 3 @rule self.all(x, x.matches('a'))", "string[]"), "Add @maxLength"],
  [field("@rule self.startswith('a')", "string"), 'no method "startswith"'],
];

const REFUSED = [
  [field("", "T[]"), "no recursive schemas"],
  [field("@pattern ^(?!x)", "string"), "cannot compile the pattern"],
  [field("@pattern ^a{1001}$", "string"), "cannot compile the pattern"],
  [field("@default { b: 1, c: 2 }", "{ b: number }"), 'would prune "c"'],
  [field("@default 1.5", "number | string"), "would refuse the default"],
  [field("@default [1, 1] @x-kubernetes-list-type set", "number[]"), "would refuse the default"],
  [listMap('["c"]', "{ b: string }"), "is no property"],
  [listMap('["b"]', "{ b?: string }"), "may be absent"],
  [listMap('["b"]', "{ b: string | null }"), "may be null"],
  [listMap('["b"]', "{ b: string[] }"), "not a scalar"],
  [listMap('["b", "b"]', "{ b: string }"), "listed twice"],
  [listMap("[]", "{ b: string }"), "needs keys"],
  [listMap('["b"]', "string"), "must be objects"],
  [field('@x-kubernetes-list-map-keys ["b"]', "{ b: string }[]"), "needs a map"],
  [field("@x-kubernetes-list-type set", "string"), "belongs on an array"],
  [field("@x-kubernetes-list-type bag", "string[]"), "is not valid"],
  [field("@x-kubernetes-map-type atomic", "string[]"), "belongs on an object"],
  [field("@x-kubernetes-int-or-string true", "boolean"), "a number or a string"],
  [field("@x-kubernetes-embedded-resource true", "{ kind: number }"), "must be of type string"],
  [field(rule({ rule: "self >" }), "number"), "is not CEL"],
  [field(rule({ rule: "true", messageExpression: "'a' +" }), "number"), "is not CEL"],
  [field(rule({ rule: "true", reason: "Bad" }), "number"), 'the reason "Bad"'],
  [field(rule({ rule: "true", mesage: "a" }), "number"), 'no field "mesage"'],
  [field(rule({ rule: "true ||\nfalse" }), "number"), "one line"],
  [field(rule({ rule: "true", optionalOldSelf: true }), "number"), "uses oldSelf"],
  [field(rule({ rule: "true", fieldPath: ".c" }), "{ b: 1 }"), "leads to no field"],
  [field(rule({ rule: "true" }), "unknown"), "no single type"],
  [field(rule({ rule: "self.b == 1" }), "{ b: unknown }"), 'cannot see "b"'],
  [field("", `{ /** ${rule({ rule: "self == oldSelf" })} */ b: string }[]`), "only if that is a list map"],
  ...FAULTY.map(([tags, type, text]) => [field(tags, type), text]),
];

const sources = [
  ...[...WRITTEN, ...WARNED, ...REFUSED].map(([source]) => source),
  ...Object.values(SHAPES).map(({ source }) => source),
  ...SOUND.map((row) => field(...row)),
];
const cases = sources.map((source, i) => ({ name: `case${i}`, files: { "main.ts": source } }));
const build = buildCases(cases, { dialect: "kubernetes" });
const outcomeOf = (source) => build(cases[sources.indexOf(source)]);

test("each shape has its structural form", () => {
  for (const [source, expected] of WRITTEN) assert.equal(outcomeOf(source).load().schema, expected, source);
});

test("what keeps its meaning gives no message", () => {
  for (const source of [...Object.values(SHAPES).map((shape) => shape.source), ...SOUND.map((row) => field(...row))]) {
    const { errors, warnings, typeErrors } = outcomeOf(source);
    assert.equal([...errors, ...warnings, ...typeErrors], [], source);
  }
});

for (const [severity, table] of Object.entries({ warnings: WARNED, errors: REFUSED })) {
  test(`${severity} name the cause and the path`, () => {
    for (const [source, text] of table) {
      const outcome = outcomeOf(source);
      const isNamed = outcome[severity].some((line) => line.includes(text) && line.includes("T.a"));
      assert.ok(isNamed, `${source}: ${[...outcome.errors, ...outcome.warnings]}`);
      if (severity === "warnings") assert.equal(outcome.errors, [], source);
    }
  });
}

test("rules beside a reference join those of its target", () => {
  const rules = (text) => ({ "x-kubernetes-validations": [{ rule: text }] });
  const input = { $ref: "#/$defs/N", ...rules("self < 9"), $defs: { N: { type: "integer", ...rules("self > 0") } } };
  const { schema } = converted(input, "kubernetes");
  assert.equal(schema, { type: "integer", "x-kubernetes-validations": [{ rule: "self > 0" }, { rule: "self < 9" }] });
});

test("a structural schema stays as it is", () => {
  const structural = {
    type: "object",
    properties: {
      type: { type: "string", default: "IP" },
      value: { type: "string", maxLength: 9, not: { pattern: "^x" } },
      port: { "x-kubernetes-int-or-string": true, anyOf: [{ type: "integer" }, { type: "string" }], pattern: "^a" },
      size: { type: "integer", format: "int32", allOf: [{ minimum: 1 }] },
      rest: PRESERVE,
    },
    oneOf: [
      { properties: { type: { enum: ["IP"] }, value: { anyOf: [{ format: "ipv6" }, { format: "cidr" }] } } },
      { properties: { type: { not: { enum: ["IP"] } } }, required: ["size"] },
    ],
    "x-kubernetes-validations": [{ rule: "has(self.value)", message: "needed", fieldPath: ".value" }],
  };
  assert.equal(converted(structural, "kubernetes"), { schema: structural, warnings: [] });
});

test("a schema too large or deep to inline is refused at once", () => {
  const chain = (length, keys) => {
    const link = (i) => Object.fromEntries(keys.map((key) => [key, { $ref: `#/$defs/${i + 1}` }]));
    const levels = Array.from({ length }, (_, i) => ({ type: "object", properties: link(i) }));
    return { $ref: "#/$defs/0", $defs: { ...levels, [length]: STRING } };
  };
  assert.throws(() => converted(chain(60, ["a", "b"]), "kubernetes"), /more than 50000 subschemas/);
  assert.throws(() => converted(chain(5000, ["a"]), "kubernetes"), /more than 200 levels/);
});

test("CEL is judged by the syntax of Kubernetes", () => {
  const valid = [
    "self.?a.orValue(1) > .5",
    "[?self.?a, ?self[?'b']].size() == {?'a': self.?b}.size()",
    "self.all(key, value, quantity(value).isInteger())",
    "self.`a-b` == '[?`' ? self.namespace.matches(r'\\d') : true",
  ];
  for (const expression of valid) assert.type(parse(expression), "object", expression);
  for (const expression of ["self.a = 1", "(self", "'a", "a ? b", ""])
    assert.type(parse(expression), "string", expression);
});

test.run();
