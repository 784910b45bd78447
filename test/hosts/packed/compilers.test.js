import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllCases } from "../../helpers/all-cases.js";
import { PLUGIN, quickConfig, ROOT, tsconfig } from "../../helpers/cli.js";
import { REAL_TYPES } from "../../helpers/real-types.js";
import {
  APP,
  assertFollowsEdits,
  assertNoProcessLeft,
  assertRebuilds,
  EDITS,
  emptyFolder,
  installInto,
  project,
  tarball,
  TS50,
  TS59,
  TS6,
  TS7,
} from "./project.js";

const BOTH = { plugins: [PLUGIN, { ...PLUGIN, transformProgram: true }] };
const BAD = { "src/bad.ts": 'import { schemaFor } from "schemafor";\nschemaFor<symbol>();' };

for (const packages of [TS50, TS59, TS6]) {
  const [name] = packages;
  const runMain = (folder, main = "out/main.js") => folder.run("node", main);

  test(`${name}: tspc gives every case the same bytes and messages`, async () => {
    const folder = project(packages);
    await assertAllCases(
      folder,
      (config) => folder.attempt("tspc", "-p", config),
      ({ compilerOptions }) => compilerOptions?.types,
    );
  });

  test(`${name}: schemafor build`, () => {
    const folder = project(packages, { ...APP, "tsconfig.json": quickConfig({ incremental: true, ...BOTH }) });
    assertRebuilds(folder, () => folder.run("schemafor", "build") + runMain(folder));
  });

  test(`${name}: tspc --incremental is never stale after init, and warns before it`, () => {
    const folder = project(packages, { ...APP, "tsconfig.json": quickConfig({ incremental: true }) });
    assert.match(folder.attempt("tspc").text, /warning SF1010: An incremental build.*schemafor init/);
    folder.run("schemafor", "init");
    assertRebuilds(folder, () => folder.run("tspc") + runMain(folder));
    assert.is(folder.attempt("tspc").text, "");

    folder.write({
      "tsconfig.json": quickConfig({
        incremental: true,
        plugins: [{ ...PLUGIN, descriptions: false }, BOTH.plugins[1]],
      }),
    });
    assert.is(folder.run("tspc") + runMain(folder), '{"id":{"type":"boolean"}}\n');
  });

  test(`${name}: a schema error is reported once, again on the next run, and under --noEmit`, () => {
    const folder = project(packages, { ...BAD, "tsconfig.json": quickConfig({ incremental: true, ...BOTH }) });
    for (const args of [[], [], ["--noEmit", "--incremental", "false"]]) {
      const { status, text } = folder.attempt("tspc", ...args);
      assert.equal([status !== 0, text.match(/SF1001/g)], [true, ["SF1001"]], text);
    }
  });

  test(`${name}: tspc -b follows a type in a referenced project`, () => {
    const { "src/main.ts": main, "src/view.ts": view, "src/row.ts": row } = APP;
    const folder = project(packages, {
      "tsconfig.json": quickConfig({ composite: true, ...BOTH }),
      "src/row.ts": row,
      "app/tsconfig.json": quickConfig({ composite: true, ...BOTH }, { references: [{ path: ".." }] }),
      "app/src/main.ts": main,
      "app/src/view.ts": view.replace("./row", "../../src/row"),
    });
    assertRebuilds(folder, () => folder.run("tspc", "-b", "app") + runMain(folder, "app/out/main.js"));
  });

  test(`${name}: tspc -b and a type in a project that is referenced only indirectly`, () => {
    const { "src/main.ts": main, "src/view.ts": view, "src/row.ts": row } = APP;
    const part = (path) => quickConfig({ composite: true, ...BOTH }, { references: path ? [{ path }] : [] });
    const folder = project(packages, {
      "tsconfig.json": part(),
      "src/row.ts": row,
      "middle/tsconfig.json": part(".."),
      "middle/src/view.ts": view.replace("./row", "../../src/row"),
      "app/tsconfig.json": part("../middle"),
      "app/src/main.ts": main.replace("./view", "../../middle/src/view"),
    });
    assertRebuilds(folder, () => folder.run("tspc", "-b", "app") + runMain(folder, "app/out/main.js"));
  });

  test(`${name}: tspc --watch`, async () => {
    const folder = project(packages, { ...APP, "tsconfig.json": quickConfig(BOTH) });
    await assertFollowsEdits(folder, ["tspc", "--watch"], () => runMain(folder));
  });
}

test("typescript@7: schemafor build, and its watch mode, leave no process behind", async () => {
  const folder = project(TS7, { ...APP, "tsconfig.json": quickConfig({ incremental: true }) });
  await assertFollowsEdits(folder, ["schemafor", "build", "--watch"], () => folder.run("node", "out/main.js"));
  await assertNoProcessLeft(folder);
  folder.write(EDITS[0].files).run("schemafor", "build");
  assert.match(folder.run("node", "out/main.js"), EDITS[0].printed);
  await assertNoProcessLeft(folder);
});

test("typescript@7.0 and a missing compiler get a clear message", () => {
  const old = project(["typescript@7.0"], { ...APP, "tsconfig.json": quickConfig() }).attempt("schemafor", "build");
  assert.match(old.text, /^TypeScript 7\.0\.\d+ has no API for other tools\. Install 7\.1 or later.*\n$/);
  const bare = emptyFolder().write({ "tsconfig.json": quickConfig() });
  installInto(bare, tarball());
  assert.match(bare.attempt("schemafor", "build").text, /^TypeScript is not installed.*npm install -D typescript\n$/);
});

test("the real type sets have the same bytes on TypeScript 5, 6 and 7", () => {
  const files = Object.fromEntries(
    Object.entries(REAL_TYPES).map(([name, source]) => [`src/${name}.ts`, `${source}\nexport type { T as ${name} };`]),
  );
  const [first, ...others] = [TS59, TS6, TS7].map((packages) => {
    const folder = project(packages, {
      ...files,
      "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler" }),
    });
    // Only the types come from this checkout; the compiler is found beside the tsconfig.
    symlinkSync(`${ROOT}/node_modules`, `${folder.folder}/src/node_modules`, "junction");
    folder.run("schemafor", "generate", ...Object.keys(files), "--out", "schemas");
    return Object.keys(REAL_TYPES).map((name) => folder.read(`schemas/${name}.json`));
  });
  for (const schemas of others) {
    Object.keys(REAL_TYPES).forEach((name, i) =>
      assert.ok(schemas[i] === first[i], `${name} differs; set KEEP_SCRATCH=1 to compare`),
    );
  }
});

test.run();
