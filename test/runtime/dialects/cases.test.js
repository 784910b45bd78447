// Every case of test/cases, through the real compiler, in every dialect.
import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { walkSubschemas } from "../../../dist/esm/runtime/values/index.js";
import { buildCases, CASE_FILES, readCases } from "../../helpers/cases.js";
import { run } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { assertStrictForOpenAi, validatorIn } from "./support.js";

const STANDARD = ["draft-2019-09", "draft-07", "draft-04", "openapi-3.1", "openapi-3.0"];
const MODELS = ["openai", "anthropic"];
const test = suite("dialects/cases");

const cases = CASE_FILES.flatMap((file) =>
  readCases(file)
    .filter(({ errors, options }) => errors.length === 0 && !options?.dialect && !options?.definitionsPath)
    // The types are checked once, where the cases run in the default dialect.
    .map((one) => ({
      ...one,
      name: `${file}.${one.name}`,
      compilerOptions: { ...one.compilerOptions, noCheck: true },
    })),
);

const outcomeOf = buildCases(cases);

/** Checks each case that the dialect takes, and returns the errors of the others. */
async function eachCase(dialect, check, among = cases) {
  const plugin = { dialect };
  const refusals = [];
  for (const one of among) {
    const { errors, warnings, load } = outcomeOf(one, plugin);
    refusals.push(...errors);
    if (errors.length > 0) continue;
    try {
      await check(load().schema, one, warnings.length > one.warnings.length);
    } catch (error) {
      error.message = `${one.name}: ${error.message}`;
      throw error;
    }
  }
  return refusals;
}

const openApiValidator = new Validator();

async function assertOpenApi(dialect, schema, schemas) {
  const responses = { 200: { description: "OK", content: { "application/json": { schema } } } };
  const { valid, errors } = await openApiValidator.validate({
    openapi: dialect === "openapi-3.0" ? "3.0.3" : "3.1.0",
    info: { title: "Test", version: "1" },
    paths: { "/": { get: { responses } } },
    components: { schemas },
  });
  assert.ok(valid, JSON.stringify(errors));
}

for (const dialect of STANDARD) {
  test(`${dialect} passes its meta-schema and keeps the verdicts`, async () => {
    const refusals = await eachCase(dialect, async (schema, { accepts, rejects }, hasWarned) => {
      assertVerdicts(validatorIn(dialect, schema), hasWarned ? { accepts } : { accepts, rejects });
      // The OpenAPI validator takes a property named "$ref" for a reference.
      if (dialect !== "openapi-3.0" || schema.properties?.$ref) return;
      const { components, ...body } = schema;
      await assertOpenApi(dialect, body, components?.schemas ?? {});
    });
    assert.equal(refusals, []);
  });
}

for (const dialect of MODELS) {
  test(`${dialect} gives a strict schema, or a documented refusal`, async () => {
    let taken = 0;
    const refusals = await eachCase(dialect, (schema) => {
      taken++;
      assertVerdicts(validatorIn(dialect, schema), { rejects: [null, [], { "no such key": 1 }] });
      if (dialect === "openai") assertStrictForOpenAi(schema);
    });
    const documented = /no records|no recursive schemas|No value is valid|no object or array as an enum|cannot follow/;
    assert.equal(
      refusals.filter((line) => !documented.test(line)),
      [],
    );
    assert.ok(taken > cases.length * 0.7, `only ${taken} of ${cases.length} cases were taken`);
  });
}

test("gemini has only the keywords that the SDK documents, and still accepts the values", async () => {
  const declarations = readFileSync(
    new URL("../../../node_modules/@google/genai/dist/genai.d.ts", import.meta.url),
    "utf8",
  );
  const documented = /\/\*\*(?:(?!\*\/)[^])*`prefixItems`[^]*?\*\//.exec(declarations)[0];
  const check = (schema, { accepts }) => {
    walkSubschemas(schema, {
      enter(inner) {
        for (const keyword of Object.keys(inner)) assert.ok(documented.includes(`\`${keyword}\``), keyword);
        assert.ok(!inner.$ref || Object.keys(inner).length === 1);
        assert.ok((inner.enum ?? []).every((value) => /string|number/.test(typeof value)));
      },
    });
    const validate = validatorOf(schema, undefined, { strict: false });
    for (const value of accepts) assert.ok(validate(value) || validate({ value }), JSON.stringify(value));
  };
  const plain = cases.filter(({ options }) => !options);
  const refusals = await eachCase("gemini", check, plain);
  const expected = /only through an optional|No value is valid|no object or array as an enum|cannot follow/;
  assert.equal(
    refusals.filter((line) => !expected.test(line)),
    [],
  );
  assert.ok(refusals.length < plain.length / 5);
});

for (const dialect of ["openapi-3.0", "openapi-3.1"]) {
  test(`a document built with schemasFor is valid ${dialect}`, async () => {
    const { set } = run(`
      import { schemasFor } from "schemafor";
      interface Cat { kind: "cat"; lives: number }
      interface Dog { kind: "dog"; walk: [number, number] }
      /** @discriminator kind */
      type Pet = Cat | Dog;
      interface User {
        /** @exclusiveMinimum 0 @example 3 */
        id: number;
        name: string | null;
        /** Who they report to. */
        boss?: User | null;
        pets: Pet[];
      }
      export const set = schemasFor<{ User: User }>({ dialect: "${dialect}" });`);
    await assertOpenApi(dialect, set.schemas.User, set.definitions);
    assert.is(set.definitions.Pet.discriminator.mapping.cat, "#/components/schemas/Cat");

    const user = { id: 1, name: null, boss: null, pets: [{ kind: "dog", walk: [1, 2] }] };
    assertVerdicts(validatorIn(dialect, { allOf: [set.schemas.User], components: { schemas: set.definitions } }), {
      accepts: [user, { ...user, boss: user }],
      rejects: [
        { ...user, id: 0 },
        { ...user, boss: {} },
        { ...user, pets: [{ kind: "cat" }] },
      ],
    });
  });
}

test.run();
