// Usage: node scripts/conformance-types.js FOLDER, where FOLDER is a copy of the JSON Schema Test Suite's tests.
// Takes each schema to types and back, and fails if a verdict changes without a report. Also counts the
// types to which every valid value can be assigned as a literal.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { roundTrips } from "../test/helpers/round-trip.js";
import { validatorOf } from "../test/helpers/judge.js";

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Usage: node scripts/conformance-types.js FOLDER");

function verdictsOf(makeCheck, tests) {
  try {
    const check = makeCheck();
    return tests.every(({ data, valid }) => check(data) === valid);
  } catch {
    return false;
  }
}

for (const [name, draft] of [
  ["draft2020-12", "draft-2020-12"],
  ["draft7", "draft-07"],
]) {
  const files = readdirSync(join(folder, name)).filter((file) => file.endsWith(".json"));
  const groups = files.flatMap((file) =>
    JSON.parse(readFileSync(join(folder, name, file), "utf8")).map((group) => ({ file, ...group })),
  );
  const counts = {
    "need a remote document": 0,
    "keep every verdict": 0,
    "  of those, without @schema": 0,
    "  of those, also under Ajv": 0,
    "  of those, with every valid value assignable": 0,
    "are reported": 0,
    "change in silence": 0,
  };

  roundTrips(
    groups.map(({ schema }) => schema),
    { draft },
    groups.map(({ tests }) => tests.filter(({ valid }) => valid).map(({ data }) => data)),
  ).forEach((trip, i) => {
    const { file, description, schema, tests } = groups[i];
    const reports = [...trip.losses.map(({ message }) => message), ...trip.errors];
    // The suite takes `format` for a note, and Ajv and the codecs check it. That is the same for the source's schema.
    const judged = file === "format.json" ? tests.filter(({ data }) => typeof data !== "string") : tests;
    const isKept = trip.errors.length === 0 && verdictsOf(() => (data) => !trip.codec.tryDecode(data).issues, judged);
    const isRemote =
      reports.some((text) => /is not fetched|its own rules are unknown/.test(text)) &&
      /localhost:1234|json-schema\.org\/draft[^"]*"/.test(JSON.stringify(schema));

    const outcome = isRemote
      ? "need a remote document"
      : isKept
        ? "keep every verdict"
        : reports.length > 0
          ? "are reported"
          : "change in silence";
    counts[outcome]++;
    if (outcome === "keep every verdict") {
      if (!trip.code.includes("@schema")) counts["  of those, without @schema"]++;
      if (!trip.misfits.some(Boolean)) counts["  of those, with every valid value assignable"]++;
      const underAjv = verdictsOf(
        () => validatorOf(trip.schema, undefined, { strict: false, ownProperties: true }),
        judged,
      );
      if (underAjv) counts["  of those, also under Ajv"]++;
      else if (process.env.VERBOSE) console.log(`Ajv differs: ${name}/${file}: ${description}`);
    }
    if (outcome === "change in silence" || (process.env.VERBOSE && outcome === "are reported")) {
      console.log(`${outcome}: ${name}/${file}: ${description}\n${reports.join("\n") || trip.code}`);
    }
  });

  console.log(`${name}: ${groups.length} groups`);
  for (const [outcome, count] of Object.entries(counts)) console.log(`${String(count).padStart(6)} ${outcome}`);
  if (counts["change in silence"] > 0) process.exitCode = 1;
}
