import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, MAIN } from "../../helpers/cli.js";
import { builtIn, chain, part } from "./support.js";

const WATCH = ["schemafor", "build", "--watch", "--verbose"];
const mainFrom = (specifier) => chain()["app/src/main.ts"].replace("../../middle/src/types.js", specifier);

/** Makes an edit, and gives what the watcher has printed by the time that it has printed `text` and is idle. */
async function printedAfter(watcher, edit, text = "") {
  const { length } = watcher.text;
  edit();
  await watcher.until(
    () => watcher.text.slice(length).includes(text) && watcher.text.slice(length).includes("Watching"),
  );
  return watcher.text.slice(length);
}

for (const compiler of COMPILERS) {
  const test = suite(`schemafor build --watch, ${compiler}`);

  test("an edit builds the projects and the files that it reaches", async () => {
    const project = linkedProject(compiler, { ...chain(), "app/src/leaf.ts": "export {};" });
    await project.during(WATCH, async (watcher) => {
      await watcher.until(() => watcher.text.includes("Watching"));
      const text = await printedAfter(
        watcher,
        () => project.write({ "app/src/leaf.ts": "export const two = 2;" }),
        "reaches",
      );
      assert.equal(builtIn(text), ["app"]);
      assert.match(text, "The change reaches 1 of its 2 files.");
      assert.match(project.read("app/out/leaf.js"), "two");
    });
  });

  test("it goes on once a base config is mended, and once a missing import appears", async () => {
    const project = linkedProject(compiler, {
      "base.json": "{",
      "tsconfig.json": { extends: "./base.json", ...part([], { composite: false }), include: ["src/main.ts"] },
      "src/main.ts": mainFrom("./made/later/types.js"),
      "sibling/package.json": { name: "sibling", types: "dist/index.d.ts" },
    });
    symlinkSync("../sibling", `${project.folder}/node_modules/sibling`);
    await project.during(WATCH, async (watcher) => {
      const has = (word) =>
        watcher.until(() => existsSync(`${project.folder}/out/main.js`) && project.read("out/main.js").includes(word));
      await watcher.until(() => watcher.text.includes("Mend the JSON"));
      await printedAfter(watcher, () => project.write({ "base.json": {} }), "TS2307");
      project.write({ "src/made/later/types.ts": "/** appeared */ export interface T {}" });
      await has("appeared");
      await printedAfter(watcher, () => project.write({ "src/main.ts": mainFrom("sibling") }), "'sibling'");
      project.write({ "sibling/dist/index.d.ts": "/** built */ export interface T {}" });
      await has("built");
      const referring = `/// <reference path="../more.d.ts" />\n${mainFrom("").replace(/import type.*/, "")}`;
      await printedAfter(watcher, () => project.write({ "src/main.ts": referring }), "TS6053");
      project.write({ "more.d.ts": "/** referred */ interface T {}" });
      await has("referred");
    });
  });

  test.run();
}

const test = suite("schemafor build --watch");

test("a missing file that appears after the compiler has looked for it is noticed", async () => {
  // The error is printed between the compiler's search and the record of the build.
  const late = `const { log } = console, { mkdirSync, writeFileSync } = require("node:fs");
    console.log = (line) => {
      if (line.includes("TS2307")) mkdirSync("late"), writeFileSync("late/types.d.ts", "/** late */ export interface T {}");
      log(line);
    };`;
  const project = linkedProject("typescript7", {
    "late.cjs": late,
    "tsconfig.json": part([], { composite: false }),
    "src/main.ts": mainFrom("../late/types.js"),
  });
  await project.during(["node", "--require", "./late.cjs", MAIN, "build", "--watch"], async (watcher) => {
    await watcher.until(() => project.read("out/main.js").includes('"late"'));
    assert.match(watcher.text, "TS2307");
  });
});

test("it goes on after the compiler's process has died", async () => {
  const project = linkedProject("typescript7", chain());
  await project.during(WATCH, async (watcher) => {
    await watcher.until(() => watcher.text.includes("Watching"));
    const children = execFileSync("pgrep", ["-P", `${watcher.pid}`], { encoding: "utf8" })
      .trim()
      .split("\n");
    for (const pid of children) process.kill(+pid, "SIGKILL");
    project.write({ "base/src/types.ts": "/** revived */\nexport interface T {}" });
    await watcher.until(() => project.read("app/out/main.js").includes("revived"));
  });
});

test.run();
