import { test } from "uvu";
import * as assert from "uvu/assert";
import { schemaForValue, schemasFor } from "schemafor";
import { compile, run, schemaOf, withCall } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";

const PERCENT = "/** @maximum 100 */\ntype Percent = number;\n";

test("Derived parameters of functions, methods and constructors are filled", () => {
  const exported = run(`import type { Derived } from "schemafor";\n${PERCENT}
    function route<Body, Reply>(path: string, label?: string, body?: Derived<Body[], { dialect: "draft-07" }>, reply?: Derived<Reply>) {
      return { label, body, reply };
    }
    class Store<Row> {
      constructor(public schema?: Derived<Row>) {}
      view<V>(this: Store<Row>, schema?: Derived<V>) { return schema; }
    }
    class Inherits<A, B> extends Store<B> { a?: A }
    const forward = <V>(schema?: Derived<V>) => new Store<V>(schema);
    export const routed = route<Percent, string>("/",);
    export const built = new Store<Percent>().schema, bare = (new Store<null>).schema, inherited = new Inherits<1, 2>().schema;
    export const viewed = (new Store<1>() as Store<1> | undefined)?.view<Percent>();
    export const forwarded = forward<Percent>().schema, given = new Store<Percent>({ title: "own" }).schema, inferred = new Store().schema;`);

  const { label, body, reply } = exported.routed;
  assert.equal(
    [label, body.$schema, body.definitions.Percent.maximum, reply.type],
    [undefined, "http://json-schema.org/draft-07/schema#", 100, "string"],
  );
  assert.equal([exported.built.maximum, exported.viewed.maximum, exported.forwarded.maximum], [100, 100, 100]);
  assert.equal(
    [exported.bare.type, exported.inherited.const, exported.given, exported.inferred],
    ["null", 2, { title: "own" }, undefined],
  );
});

test("a Derived parameter may be declared in an installed package, behind its own alias", () => {
  const { output, errors, typeErrors } = compile({
    "node_modules/web/index.d.ts": `import type { Derived } from "schemafor";
      type Body<T> = Derived<T, { additionalProperties: false }>;
      export declare const app: { post<T>(path: string, body?: Body<T>): void };`,
    "main.ts": `import { app } from "web";\n${PERCENT}app.post<{ load: Percent }>("/");`,
  });
  assert.equal([...typeErrors, ...errors], []);
  const schema = JSON.parse(/post\("\/", (.*)\);/.exec(output["main.js"])[1]);
  assertVerdicts(validatorOf(schema), { accepts: [{ load: 1 }], rejects: [{ load: 101 }, { load: 1, other: 1 }] });
});

test("a Derived parameter that cannot be filled is an error", () => {
  const { errors } = compile(`import type { Derived, Options } from "schemafor";
    declare function take<T>(first?: number, schema?: Derived<T>): void;
    declare function vague<T>(schema?: Derived<T, Options>): void;
    export const outer = <U>() => take<U>();
    take<1>(...([] as []));
    vague<1>();`);
  assert.equal(
    errors.map((line) => /SF\d+/.exec(line)[0]),
    ["SF1003", "SF1006", "SF1007"],
  );
});

test("schemasFor shares its definitions, and its keys win any name", () => {
  const { set } = run(`import { schemasFor } from "schemafor";
    namespace other { export interface Order { other: true } }
    interface User { name: string; boss?: User }
    interface ApiOrder { by: User; legacy?: other.Order }
    export const set = schemasFor<{ User: User; Order: ApiOrder; Ids: number[] }>();`);
  assert.equal(Object.keys(set.schemas), ["User", "Order", "Ids"]);
  assert.equal(Object.keys(set.definitions), ["Ids", "Order", "Order2", "User"]);
  assert.equal(set.schemas.User.properties.boss, { $ref: "#/$defs/User" });
  assert.is.not(set.schemas.User, set.definitions.User);
  assertVerdicts(validatorOf({ ...set.schemas.Order, $defs: set.definitions }), {
    accepts: [{ by: { name: "a", boss: { name: "b" } }, legacy: { other: true } }],
    rejects: [{ by: { name: "a", boss: {} } }, { by: { name: "a" }, legacy: { by: { name: "a" } } }],
  });
  assert.throws(() => schemasFor(), /schemasFor<T>\(\) was not compiled/);
});

test("schemasFor refuses what is no set of names", () => {
  const { errors } = compile(
    `import { schemasFor } from "schemafor"; schemasFor<string[]>(); schemasFor<{ "a/b": 1 }>();`,
  );
  assert.equal(
    errors.map((line) => /SF\d+/.exec(line)[0]),
    ["SF1006", "SF1006"],
  );
});

test("definitionsPath moves the definitions and their references", () => {
  const schema = schemaOf("interface A { a: 1 } type T = A[];", { definitionsPath: "/x-models/all" });
  assert.equal([schema.items, Object.keys(schema["x-models"].all)], [{ $ref: "#/x-models/all/A" }, ["A"]]);
});

test("the plugins entry gives defaults, which a call overrides", () => {
  const plugin = { transform: "schemafor/transformer", additionalProperties: false, descriptions: false };
  const schema = schemaOf("/** Text. */ interface T { a: 1 }", { descriptions: true }, { plugin });
  assert.equal([schema.additionalProperties, schema.description], [false, "Text."]);
});

test("a wrong option in the plugins entry is an error with a suggestion", () => {
  const { errors } = compile(withCall("type T = 1;"), { plugin: { dialet: "draft-07", contract: "serialise" } });
  assert.equal(errors, [
    'SF1007: "dialet" in the plugins entry is not an option. Did you mean "dialect"?',
    'SF1007: "contract" in the plugins entry cannot be "serialise". Did you mean "serialize"?',
  ]);
});

test("schemaForValue infers from an example", () => {
  const example = JSON.parse(
    '{"id":1,"rows":[{"a":0.5,"b":"x"},{"a":1},null],"none":null,"empty":[],"__proto__":true}',
  );
  const schema = schemaForValue({ ...example, at: new Date(0) }, { additionalProperties: false });
  const valid = { id: 2, rows: [{ a: 2.5 }], none: "anything", empty: [1], at: "" };
  assert.is(Object.getOwnPropertyDescriptor(schema.properties, "__proto__").value.type, "boolean");
  assertVerdicts(validatorOf(schema), {
    accepts: [valid],
    rejects: [
      { ...valid, id: 0.5 },
      { ...valid, rows: [{ b: "x" }] },
      { ...valid, extra: 1 },
      { ...valid, at: 0 },
    ],
  });
  assert.equal(schemaForValue("a", { dialect: "draft-07", examples: false }), {
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "string",
  });
});

test("a value always passes the schema inferred from it", () => {
  const { next } = randomTypes(createRandom(7));
  for (let i = 0; i < 60; i++) {
    const value = [next().sample(), next().sample()];
    assertVerdicts(validatorOf(schemaForValue(value, { additionalProperties: false })), {
      accepts: [value],
      rejects: [{}],
    });
  }
});

test("schemaForValue refuses what JSON would lose", () => {
  const cyclic = {};
  cyclic.self = cyclic;
  for (const value of [undefined, () => {}, 1n, cyclic, { set: new Set([1]) }]) {
    assert.throws(() => schemaForValue(value), /schemaForValue needs/);
  }
});

test.run();
