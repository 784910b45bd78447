// Usage: node scripts/conformance-real-types.js [--list] FILE..., where each is a JSON Schema or an OpenAPI 3.0 document.
// Takes each to types, beside json-schema-to-typescript. Counts the valid values that cannot be assigned as literals,
// and fails if the types do not build or if their codec judges a value otherwise than Ajv does.
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { compile as peerTypes } from "json-schema-to-typescript";
import { compile } from "../test/helpers/compile.js";
import { validatorOf } from "../test/helpers/judge.js";
import { createRandom } from "../test/helpers/random-types.js";
import { roundTrips } from "../test/helpers/round-trip.js";
import { createGuesser } from "../test/helpers/schema-samples.js";

const GUESSES = 300;
const BATCH = 40;
const lists = process.argv.includes("--list");
const files = process.argv.slice(2).filter((one) => one !== "--list");
if (files.length === 0) throw new Error("Usage: node scripts/conformance-real-types.js [--list] FILE...");

/** Each component that a response has examples of, as a schema of its own with those examples. */
function componentsOf({ openapi, paths, components }) {
  const nameOf = (ref) => ref.split("/").at(-1);
  const examplesByName = new Map();
  const responses = Object.values(paths).flatMap((path) =>
    Object.values(path).flatMap((operation) => Object.values(operation.responses ?? {})),
  );
  for (const { schema, examples = {} } of responses.flatMap(({ content }) => content?.["application/json"] ?? [])) {
    if (!schema?.$ref) continue;
    const known = examplesByName.get(nameOf(schema.$ref)) ?? new Set();
    for (const one of Object.values(examples))
      known.add((one.$ref ? components.examples[nameOf(one.$ref)] : one).value);
    if (known.size > 0) examplesByName.set(nameOf(schema.$ref), known);
  }
  return [...examplesByName].map(([name, values]) => {
    const texts = new Map([[name, ""]]);
    for (const key of texts.keys()) {
      texts.set(key, JSON.stringify(components.schemas[key]));
      for (const [, used] of texts.get(key).matchAll(/"#\/components\/schemas\/([^"]+)"/g))
        if (!texts.has(used)) texts.set(used, "");
    }
    const schemas = Object.fromEntries([...texts].map(([key, text]) => [key, JSON.parse(text)]));
    const Root = { allOf: [{ $ref: `#/components/schemas/${name}` }] };
    const source = { openapi, paths: {}, components: { schemas: { Root, ...schemas } } };
    return { source, schema: { ...Root, components: { schemas } }, values: [...values] };
  });
}

async function peerMisfits(units) {
  const sources = {};
  for (const [i, { schema, valid }] of units.entries()) {
    const { $id: _, ...copy } = structuredClone(schema);
    sources[`types${i}.ts`] = await peerTypes({ ...copy, title: "Root" }, "Root", { format: false }).catch(() => "");
    for (const [n, value] of valid.entries())
      sources[`value${i}-${n}.ts`] =
        `import type { Root } from "./types${i}.js";\nexport const value: Root = ${JSON.stringify(value)};`;
  }
  const { typeErrors } = compile(sources);
  return units.map(({ valid }, i) =>
    valid.map((_, n) => typeErrors.some((line) => line.startsWith(`value${i}-${n}.`))),
  );
}

for (const file of files) {
  const document = JSON.parse(readFileSync(file, "utf8"));
  const guess = createGuesser(document, createRandom(1));
  const found = document.openapi
    ? componentsOf(document)
    : [{ schema: document, values: Array.from({ length: GUESSES }, guess) }];
  const units = found.flatMap(({ schema, source = schema, values }) => {
    const { $schema: _, ...body } = schema;
    try {
      const isValid = validatorOf(body, Ajv, { strict: false, unicodeRegExp: false });
      return { schema, source, values, isValid, valid: values.filter((value) => isValid(value)) };
    } catch {
      // Ajv refuses `nullable` without `type`, which OpenAPI documents have.
      return [];
    }
  });
  const misfits = { ours: [], peer: [] };
  let faults = 0;
  for (let start = 0; start < units.length; start += BATCH) {
    const batch = units.slice(start, start + BATCH);
    const trips = roundTrips(
      batch.map(({ source }) => source),
      { refSiblings: true, name: document.openapi ? undefined : "Root" },
      batch.map(({ valid }) => valid),
    );
    trips.forEach(({ errors, codec }, i) => {
      const changed = codec && batch[i].values.filter((one) => batch[i].isValid(one) !== !codec.tryDecode(one).issues);
      for (const fault of changed?.map((one) => `verdict: ${JSON.stringify(one)}`) ?? errors) {
        console.log(fault.slice(0, 200));
        faults++;
      }
    });
    misfits.ours.push(...trips.map((trip) => trip.misfits));
    misfits.peer.push(...(await peerMisfits(batch)));
  }
  const count = (all) =>
    `${all.flat().filter(Boolean).length} values of ${all.filter((list) => list.some(Boolean)).length} schemas`;
  console.log(`${file}: ${units.length} schemas, ${misfits.ours.flat().length} valid values, ${faults} faults`);
  console.log(`  not assignable: ${count(misfits.ours)}; with the peer: ${count(misfits.peer)}`);
  if (lists) for (const misfit of misfits.ours.flat().filter(Boolean)) console.log(misfit.slice(0, 500));
  if (faults > 0) process.exitCode = 1;
}
