import { rmSync } from "node:fs";
import { BENCH, execute, printRatio, printRatioOfRounds, printResults, race, SCHEMAFOR } from "./measure.js";
import { application, CALLS, createProject, ownSource, tsconfig } from "./workloads.js";

export const OURS = [{ transform: "schemafor/transformer" }];
export const TSPC = `${BENCH}/node_modules/ts-patch/bin/tspc.js`;
/** Its first run compiles typia's plugin, which takes minutes. */
export const TTSC = `${BENCH}/native/node_modules/.bin/ttsc`;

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

function ownBuilder(name, args) {
  const cwd = createProject(name, true, ownSource());
  return {
    cwd,
    args,
    before: () => rmSync(`${cwd}/out`, { recursive: true, force: true }),
    async check() {
      if (!args.includes(SCHEMAFOR)) return;
      const { output } = await execute({ cwd, args: ["out/main.js"] });
      if (!output.includes('"dialect"')) throw new Error("no schema in main.js");
    },
  };
}

/** `tsc` comes first, and `schemafor build` second. */
async function compare(title, contenders) {
  const results = await race(contenders);
  printResults(`build ${title}`, results);
  const [plain, ours] = Object.values(results);
  printRatioOfRounds("schemafor build over tsc", ours.times, plain.times);
  printRatio("its memory over that of tsc", ours.megabytes / plain.megabytes);
}

export default async function build() {
  const typia = [{ transform: "typia/lib/transform" }];
  const tsc = [`${BENCH}/native/node_modules/typescript/bin/tsc`];
  for (const [title, calls] of [
    ["schemas", CALLS.schemafor],
    ["codecs and a const enum", CALLS.codecs],
  ]) {
    await compare(`the application, with ${title}`, {
      "tsc 7, no plugin": builder("plain", true, calls, undefined, tsc),
      "schemafor build, TypeScript 7": builder("build", true, calls, OURS, [SCHEMAFOR, "build"]),
      ...(title === "schemas" && {
        "tspc, typia 12": builder("typia", false, CALLS.typia, typia, [TSPC]),
        "ttsc, typia 14": builder("typia", true, CALLS.typia, typia, [TTSC]),
      }),
    });
  }
  await compare("this package's source", {
    "tsc 7, no plugin": ownBuilder("own-plain", tsc),
    "schemafor build, TypeScript 7": ownBuilder("own", [SCHEMAFOR, "build"]),
  });
}
