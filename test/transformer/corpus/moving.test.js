// Packages that ship their types and a schema that another tool made from them. One command must keep both the
// schema's verdicts on real files and its names.
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { parse } from "jsonc-parser";
import { globSync } from "tinyglobby";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, tsconfig } from "../../helpers/cli.js";
import { corpusProject, here } from "./project.js";

const VEGA_LITE = `${ROOT}/node_modules/vega-lite/build`;
const PACKAGES = {
  "vega-lite": {
    command: `${VEGA_LITE}/index.d.ts --type TopLevelSpec --closed --top-ref --expose exported`,
    schema: `${VEGA_LITE}/vega-lite-schema.json`,
    // The examples of an early release, of which the present schema refuses some.
    files: "vega-lite-examples/examples/specs/**/*.vl.json",
    // A script of its own shortens the names of generics afterwards, so these are the names before that.
    peer: `--tsconfig tsconfig.json --path ${VEGA_LITE}/index.d.ts --type TopLevelSpec --no-type-check`,
  },
  cspell: {
    command: `node_modules/@cspell/cspell-types/dist/index.d.mts --type CSpellSettings --closed --expose all --extend-root {"allowTrailingCommas":true}`,
    schema: here("node_modules/@cspell/cspell-types/cspell.schema.json"),
    files: "@cspell/dict-*/{cspell-ext,package}.json",
  },
  "custom-elements-manifest": {
    command: "node_modules/custom-elements-manifest/schema.d.ts --type Package",
    schema: here("node_modules/custom-elements-manifest/schema.json"),
    files:
      "{@github/relative-time-element,emoji-picker-element,media-chrome,media-chrome/dist}/{custom-elements,package}.json",
  },
};

const config = tsconfig(
  { module: "esnext", moduleResolution: "bundler" },
  { include: [], files: [`${VEGA_LITE}/index.d.ts`] },
);
const project = corpusProject("typescript7", { "tsconfig.json": config });
const read = (file) => parse(readFileSync(file, "utf8"));
const judgeOf = (schema) =>
  new Ajv({ strict: false, validateFormats: false, inlineRefs: false, code: { optimize: false } }).compile(schema);

for (const [name, { command, schema, files, peer }] of Object.entries(PACKAGES)) {
  test(name, () => {
    const ours = JSON.parse(
      project.run("schemafor", "generate", ...`${command} --dialect draft-07 --names typescript`.split(" ")),
    );
    const published = read(schema);
    if (peer)
      project.run("node", here("node_modules/.bin/ts-json-schema-generator"), ...`${peer} --out peer.json`.split(" "));
    const names = Object.keys((peer ? JSON.parse(project.read("peer.json")) : published).definitions);
    assert.equal(
      names.filter((one) => !Object.hasOwn(ours.definitions, one)),
      [],
    );

    const paths = globSync(files, { cwd: here("node_modules"), absolute: true }).sort();
    const [before, after] = [published, ours]
      .map(judgeOf)
      .map((accepts) => paths.filter((path) => accepts(read(path))));
    assert.equal(after, before);
    assert.ok(before.length > 0 && before.length < paths.length, "the files have both verdicts");
    const generic = names.filter((one) => one.includes("<")).length;
    console.log(
      `${name}: ${names.length} names, ${generic} of them generic; ${before.length} of ${paths.length} files are valid`,
    );
  });
}

test.run();
