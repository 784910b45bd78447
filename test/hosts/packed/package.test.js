import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, tsconfig } from "../../helpers/cli.js";
import { emptyFolder, installInto, project, tarball, TS6 } from "./project.js";

const MAIN = `import { pointer, schemaFor } from "schemafor";
/** Someone. */
interface User { name: string }
const schema = schemaFor<User>();
console.log(schema.description, pointer(schema, "/properties/name/type"));`;

const FILES = { "tsconfig.json": tsconfig({ skipLibCheck: false }), "src/esm.mts": MAIN, "src/cjs.cts": MAIN };

function assertBothFormatsWork(folder) {
  const reader = readdirSync(join(folder.install ?? folder.folder, "node_modules/schemafor/dist/cjs/transformer/read"));
  assert.equal(
    reader.filter((file) => file.endsWith(".js")),
    ["index.js"],
    "packing joins a folder into one file",
  );
  folder.run("tspc");
  assert.equal(
    [folder.run("node", "out/esm.mjs"), folder.run("node", "out/cjs.cjs")],
    ["Someone. string\n", "Someone. string\n"],
  );
}

test("works from the tarball, in ESM and CommonJS", () => {
  assertBothFormatsWork(project(TS6, FILES));
});

test("works from a git URL", () => {
  const folder = emptyFolder().write(FILES);
  installInto(folder, `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`, ...TS6);
  assertBothFormatsWork(folder);
});

test("works through pnpm's symlinks", () => {
  const { install } = project(["pnpm@10"]);
  const folder = emptyFolder().write(FILES);
  folder.run(join(install, "node_modules/.bin/pnpm"), "add", "--prefer-offline", tarball(), ...TS6);
  assertBothFormatsWork(folder);
});

test("tspc reports the errors of every file and fails, but passes with a warning", () => {
  const call = (type) => `import { schemaFor } from "schemafor";\nexport const schema = schemaFor<${type}>();`;
  const failing = project(TS6, {
    "tsconfig.json": tsconfig(),
    "src/a.ts": call("symbol"),
    "src/b.ts": call("{ p: Promise<1> }"),
  }).attempt("tspc");
  assert.is.not(failing.status, 0);
  assert.match(
    failing.text,
    /src\/a\.ts\(2,33\): error TS901001: SF1001[^]*src\/b\.ts\(2,33\): error TS901001: SF1001: T\.p:/,
  );

  const warned = project(TS6, { "tsconfig.json": tsconfig(), "src/a.ts": call("[...1[], 2]") }).attempt("tspc");
  assert.is(warned.status, 0);
  assert.match(warned.text, "src/a.ts(2,33): warning SF1009");
});

test("the main entry point loads no dependency and no Node module", () => {
  const script = `const Module = require("node:module"), load = Module._load, seen = [];
    Module._load = (name, ...rest) => (seen.push(name), load(name, ...rest));
    require("schemafor"); console.log(seen.filter((name) => !name.startsWith(".")).join());`;
  assert.is(project(TS6, { "probe.cjs": script }).run("node", "probe.cjs"), "schemafor\n");
});

test("diff and samples work without fast-check, and arbitraries with either of its versions", () => {
  const main = `import { schemaFor } from "schemafor";
    import { compatibility } from "schemafor/diff";
    import { arbitrary, sample } from "schemafor/testing";
    const schema = schemaFor<{ on: true }>();
    console.log(compatibility(schema, schemaFor<{ on: boolean }>()).forward.verdict, sample(schema));
    try { arbitrary(schema); } catch (error) { console.log((error as Error).message); }`;
  const folder = project(TS6, { ...FILES, "src/esm.mts": main, "src/cjs.cts": main });
  folder.run("tspc");
  for (const file of ["out/esm.mjs", "out/cjs.cjs"])
    assert.match(folder.run("node", file), /^no \{ on: true \}\narbitrary\(\) needs fast-check/);

  const property = `import fc from "fast-check";
    import { arbitrary } from "schemafor/testing";
    const sizes = arbitrary({ type: "array", items: { type: "null" } }).map((list) => list.length);
    console.log(fc.check(fc.property(sizes, (size) => size < 2), { seed: 1 }).counterexample);`;
  for (const version of [3, 4])
    assert.is(project([`fast-check@${version}`], { "p.mjs": property }).run("node", "p.mjs"), "[ 2 ]\n");
});

test("publint and arethetypeswrong are clean", () => {
  for (const [tool, ...args] of [
    ["publint", "run", tarball(), "--strict"],
    ["attw", tarball()],
  ]) {
    const { status, stdout } = spawnSync(join(ROOT, "node_modules/.bin", tool), args, { encoding: "utf8" });
    assert.is(status, 0, stdout);
  }
});

test.run();
