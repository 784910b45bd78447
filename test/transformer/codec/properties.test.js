import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { convert } from "schemafor";
import { compile, run } from "../../helpers/compile.js";
import { UntrackedAjv, validatorOf } from "../../helpers/judge.js";
import { randomSchemas } from "../../helpers/random-schemas.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";
import { REAL_TYPES } from "../../helpers/real-types.js";
import { codecOf, deepFreeze } from "./support.js";

const SEEDS = (process.env.SEEDS ?? "1").split(",").map(Number);
const IMPORTS = 'import { schemaFor } from "schemafor"; import { codecFor } from "schemafor/codec";';

for (const seed of SEEDS) {
  test(`dates are written as toISOString writes them, and read back (seed ${seed})`, () => {
    const codec = codecOf("type T = { at: Date; /** @format date */ day: Date };");
    const limits = { min: new Date("0000-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") };
    const dates = fc.sample(fc.date({ ...limits, noInvalidDate: true }), { seed, numRuns: 2000 });
    for (const at of [...dates, limits.min, limits.max]) {
      const json = codec.encode({ at, day: at });
      assert.equal(json, { at: at.toISOString(), day: at.toISOString().slice(0, 10) });
      assert.equal(codec.decode(json), { at, day: new Date(json.day) });
    }
    class Zoned extends Date {
      toISOString = () => "2020-01-01T01:00:00.000+01:00";
    }
    assert.is(codec.encode({ at: new Zoned(0), day: limits.min }).at, "2020-01-01T01:00:00.000+01:00");
  });

  test(`random types: Ajv's verdicts, round trips, and the serialize schema (seed ${seed})`, () => {
    const random = createRandom(seed);
    const { declarations, next } = randomTypes(random, { converting: true });
    const types = random.times(160, () => next());
    const files = Object.fromEntries(
      types.map(({ text }, i) => {
        const options = `additionalProperties: ${i % 4 > 0}`;
        const call = `export const codec = codecFor<${text}>({ ${options} }), written = schemaFor<${text}>({ contract: "serialize", ${options} });`;
        return [`t${i}.ts`, `${IMPORTS}\n${call}`];
      }),
    );
    const { errors, load } = compile({ ...files, "types.ts": declarations.join("\n") });
    assert.equal(
      errors.filter((line) => !line.includes("look the same")),
      [],
    );

    const counts = { accepted: 0, rejected: 0, converted: 0 };
    types.forEach(({ text, sample }, i) => {
      if (errors.some((line) => line.startsWith(`t${i}.ts`))) return;
      const { codec, written } = load(`t${i}.js`);
      const [canRead, canWrite] = [validatorOf(codec.schema), validatorOf(written)];
      for (const json of random.times(25, sample)) {
        const about = `${JSON.stringify(json)} as ${text}`;
        const { value, issues } = codec.tryDecode(deepFreeze(json));
        assert.is(issues === undefined, canRead(json), about);
        counts[issues ? "rejected" : value === json ? "accepted" : "converted"]++;
        if (issues) assert.ok(issues.length > 0, about);
        if (issues) continue;
        assert.ok(codec.is(value), about);
        assert.not.throws(() => codec.encode(value), about);
        assert.ok(canWrite(codec.encode(value)), about);
        deepStrictEqual(codec.parse(codec.stringify(value)), value, about);
      }
    });
    assert.ok(
      Object.values(counts).every((count) => count > 300),
      JSON.stringify(counts),
    );
  });

  test(`random schemas: the generated code and the interpreter agree with Ajv (seed ${seed})`, () => {
    const random = createRandom(seed);
    const { times } = random;
    const { schema, value } = randomSchemas(random);
    const schemas = times(300, () => schema(2));
    const source = schemas.map((one, i) => `/** @schema ${JSON.stringify(one)} */\ntype S${i} = unknown;`).join("\n");
    const { codecs } = run(
      `${IMPORTS}\n${source}\nexport const codecs = [${schemas.map((_, i) => `codecFor<S${i}>()`)}];`,
    );
    schemas.forEach((one, i) => {
      const validate = validatorOf(one, UntrackedAjv, { strict: false, allErrors: true });
      for (const json of times(40, () => value())) {
        const { issues } = codecs[i].tryDecode(json);
        assert.is(
          issues === undefined || issues.length === 0 ? issues : "issues",
          validate(json) ? undefined : "issues",
          `${JSON.stringify(json)} against ${JSON.stringify(one)}`,
        );
      }
    });
  });
}

test("every format gives Ajv's verdict on texts that are valid or nearly so", () => {
  const { pick, below, times } = createRandom(3);
  const samples = {
    date: ["2024-02-29", "0100-02-28", "2000-12-31"],
    time: ["23:59:60Z", "01:29:60.5+01:30", "12:00:00-0530"],
    "date-time": ["2024-02-29T23:59:60z", "2023-11-30 15:59:60-08"],
    "iso-time": ["23:59:59"],
    "iso-date-time": ["2024-01-31T10:00:00"],
    uri: ["https://u:p@[::1]:80/a%20b?q=1#f", "urn:a:b", "a:/", "a://1.2.3.4"],
    regex: ["^(a|b)\\Z$", "[a-z]{1,2}"],
    byte: ["AAECAw==", "AAE="],
    email: ["a.b@c.de"],
    url: [
      "https://example.com/é",
      "ftp://u:p@a-b.co:21",
      "http://172.16.0.1",
      "http://192.168.1.1/",
      "http://169.254.1.9",
      "http://127.0.0.1",
      "http://10.0.0.1/@a.de",
    ],
    ipv6: ["::ffff:1.2.3.4", "1:2:3:4:5:6:7:8", "1:2:3::5:6:7:8", "1:2:3:4:5::1.2.3.4", "1:2:3:4:5:6:7::"],
    ipv4: ["10.255.0.199"],
    duration: ["P1Y2M3DT4H5M6S", "P2W", "PT1S"],
    hostname: ["a-b.example.com.", `${"a".repeat(63)}.b`],
    uuid: ["urn:uuid:123e4567-E89B-12d3-a456-426614174000"],
    "uri-reference": ['//u@a"b:1/c?d#e', "../a:b", "a://[v1.x]/", "/[::1.02.3.4]"],
    "uri-template": ["/a/{+b,c:12}%20{d*}"],
    "json-pointer": ["/a~0/~1"],
    "json-pointer-uri-fragment": ["#/a%20/~1"],
    "relative-json-pointer": ["10/a~0", "0#"],
    int32: [2 ** 31, -(2 ** 31), 0.5, "x"],
    int64: [2 ** 40, 0.5],
  };
  const source = Object.keys(samples).map((format, i) => `/** @format ${format} */\ntype F${i} = unknown;`);
  const { codecs } = run(
    `${IMPORTS}\n${source.join("\n")}\nexport const codecs = [${source.map((_, i) => `codecFor<F${i}>()`)}];`,
  );
  const mutate = (text, at = below(text.length + 1)) =>
    text.slice(0, at) + pick(["", ...'0123569:/?#@"%[]Z+-. \n~_T{']) + text.slice(at + below(3));
  Object.values(samples).forEach((texts, i) => {
    const validate = validatorOf(codecs[i].schema);
    const near =
      typeof texts[0] === "string" ? times(4000, (n) => mutate(n % 2 ? mutate(pick(texts)) : pick(texts))) : [];
    for (const value of [...texts, ...near])
      // ajv-formats takes any text for bytes if one of its lines is.
      if (codecs[i].schema.format !== "byte" || !value.includes("\n"))
        assert.is(codecs[i].is(value), validate(value), `${JSON.stringify(value)} as ${codecs[i].schema.format}`);
  });
});

test("unevaluated keywords see through their neighbours", () => {
  const codec = codecOf(
    "/** @schema {anyOf: [{properties: {a: {const: 1}}}, {properties: {b: true}, required: ['b']}], unevaluatedProperties: false} */\ntype T = unknown;",
  );
  assert.equal([{ a: 1 }, { a: 1, b: 2 }, { a: 2, b: 2 }, { c: 1 }].map(codec.is), [true, true, false, false]);
});

test("the webhook payloads get Ajv's verdicts, and the Standard JSON Schemas are the converted schemas", () => {
  const codec = codecOf(REAL_TYPES.WebhookEvent);
  const payloads = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(({ examples }) => examples);
  const results = payloads.map(codec.tryDecode);
  assert.is(results.filter(({ issues }) => issues === undefined).length, 278);
  assert.is(results.filter(({ issues }) => issues?.length > 0).length, 51);
  for (const target of ["draft-2020-12", "draft-07"]) {
    deepStrictEqual(codec["~standard"].jsonSchema.input({ target }), convert(codec.schema, target, { onWarning() {} }));
  }
});

test.run();
