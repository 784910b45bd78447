import { spawnSync } from "node:child_process";
import * as assert from "uvu/assert";

/** Ends the TypeScript 7 that works in a scratch folder, as a system that lacks memory would. */
export function killCompiler({ folder }) {
  const { stdout } = spawnSync("ps", ["-eww", "-o", "pid,args"], { encoding: "utf8" });
  const own = stdout.split("\n").filter((line) => line.includes(" --api ") && line.includes(`--cwd ${folder}`));
  assert.is(own.length, 1);
  process.kill(Number.parseInt(own[0]), "SIGKILL");
}
