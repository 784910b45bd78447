// What ships in users' bundles is built as ESM and CommonJS. Build-time code is CommonJS alone:
// ts-patch and Jest load it with `require`, and it loads its heavier dependencies on demand.
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { promisify } from "node:util";

const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
const compile = (config) => promisify(execFile)(process.execPath, [tsc, "-p", config, "--noEmit", "false"]);

rmSync("dist", { recursive: true, force: true });
const results = await Promise.allSettled([compile("tsconfig.json"), compile("tsconfig.esm.json")]);
writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);

const failure = results.find(({ status }) => status === "rejected");
if (failure) {
  console.error(failure.reason.stdout || failure.reason.message);
  process.exitCode = 1;
}
