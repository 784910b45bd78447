// Usage, after a build: node scripts/conformance-diff.js FOLDER, a copy of the JSON Schema Test Suite's tests.
// A value is valid just if its schema accepts all of `{ const: value }`. So each test of the suite has a known verdict.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compatibility, SchemaError } from "schemafor/diff";

const DRAFTS = {
  "draft2020-12": "https://json-schema.org/draft/2020-12/schema",
  draft7: "http://json-schema.org/draft-07/schema#",
};
// These test that formats are not checked, and vocabularies that are declared in another document.
const SKIPPED = ["format.json", "vocabulary.json"];

// Ajv applies the keywords beside a `$ref` in every draft, and so do we.
const DEPARTURE = "ref overrides any sibling keywords";

function outcomeOf(schema, { data, valid }) {
  try {
    const { verdict } = compatibility({ const: data }, schema).backward;
    return verdict === "unknown" ? verdict : verdict === (valid ? "yes" : "no") ? "right" : "wrong";
  } catch (error) {
    if (error instanceof SchemaError) return "refused";
    throw error;
  }
}

for (const [draft, $schema] of Object.entries(DRAFTS)) {
  const folder = join(process.argv[2], draft);
  const counts = { right: 0, unknown: 0, refused: 0, wrong: 0 };
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".json") && !SKIPPED.includes(name))) {
    for (const { description, schema, tests } of JSON.parse(readFileSync(join(folder, file), "utf8"))) {
      for (const one of description === DEPARTURE ? [] : tests) {
        const outcome = outcomeOf(typeof schema === "boolean" ? schema : { $schema, ...schema }, one);
        counts[outcome]++;
        if (outcome === "wrong") console.error(`${draft}/${file}: ${description}: ${one.description}`);
      }
    }
  }
  console.log(draft, counts);
  if (counts.wrong > 0) process.exitCode = 1;
}
