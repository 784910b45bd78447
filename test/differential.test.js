import { test } from "uvu";
import * as assert from "uvu/assert";
import { assignableValues } from "./support/assignable.js";
import { run } from "./support/compile.js";
import { validatorOf } from "./support/judge.js";
import { createRandom, randomTypes } from "./support/random-types.js";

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
}

test.run();
