// node scripts/test.js [PATTERN]: runs the test files whose path matches, on all cores. The files under one folder of
// test/ share a process, and so a compiler that is warm and has parsed the standard library.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { globSync } from "tinyglobby";

/** These need a registry, Go or a browser, and have scripts of their own. */
const OTHER_SUITES = ["hosts/packed", "kube/cluster", "playground", "transformer/corpus"];

/** Hundreds of compilers start and end. These spare them compiling the same modules, and collecting what they keep. */
const env = { NODE_COMPILE_CACHE: resolve("node_modules/.cache/node"), GOGC: "400", ...process.env };

// Node would read these at each start, and no test here goes online.
delete env.NODE_EXTRA_CA_CERTS;

const pattern = new RegExp(process.argv[2] ?? "");
const files = globSync("test/**/*.test.js", { ignore: OTHER_SUITES.map((suite) => `test/${suite}`) });
const folders = new Map();
for (const file of files.filter((one) => pattern.test(one))) {
  const folder = file.split("/", 2).join("/");
  folders.set(folder, [...(folders.get(folder) ?? []), file]);
}

// The largest begin first, so that no core is left with a long one at the end.
const sizeOf = ([, group]) => group.reduce((sum, file) => sum + statSync(file).size, 0);
const waiting = [...folders].sort((a, b) => sizeOf(b) - sizeOf(a));
const counts = { passed: 0, failed: 0 };

async function runFolder([folder, group]) {
  const names = group.map((file) => posix.relative(folder, file).replaceAll(".", "\\.").replaceAll("/", "[/\\\\]"));
  const uvu = ["node_modules/uvu/bin.js", folder, `^(?:${names.join("|")})$`];
  const child = spawn(process.execPath, ["--min-semi-space-size=64", ...uvu], { env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const [status] = await once(child, "close");
  const plain = stripVTControlCharacters(output);
  const [total, passed, duration] = ["Total", "Passed", "Duration"].map((label) =>
    Number(new RegExp(`^ +${label}: +([\\d.]+)`, "m").exec(plain)?.[1] ?? 0),
  );
  // A process may fail, or end, before it has counted its tests.
  const failed = Math.max(total - passed, status === 0 && total > 0 ? 0 : 1);
  counts.passed += passed;
  counts.failed += failed;
  if (failed > 0) console.log(process.stdout.isTTY ? output : plain);
  console.log(`${failed > 0 ? "FAIL" : "ok  "} ${folder} (${passed} of ${total}, ${(duration / 1000).toFixed(1)} s)`);
}

await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    while (waiting.length > 0) await runFolder(waiting.shift());
  }),
);
console.log(
  folders.size === 0 ? `No test file matches ${pattern}.` : `${counts.passed} passed, ${counts.failed} failed`,
);
process.exitCode = counts.failed > 0 || folders.size === 0 ? 1 : 0;
