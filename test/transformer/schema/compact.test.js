import { test } from "uvu";
import * as assert from "uvu/assert";
import Ajv07 from "ajv";
import { linkedProject } from "../../helpers/cli.js";
import { run, schemaOf } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";
import { REAL_TYPES, REAL_VALUES } from "../../helpers/real-types.js";

const size = (schema) => JSON.stringify(schema).length;
const LONG = "A comment that is long enough to be worth writing only once in a schema.";
const INHERITING = `interface Base { /** ${LONG}\n @minimum 1 */ n: number }
  interface A extends Base { a: 1 } interface B extends Base { b: 1 } export type T = { a: A; b: B };`;

test("random types accept the same values, in no more bytes", () => {
  const random = createRandom(5);
  const { declarations, next } = randomTypes(random);
  const entries = random.times(40, () => {
    const [first, second] = [next(), next()];
    const values = random.times(15, () => ({ a: first.sample(), b: [first.sample()], c: second.sample() }));
    return { type: `{ a: ${first.text}; b: Array<${first.text}>; c: ${second.text} | ${first.text} }`, values };
  });
  const calls = entries.map(({ type }) => `[schemaFor<${type}>(), schemaFor<${type}>({ compact: true })]`);
  const { pairs } = run(
    `import { schemaFor } from "schemafor";\n${declarations.join("\n")}\nexport const pairs = [${calls}];`,
  );
  pairs.forEach((pair, i) => {
    const [plain, compact] = pair.map((schema) => validatorOf(schema));
    for (const value of entries[i].values) assert.is(compact(value), plain(value), entries[i].type);
    assert.ok(size(pair[1]) <= size(pair[0]), entries[i].type);
  });
  assert.ok(pairs.filter(([plain, compact]) => size(compact) < size(plain)).length > 10);
});

test("real types keep their verdicts", () => {
  for (const name of ["TopLevelSpec", "WebhookEvent"]) {
    const schema = schemaOf(REAL_TYPES[name], { compact: true });
    assert.ok(schema.$defs._0);
    assertVerdicts(validatorOf(schema, undefined, { code: { optimize: false }, inlineRefs: false }), REAL_VALUES[name]);
  }
});

test("another draft gets its own place for definitions, and other dialects are left alone", () => {
  const schema = schemaOf(INHERITING, { compact: true, dialect: "draft-07" });
  assert.equal(schema.definitions.A.properties.n, { $ref: "#/definitions/_0" });
  const value = (n) => ({ a: { n: 1, a: 1 }, b: { n, b: 1 } });
  assertVerdicts(validatorOf(schema, Ajv07), { accepts: [value(1)], rejects: [value(0)] });
  for (const options of [{ dialect: "openapi-3.1" }, { inline: true }])
    assert.equal(schemaOf(INHERITING, { ...options, compact: true }), schemaOf(INHERITING, options));
});

test("a type's own name, a default and a place that is referred to all stay", () => {
  const part = { type: "object", description: LONG, properties: { n: { type: "number" } } };
  const written = { type: "object", properties: { p: part, q: part, r: { $ref: "#/properties/p/properties/n" } } };
  const schema = schemaOf(
    `${INHERITING.replace("export type T", "type Both")}
    interface _0 { own: true }
    interface Filled { /** ${LONG}\n @default 3 */ d: number }
    type T = Both & { zero: _0; x: Filled & { x: 1 }; y: Filled & { y: 1 }; /** @schema ${JSON.stringify(written)} */ w: unknown };`,
    { compact: true },
  );
  assert.equal([schema.$defs._0.required, schema.$defs._1.minimum], [["own"], 1]);
  assert.is(schema.properties.y.properties.d.default, 3);
  const value = (r) => ({
    a: { n: 1, a: 1 },
    b: { n: 1, b: 1 },
    zero: { own: true },
    x: { x: 1 },
    y: { y: 1 },
    w: { r },
  });
  assertVerdicts(validatorOf(schema), { accepts: [value(1)], rejects: [value("1")] });
});

test("generate has a flag for it", () => {
  const project = linkedProject("typescript7", { "types.ts": INHERITING });
  const printed = JSON.parse(project.run("schemafor", "generate", "types.ts", "--compact"));
  assert.equal(printed.$defs.B.properties.n, { $ref: "#/$defs/_0" });
});

test.run();
