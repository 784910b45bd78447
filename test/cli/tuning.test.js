import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderAt, linkedProject, MAIN } from "../helpers/cli.js";

/** The `GOGC` and `GOMAXPROCS` with which a build starts TypeScript 7, on a machine with so many cores. */
function settingsOfCompiler(cores, env) {
  const spy = `const processes = require("node:child_process"), { spawn } = processes;
    require("node:os").availableParallelism = () => ${cores};
    processes.spawn = (command, args, options) => {
      const { GOGC, GOMAXPROCS } = options.env ?? process.env;
      console.log(JSON.stringify([GOGC, GOMAXPROCS]));
      return spawn(command, args, options);
    };`;
  const files = { "spy.cjs": spy, "tsconfig.json": { compilerOptions: { types: [] } }, "main.ts": "" };
  const own = { ...process.env, GOGC: undefined, GOMAXPROCS: undefined, ...env };
  const project = folderAt(linkedProject("typescript7", files).folder, own);
  return JSON.parse(project.run(process.execPath, "-r", "./spy.cjs", MAIN, "build"));
}

test("the compiler collects less often, and gets a third thread only on two cores", () => {
  assert.equal(settingsOfCompiler(2), ["150", "3"]);
  assert.equal(settingsOfCompiler(8), ["150", null]);
});

test("the user's own settings for Go are kept", () => {
  assert.equal(settingsOfCompiler(2, { GOGC: "50", GOMAXPROCS: "1" }), ["50", "1"]);
});

test.run();
