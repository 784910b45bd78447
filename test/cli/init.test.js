import { readFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, PLUGIN } from "../helpers/cli.js";

const ENTRIES = [PLUGIN, { ...PLUGIN, transformProgram: true }, { name: "schemafor/editor" }];

function init(text, others = {}) {
  const project = linkedProject("typescript7", { "tsconfig.json": text, ...others });
  project.run("schemafor", "init");
  const once = project.read("tsconfig.json");
  assert.match(project.run("schemafor", "init"), "already set up");
  assert.is(project.read("tsconfig.json"), once);
  return once;
}

test("keeps comments, indentation, line endings and the byte-order mark", () => {
  const lines = (...middle) =>
    ["\uFEFF{", "\t// Why.", '\t"compilerOptions": {', ...middle, "\t},", '\t"include": [ "src" ]', "}", ""].join(
      "\r\n",
    );
  assert.is(
    init(lines('\t\t"strict": true // Always.', '\t\t// "noEmit": true,')),
    lines(
      '\t\t"strict": true, // Always.',
      '\t\t// "noEmit": true,',
      '\t\t"plugins": [',
      '\t\t\t{ "transform": "schemafor/transformer" },',
      '\t\t\t{ "transform": "schemafor/transformer", "transformProgram": true },',
      '\t\t\t{ "name": "schemafor/editor" }',
      "\t\t]",
    ),
  );
});

test("adds what is missing to any layout", () => {
  const other = { name: "other" };
  const layouts = [
    ["", ENTRIES],
    ["{}", ENTRIES],
    ['{"compilerOptions":{"strict":true,},}', ENTRIES],
    ['{\n  "compilerOptions": { /* none, yet */ }\n}', ENTRIES],
    ['{ "compilerOptions": { "plugins": [{ "name": "other" }] } }', [other, ...ENTRIES]],
    [
      JSON.stringify({ compilerOptions: { plugins: [{ ...PLUGIN, inline: true }] } }, null, 4),
      [{ ...PLUGIN, inline: true }, ...ENTRIES.slice(1)],
    ],
    ['{ "extends": "./base.json" }', [other, ...ENTRIES]],
  ];
  for (const [text, plugins] of layouts) {
    const errors = [];
    const edited = parse(init(text, { "base.json": { compilerOptions: { plugins: [other] } } }), errors, {
      allowTrailingComma: true,
    });
    assert.equal([errors, edited.compilerOptions.plugins], [[], plugins], text);
  }
});

test("keeps UTF-16, follows references, and names the commands for the compiler", () => {
  const utf16 = Buffer.from("\uFEFF{}", "utf16le");
  const project = linkedProject("typescript", {
    "tsconfig.json": { files: [], references: [{ path: "app.json" }] },
    "app.json": utf16,
  });
  assert.match(
    project.run("schemafor", "init"),
    /Added schemafor to app\.json\.\n\n.*\n {2}npx schemafor build\n.*ts-patch@4:\n {2}npx tspc -b/,
  );
  assert.equal(
    JSON.parse(readFileSync(`${project.folder}/app.json`, "utf16le").slice(1)).compilerOptions.plugins,
    ENTRIES,
  );
});

test("leaves a broken tsconfig alone", () => {
  const project = linkedProject("typescript", { "tsconfig.json": '{\n  "a": 1\n  "b": 2 }' });
  assert.is(project.attempt("schemafor", "init").text, "tsconfig.json(3,3): error: comma expected. Mend the JSON.\n");
  assert.not.match(project.read("tsconfig.json"), "plugins");
});

test.run();
