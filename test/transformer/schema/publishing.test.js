// The options with which a project keeps the shape of a schema that it has published.
import Ajv from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, run, schemaOf, withCall } from "../../helpers/compile.js";

const AS_PEER = { dialect: "draft-07", topRef: true, names: "typescript", expose: "exported" };

function verdicts(schema, ...values) {
  const Class = schema.$schema.includes("2020") ? Ajv2020 : Ajv;
  return values.map(new Class({ strict: false, validateFormats: false }).compile(schema));
}
const namesOf = (source, options) => Object.keys(schemaOf(source, { ...AS_PEER, ...options }).definitions);

test("the root and the names are those that ts-json-schema-generator gives", () => {
  const schema = schemaOf(
    `export interface Page<X> { items: X[] } export interface User { id: Id } export type Id = string;
    export interface T { users: Page<User>; ids: Page<Id | number> }`,
    AS_PEER,
  );
  assert.is(schema.$ref, "#/definitions/T");
  assert.equal(Object.keys(schema.definitions), ["Id", "Page<(Id|number)>", "Page<User>", "T", "User"]);
  assert.is(schema.definitions.T.properties.users.$ref, "#/definitions/Page%3CUser%3E");
  const value = (id) => ({ users: { items: [{ id }] }, ids: { items: [1] } });
  assert.equal(verdicts(schema, value("a"), value(1)), [true, false]);
});

test("arguments are spelt as they were written, and any text is escaped in a reference", () => {
  const source = `export interface Box<X = string, Y = X[]> { x: X; y?: Y }
    export namespace Api { export interface User { n: 1 } export enum Role { A } }
    export interface T { a: Box; b: Box<number>; c: Box<[1, "a/~#% b"], boolean | null>; d: Box<Api.User[]>; e: Api.Role; f?: Box<string>; g?: Box<number | Gone> }
    /** @hidden */ interface Gone { gone: 1 }`;
  const schema = schemaOf(source, AS_PEER);
  assert.equal(Object.keys(schema.definitions), [
    "Api.Role",
    "Api.User",
    "Box",
    "Box<Api.User[]>",
    'Box<[1,"a/~#% b"],(boolean|null)>',
    "Box<number>",
    "Box<string>",
    "T",
  ]);
  const value = (x) => ({ a: { x: "" }, b: { x: 1 }, c: { x }, d: { x: [] }, e: 0 });
  assert.equal(verdicts(schema, value([1, "a/~#% b"]), value([1, ""])), [true, false]);
  assert.match(
    compile(withCall(source, { names: "typescript", dialect: "openapi-3.1" })).errors.join(),
    "OpenAPI allows only",
  );
});

test("different types of one name stay apart", () => {
  const { schema } = run({
    "a.ts": "export interface User { a: 1; next?: User }",
    "b.ts": "export interface User { b: 1; next?: User }",
    "main.ts": withCall('export type T = [import("./a").User, import("./b").User];', AS_PEER),
  });
  assert.equal(Object.keys(schema.definitions), ["T", "User", "User2"]);
  assert.equal(verdicts(schema, [{ a: 1 }, { b: 1, next: { b: 1 } }], [{ a: 1 }, { b: 1, next: { a: 1 } }]), [
    true,
    false,
  ]);
});

test("every exported type that is reached is exposed, and another only if it recurs", () => {
  const source = `interface Own { n: 1 } interface Tree { kids: Tree[] } interface Listed { n: 2 } export { Listed };
    export type Maybe<X> = X | null; export type Size = string | number; export type Other = Maybe<Own>; export type Unused = 1;
    export interface T { own: Own; tree: Tree; listed: Listed; /** @minimum 1 */ size: Size; other: Other; part: Partial<Listed> }`;
  assert.equal(namesOf(source), ["Listed", "Maybe<Own>", "Other", "Size", "T", "Tree"]);
  assert.equal(namesOf(source, { expose: "all" }), ["Listed", "Maybe<Own>", "Other", "Own", "Size", "T", "Tree"]);
  assert.equal(namesOf(source, { topRef: false }), ["Listed", "Maybe<Own>", "Other", "Size", "Tree"]);
});

test("a root that has no name, or has an $id, stands behind a reference too", () => {
  assert.equal(
    verdicts(
      run('import { schemaFor } from "schemafor"; export const schema = schemaFor<1[]>({ topRef: true });').schema,
      [1],
      [2],
    ),
    [true, false],
  );
  const schema = schemaOf("/** @$id https://example.com/t */ interface T { next?: T; n: 1 }", { topRef: true });
  assert.equal([schema.$id, schema.$ref, "$id" in schema.$defs.T], ["https://example.com/t", "#/$defs/T", false]);
  assert.equal(verdicts(schema, { n: 1, next: { n: 1 } }, { n: 1, next: {} }), [true, false]);
});

test("a closed root may be given a key, behind a reference and in a union too", () => {
  const extendRoot = { properties: { $schema: { type: "string" } }, allowTrailingCommas: true };
  for (const type of ["A", "A | { b: 1 }"]) {
    for (const options of [{}, AS_PEER]) {
      const schema = schemaOf(`export interface A { a: 1; inner?: {} } export type T = ${type};`, {
        ...options,
        extendRoot,
        additionalProperties: false,
      });
      const values = [{ $schema: "s" }, { $schema: 1 }, { other: 1 }, { inner: { $schema: "s" } }].map((more) => ({
        a: 1,
        ...more,
      }));
      assert.equal([schema.allowTrailingCommas, verdicts(schema, ...values)], [true, [true, false, false, false]]);
    }
  }
  assert.equal(
    schemaOf("interface T { a: 1; b?: 1 }", { extendRoot: { required: ["b"] }, topRef: true }).$defs.T.required,
    ["a", "b"],
  );
});

test("a configuration in JavaScript may hold functions and RegExps", () => {
  const source =
    "interface T { handler: () => void; run?(): void; match?: RegExp; name: string | (() => string); signal?: AbortSignal }";
  for (const dialect of ["draft-2020-12", "draft-07"]) {
    const { warnings, load } = compile(withCall(source, { notJson: "accept", additionalProperties: false, dialect }));
    const values = [
      {},
      { run() {}, match: /a/, name: () => "", signal: AbortSignal.abort() },
      { handler: undefined },
      { handler: 1 },
      { name: 1 },
      { match: { a: 1 } },
    ];
    const all = values.map((more) => ({ handler() {}, name: "", ...more }));
    assert.equal([warnings, verdicts(load().schema, ...all)], [[], [true, true, false, false, false, false]]);
  }
  const { errors } = compile('import { codecFor } from "schemafor/codec"; codecFor<1>({ notJson: "accept" });');
  assert.match(errors.join(), "applies only to schemaFor");
});

test("a tag that is off is prose", () => {
  const source =
    "interface T {\n/** Where.\n * @default 3 */\na: number;\n/** @default the folder */\nb: string;\n/** @hidden */\nc: 1 }";
  const { warnings, load } = compile(withCall(source, { tags: { default: "off", hidden: "off" } }));
  const { required, properties } = load().schema;
  assert.equal([warnings, required], [[], ["a", "b", "c"]]);
  assert.equal(
    [properties.a, properties.b],
    [{ description: "Where.\n\nDefault: 3", type: "number" }, { type: "string" }],
  );
});

test("warnings are left out by their code, or become errors", () => {
  const outcome = (options, plugin) => {
    const { warnings, errors } = compile(
      withCall("interface T { signal?: AbortSignal;\n/** @minimun 1 */\nn: number }", options),
      { plugin },
    );
    return [warnings, errors].map((lines) => lines.map((line) => /SF\d+/.exec(line)[0]));
  };
  assert.equal(outcome({ silence: ["SF1001"] }), [["SF2003"], []]);
  assert.equal(outcome({ silence: ["SF1001"] }, { failOnWarning: true }), [[], ["SF2003"]]);
  assert.equal(outcome({ silence: ["SF1001"], failOnWarning: true }, { silence: ["SF2003"] }), [[], []]);
  assert.equal(outcome({ silence: ["SF9"] }), [[], ["SF1007"]]);
  assert.is(compile(withCall("type T = symbol", { silence: ["SF1001"] })).errors.length, 1);
});

test("a number is an integer unless it says otherwise", () => {
  const source = `type Count = number; /** @minimum 0 */ type Size = number;
    interface T { a?: number; b?: Count[]; /** @asType number */ c?: number | null; /** @TJS-type number */ d?: Size;
      /** @multipleOf 0.5 */ e?: number; /** @items.type number */ f?: number[]; g?: Size; /** @format double */ h?: number }`;
  const values = Object.entries({ a: 0.5, b: [0.5], c: 0.5, d: 0.5, e: 0.5, f: [0.5], g: 0.5, h: 0.5 }).map((entry) =>
    Object.fromEntries([entry]),
  );
  assert.equal(verdicts(schemaOf(source, { numbers: "integer" }), ...values), [
    false,
    false,
    true,
    true,
    true,
    true,
    false,
    true,
  ]);
});

test("bounds that were written for fractions say otherwise", () => {
  const source = `/** @exclusiveMinimum 0 */ export type Positive = number;
    interface T { /** @minimum 0.1 @maximum 0.9 */ a?: number; /** @minimum 0.1 */ b?: number;
      /** @exclusiveMinimum 0 @exclusiveMaximum 1 */ c?: number; /** @maximum 0.9 */ d?: Positive;
      /** @exclusiveMaximum 1 */ e?: Positive; /** @items.maximum 0.9 */ f?: number[];
      /** @minimum 0 @maximum 1 */ g?: number; /** @integer @minimum 0.1 */ h?: number; i?: Positive }`;
  for (const expose of [undefined, "all"]) {
    const schema = schemaOf(source, { numbers: "integer", expose });
    const takesHalf = (key) => verdicts(schema, { [key]: key === "f" ? [0.5] : 0.5 })[0];
    assert.is("abcdefghi".split("").filter(takesHalf).join(""), "abcdef");
  }
});

test("keys are sorted at every level, and lists stay as they are", () => {
  const schema = schemaOf('interface T { b: "z" | "y"; /** Text. */ a: string }', { sortKeys: true });
  assert.is(
    JSON.stringify(schema).replace(/"\$schema":"[^"]*",/, ""),
    '{"properties":{"a":{"description":"Text.","type":"string"},"b":{"enum":["z","y"],"type":"string"}},"required":["b","a"],"title":"T","type":"object"}',
  );
});

test("a codec and a set work under these options", () => {
  const { codec, set } = run(`import { schemasFor } from "schemafor"; import { codecFor } from "schemafor/codec";
    export interface Page<X> { items: X[] }
    export const codec = codecFor<Page<Date>>({ topRef: true, names: "typescript", expose: "exported", sortKeys: true });
    export const set = schemasFor<{ Page_number: Page<number> }>({ names: "typescript" });`);
  assert.equal(
    [codec.schema.$ref, codec.decode({ items: ["1970-01-01T00:00:00Z"] })],
    ["#/$defs/Page%3CDate%3E", { items: [new Date(0)] }],
  );
  assert.is(set.schemas.Page_number.properties.items.items.type, "number");
});

test("a reference to another file passes, in each draft and beside a default", () => {
  const source = `interface T { /** @$ref other.json#/definitions/A @default "a" */ a: string; /** @schema { "$ref": "https://example.com/b.json" } */ b?: unknown;
    /** @allOf [{ "$ref": "./c.json" }] */ c?: number }`;
  for (const options of [{}, AS_PEER]) {
    const { errors, warnings, load } = compile(withCall(source, options));
    assert.equal([errors, warnings], [[], []]);
    const { schema } = load();
    for (const ref of ["other.json#/definitions/A", "https://example.com/b.json", "./c.json"])
      assert.match(JSON.stringify(schema), `"$ref":"${ref}"`);
  }
});

test.run();
