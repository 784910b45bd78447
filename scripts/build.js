// What ships in users' bundles is built as ESM and CommonJS. Build-time code is CommonJS alone:
// ts-patch and Jest load it with `require`, and it loads its heavier dependencies on demand.
// Only what has changed is compiled again. Types are checked by `npm run typecheck`.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { copyEsmOnly } from "./esm-only.js";

const STATE = ".cache/build";
const isPacking = process.argv.includes("--as-packed");

function compile(config) {
  const flags = ["--noEmit", "false", "--noCheck", "--incremental", "--tsBuildInfoFile", `${STATE}/${config}`];
  return promisify(execFile)(process.execPath, ["node_modules/typescript7/bin/tsc", "-p", config, ...flags]);
}

const forget = () => rmSync(STATE, { recursive: true, force: true });
if (isPacking || !existsSync("dist")) forget();

const results = await Promise.allSettled([compile("tsconfig.json"), compile("tsconfig.esm.json")]);
// The output of a deleted source would otherwise be packed.
for (const file of readdirSync("dist", { recursive: true })) {
  const source = /^(?:cjs|esm)[/\\](.*?)\.(?:d\.ts|js)$/.exec(file)?.[1];
  if (source && !existsSync(`${source}.ts`)) rmSync(`dist/${file}`);
}

const failure = results.find(({ status }) => status === "rejected");
if (failure) {
  console.error(failure.reason.stdout || failure.reason.message);
  process.exitCode = 1;
} else if (isPacking) {
  // The next build must not take joined files for its own.
  forget();
  await (await import("./join-folders.js")).joinFolders();
}
await copyEsmOnly();
