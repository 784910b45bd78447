import { readFileSync, rmSync } from "node:fs";
import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { REAL_TYPES, REAL_VALUES } from "../test/helpers/real-types.js";
import { BENCH, printRatio, printRatioOfRounds, printResults, race, SCHEMAFOR } from "./measure.js";
import { createProject, tsconfig } from "./workloads.js";

function check(file, name) {
  const schema = JSON.parse(readFileSync(file, "utf8"));
  const Class = schema.$schema?.includes("2020") ? Ajv2020 : Ajv;
  const validate = new Class({
    strict: false,
    validateFormats: false,
    validateSchema: false,
    inlineRefs: false,
    logger: false,
    code: { optimize: false },
  }).compile(schema);
  const wrong = [
    ...REAL_VALUES[name].accepts.filter((value) => !validate(value)),
    ...REAL_VALUES[name].rejects.filter((value) => validate(value)),
  ];
  if (wrong.length > 0) throw new Error(`${wrong.length} wrong verdicts`);
  return { bytes: JSON.stringify(schema).length };
}

export default async function generate() {
  for (const [name, source] of Object.entries(REAL_TYPES)) {
    const files = { "tsconfig.json": tsconfig(), "src/main.ts": `${source}\nexport type Root = T;\n` };
    const [classic, native] = [false, true].map((isNative) => createProject(name, isNative, files));
    const contender = (cwd, out, ...args) => ({
      cwd,
      args: [...args, "--out", out],
      before: () => rmSync(`${cwd}/${out}`, { force: true }),
      check: () => check(`${cwd}/${out}`, name),
    });
    const ours = [SCHEMAFOR, "generate", "src/main.ts", "--type", "Root"];
    const bin = (command) => `${BENCH}/node_modules/.bin/${command}`;

    // The peers skip their type check, as we do. Real payloads need open objects, but that flag makes `T[keyof T]` accept all.
    const openObjects = name === "WebhookEvent" ? ["--additional-properties"] : [];
    const results = await race({
      "schemafor, TypeScript 7": contender(native, "ours.json", ...ours),
      "schemafor, TypeScript 6": contender(classic, "ours.json", ...ours),
      "schemafor --compact, TypeScript 7": contender(native, "compact.json", ...ours, "--compact"),
      "ts-json-schema-generator": contender(
        classic,
        "a.json",
        bin("ts-json-schema-generator"),
        "--path",
        "src/main.ts",
        "--tsconfig",
        "tsconfig.json",
        "--type",
        "Root",
        "--no-type-check",
        "--functions",
        "hide",
        ...openObjects,
      ),
      "typescript-json-schema": contender(
        classic,
        "b.json",
        bin("typescript-json-schema"),
        "tsconfig.json",
        "Root",
        "--required",
        "--strictNullChecks",
        "--ignoreErrors",
        "--aliasRefs",
      ),
    });
    printResults(`generate ${name}`, results);

    const [seven, six, compact, ...others] = Object.values(results);
    const peers = others.filter(({ failure }) => !failure);
    const fastest = peers.toSorted((a, b) => a.seconds - b.seconds)[0] ?? {};
    printRatioOfRounds("times as fast as the fastest correct peer, on 7", fastest.times, seven.times);
    printRatioOfRounds("the same on 6", fastest.times, six.times);
    printRatio("memory against that peer, on 7", seven.megabytes / fastest.megabytes);
    printRatio("the same on 6", six.megabytes / fastest.megabytes);
    const smallest = peers.length > 0 ? Math.min(...peers.map(({ bytes }) => bytes)) : Number.NaN;
    printRatio("bytes against the smallest correct peer", seven.bytes / smallest);
    printRatio("the same with --compact", compact.bytes / smallest);
  }
}
