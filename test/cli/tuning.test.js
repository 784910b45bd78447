import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderAt, linkedProject, MAIN } from "../support/cli.js";

/** Pretends to have `cores`, and prints at the end what the command has set. */
const spy = (
  cores,
) => `const [os, v8] = [require("node:os"), require("node:v8")], { setFlagsFromString } = v8, flags = [];
  os.availableParallelism = () => ${cores};
  v8.setFlagsFromString = (flag) => (flags.push(flag), setFlagsFromString(flag));
  process.on("exit", () => console.log(JSON.stringify([process.env.GOGC, process.env.GOMAXPROCS, flags.length > 1])));`;

function settings(compiler, cores, env) {
  const { folder } = linkedProject(compiler, { "spy.cjs": spy(cores) });
  const own = { ...process.env, GOGC: undefined, GOMAXPROCS: undefined, ...env };
  const { status, stdout, text } = folderAt(folder, own).attempt(
    process.execPath,
    "-r",
    "./spy.cjs",
    MAIN,
    "--version",
  );
  // V8 would name an unknown flag on the standard error.
  assert.equal([status, text], [0, stdout]);
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

test("the optimiser is put off only for TypeScript 7 on two cores", () => {
  assert.equal(settings("typescript7", 2), ["150", "3", Number.parseInt(process.versions.v8) < 13]);
  assert.equal(settings("typescript7", 8), ["150", null, false]);
  for (const compiler of ["typescript", undefined]) assert.is(settings(compiler, 2)[2], false);
});

test("the user's own settings for Go are kept", () => {
  assert.equal(settings("typescript7", 2, { GOGC: "50", GOMAXPROCS: "1" }).slice(0, 2), ["50", "1"]);
});

test.run();
