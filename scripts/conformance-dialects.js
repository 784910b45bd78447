// Usage, after a build: node scripts/conformance-dialects.js JSON-SCHEMA-TEST-SUITE [--list]
// Converts each 2020-12 schema of the suite, and fails if a verdict changes without a word.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import Ajv07 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import { convert } from "schemafor";

const TARGETS = { "draft-2019-09": Ajv2019, "draft-07": Ajv07 };

const OUTCOMES = {
  kept: "Every verdict kept",
  keptDespiteAjv: "Every verdict kept, though Ajv misjudges the original",
  widened: "Widened, with a warning",
  refused: "Refused, with the path",
  remote: "Not judged: needs another document",
  misjudged: "Not judged: Ajv misjudges the original too",
  narrowed: "Narrowed, with a warning",
  silent: "Changed in silence",
};
const FAILURES = ["narrowed", "silent"];

/** Ajv's verdict on each test, or the error that stopped it. */
function judge(Ajv, schema, tests) {
  try {
    const options = { strict: false, validateFormats: false, ownProperties: true, logger: false };
    const validate = new Ajv(options).compile(schema);
    return tests.map(({ data }) => validate(data));
  } catch (error) {
    return error;
  }
}

function needsAnotherDocument(schema) {
  const text = JSON.stringify(schema);
  if (/"\$ref":"https:\/\/json-schema\.org\/|"\$schema":"http:\/\/localhost/.test(text)) return true;
  // Ajv also fails to find some targets that are inside the document.
  const { missingSchema } = judge(Ajv2020, schema, []);
  const file = missingSchema?.split("/").at(-1);
  return Boolean(file) && ![...text.matchAll(/"\$id":"([^"]*)"/g)].some(([, id]) => id.split("/").at(-1) === file);
}

function outcomeOf({ schema, tests }, dialect) {
  if (needsAnotherDocument(schema)) return "remote";
  let hasWarned = false;
  let converted;
  try {
    converted = convert(schema, dialect, { onWarning: () => (hasWarned = true) });
  } catch (error) {
    if (error.message.startsWith("convert() cannot write")) return "refused";
    throw error;
  }
  const before = judge(Ajv2020, schema, tests);
  const after = judge(TARGETS[dialect], converted, tests);
  const wrongIn = (verdicts) => tests.filter(({ valid }, i) => verdicts[i] !== valid);
  const wrong = wrongIn(after);
  if (hasWarned && !wrong.some(({ valid }) => valid)) return "widened";
  if (wrong.length === 0) return wrongIn(before).length === 0 ? "kept" : "keptDespiteAjv";
  // Ajv only takes the blame for the very tests that it also gets wrong on the original.
  if (wrong.every((test) => wrongIn(before).includes(test))) return "misjudged";
  return hasWarned ? "narrowed" : "silent";
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { list: { type: "boolean" } } });
const folder = ["draft2020-12", "tests/draft2020-12"].map((path) => join(positionals[0] ?? "", path)).find(existsSync);
if (!folder) {
  console.error("Give the folder of the JSON Schema Test Suite, which holds draft2020-12 or tests/draft2020-12.");
  process.exit(2);
}

const groups = readdirSync(folder)
  .filter((file) => file.endsWith(".json"))
  .flatMap((file) => JSON.parse(readFileSync(join(folder, file), "utf8")).map((group) => ({ ...group, file })));
const counts = Object.fromEntries(Object.values(OUTCOMES).map((label) => [label, {}]));
for (const dialect of Object.keys(TARGETS)) {
  for (const row of Object.values(counts)) row[dialect] = 0;
  for (const group of groups) {
    const outcome = outcomeOf(group, dialect);
    counts[OUTCOMES[outcome]][dialect]++;
    if (FAILURES.includes(outcome)) process.exitCode = 1;
    if (FAILURES.includes(outcome) || (values.list && outcome !== "kept")) {
      console.log(`${dialect}, ${outcome}: ${group.file}: ${group.description}`);
    }
  }
}
console.log(`${groups.length} schemas, ${groups.flatMap(({ tests }) => tests).length} verdicts`);
console.table(counts);
