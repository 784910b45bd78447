import { rmSync } from "node:fs";
import { BENCH, execute, printRatio, printResults, race, SCHEMAFOR } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

export const OURS = [{ transform: "schemafor/transformer" }];
export const TSPC = `${BENCH}/node_modules/ts-patch/bin/tspc.js`;

/** Runs the built application, and looks for each caller's own property in its schema. */
async function checkOutput(cwd, callers) {
  const script = `const { modules } = await import("./out/index.js");
    for (const i of ${JSON.stringify(callers)}) if (!JSON.stringify(modules[i].schema).includes('"name' + i + '"')) throw new Error("no schema in " + i);`;
  const { status, output } = await execute({ cwd, args: ["--input-type=module", "--eval", script] });
  if (status !== 0) throw new Error(/Error.*/.exec(output)?.[0] ?? output);
}

export function builder(name, isNative, calls, plugins, args, [moduleCount, callCount] = [1000, 200]) {
  const { files, callers } = application(calls, moduleCount, callCount);
  const cwd = createProject(name, isNative, { ...files, "tsconfig.json": tsconfig(plugins) });
  return {
    cwd,
    args,
    before: () => rmSync(`${cwd}/out`, { recursive: true, force: true }),
    check: () => plugins && checkOutput(cwd, callers),
  };
}

export default async function build() {
  const typia = [{ transform: "typia/lib/transform" }];
  const results = await race({
    "tspc, typia 12": builder("typia", false, CALLS.typia, typia, [TSPC]),
    "tsc 7, no plugin": builder("plain", true, CALLS.schemafor, undefined, [
      `${BENCH}/native/node_modules/typescript/bin/tsc`,
    ]),
    "schemafor build, TypeScript 7": builder("build", true, CALLS.schemafor, OURS, [SCHEMAFOR, "build"]),
    "ttsc, newest typia": builder("typia", true, CALLS.typia, typia, [`${BENCH}/native/node_modules/.bin/ttsc`]),
  });
  printResults("build the application", results);
  const [typia12, , native, newest] = Object.values(results);
  printRatio("schemafor build, times as fast as typia 12", typia12.seconds / native.seconds);
  printRatio("times as fast as the newest typia", newest.seconds / native.seconds);
}
