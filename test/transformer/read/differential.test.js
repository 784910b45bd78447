import { test } from "uvu";
import * as assert from "uvu/assert";
import { assignableValues } from "../../helpers/assignable.js";
import { compile, run } from "../../helpers/compile.js";
import { validatorOf } from "../../helpers/judge.js";
import { LEAVES, randomComputed, UTILITIES } from "../../helpers/random-computed.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";

const SEEDS = (process.env.SEEDS ?? "1,2").split(",").map(Number);

for (const seed of SEEDS) {
  test(`Ajv and the compiler agree on random types and values (seed ${seed})`, () => {
    const random = createRandom(seed);
    const { declarations, next } = randomTypes(random);
    const entries = random.times(150, () => {
      const { text, sample } = next();
      return { type: text, values: random.times(20, sample) };
    });
    const source = declarations.join("\n");
    const calls = entries.map(({ type }) => `schemaFor<${type}>()`).join(",\n");
    const { schemas } = run(`import { schemaFor } from "schemafor";\n${source}\nexport const schemas = [${calls}];`);
    const verdicts = assignableValues(source, entries);

    entries.forEach(({ type, values }, i) => {
      const validate = validatorOf(schemas[i]);
      values.forEach((value, j) => assert.is(validate(value), verdicts[i][j], `${JSON.stringify(value)} as ${type}`));
    });
    const accepted = verdicts.flat().filter(Boolean).length / verdicts.flat().length;
    assert.ok(accepted > 0.3 && accepted < 0.85, `both verdicts must be common, but ${accepted} were accepted`);
  });

  test(`they agree on computed types too, or a warning says that tags were lost (seed ${seed})`, () => {
    const random = createRandom(seed);
    const next = randomComputed(random);
    const entries = random.times(150, () => {
      const { text, sample } = next();
      return { type: text, values: random.times(20, sample) };
    });
    const calls = entries.map(({ type }) => `schemaFor<${type}>()`).join(",\n");
    const { errors, typeErrors, warnings, load } = compile(
      `export const schemas = [${calls}];\nimport { schemaFor } from "schemafor";\n${LEAVES.tagged}\n${UTILITIES}`,
    );
    assert.equal([...typeErrors, ...errors], []);
    const warned = new Set(warnings.map((line) => Number(/\((\d+),/.exec(line)[1]) - 1));
    const verdicts = assignableValues(`${LEAVES.spelt}\n${UTILITIES}`, entries);

    entries.forEach(({ type, values }, i) => {
      const validate = validatorOf(load().schemas[i]);
      values.forEach((value, j) => {
        if (verdicts[i][j] || !warned.has(i))
          assert.is(validate(value), verdicts[i][j], `${JSON.stringify(value)} as ${type}`);
      });
    });
    // Tags are hardly ever lost but behind a condition on a template or a length.
    const needless = entries.filter(({ type }, i) => warned.has(i) && !/Get<|Params<|Times<|Choose</.test(type));
    assert.ok(needless.length <= 3, needless.map(({ type }) => type).join("\n"));
    assert.ok(warned.size < entries.length * 0.6, `${warned.size} types lost their tags`);
  });
}

test.run();
