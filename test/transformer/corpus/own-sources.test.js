// A package's comments were not written for us. As a project's own sources they must build, and mean the same.
import { cpSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../../dist/cjs/hosts/generate/api.js";
import { tsconfig } from "../../helpers/cli.js";
import { corpusProject, here } from "./project.js";

const MODULES = here("node_modules");
const ENTRIES = {
  "@grammyjs/types": "mod.d.ts",
  "@slack/types": "dist/index.d.ts",
  "@types/aws-lambda": "index.d.ts",
  "@types/har-format": "index.d.ts",
  "@types/json-schema": "index.d.ts",
  "discord-api-types": "payloads/v10/guild.d.ts",
  postcss: "lib/postcss.d.ts",
  prettier: "index.d.ts",
  rollup: "dist/rollup.d.ts",
  "vscode-languageserver-types": "lib/esm/main.d.ts",
};

const config = tsconfig({ types: ["node"], module: "esnext", moduleResolution: "bundler" }, { include: [], files: [] });
const project = corpusProject("typescript7", { "tsconfig.json": config });

/** Equal text means the same values, since only annotations are left out. */
function constraintsOf(schema) {
  return JSON.stringify(schema, function withoutAnnotations(key, value) {
    return /^(?:default|examples)$/.test(key) && ("type" in this || "$ref" in this || "anyOf" in this)
      ? undefined
      : value;
  });
}

for (const [name, entry] of Object.entries(ENTRIES)) {
  test(name, () => {
    const copy = `${project.folder}/src/${name}`;
    cpSync(`${MODULES}/${name}`, copy, {
      recursive: true,
      filter: (path) => !/\.(?:[cm]?js|map)$/.test(path) || path.endsWith(name),
    });
    const [own, installed] = [copy, `${MODULES}/${name}`].map((folder) =>
      generate({ files: `${folder}/${entry}`, project: project.folder, keepGoing: true, descriptions: false }),
    );
    assert.equal(
      own.errors.filter((line) => /error SF2/.test(line)),
      [],
    );
    assert.equal(Object.keys(own.schemas), Object.keys(installed.schemas));
    assert.ok(Object.keys(own.schemas).length > 10);
    const differs = (type) => constraintsOf(own.schemas[type]) !== constraintsOf(installed.schemas[type]);
    assert.equal(Object.keys(own.schemas).filter(differs), []);
  });
}

test.run();
