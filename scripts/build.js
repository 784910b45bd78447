// What ships in users' bundles is built as ESM and CommonJS. Build-time code is CommonJS alone:
// ts-patch and Jest load it with `require`, and it loads its heavier dependencies on demand.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { joinFolders } from "./join-folders.js";

const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
const compile = (config) => promisify(execFile)(process.execPath, [tsc, "-p", config, "--noEmit", "false"]);

const results = await Promise.allSettled([compile("tsconfig.json"), compile("tsconfig.esm.json")]);
// The output of a deleted source would otherwise be packed.
for (const file of readdirSync("dist", { recursive: true })) {
  const source = /^(?:cjs|esm)[/\\](.*?)\.(?:d\.ts|js)$/.exec(file)?.[1];
  if (source && !existsSync(`${source}.ts`)) rmSync(`dist/${file}`);
}
writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);

const failure = results.find(({ status }) => status === "rejected");
if (failure) {
  console.error(failure.reason.stdout || failure.reason.message);
  process.exitCode = 1;
} else await joinFolders();
