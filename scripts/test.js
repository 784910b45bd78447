// node scripts/test.js [PATTERN]: runs the test files whose path matches, in one process for each core. The files of a
// process share a compiler that is warm and has parsed the standard library.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { globSync } from "tinyglobby";

/** These need a registry, a control plane or a browser, and have scripts of their own. */
const OTHER_SUITES = ["hosts/packed", "kube/cluster", "playground", "transformer/corpus"];

/** About how many seconds each folder of test/ takes. This only decides which folders share a process. */
const WEIGHTS = { transformer: 120, hosts: 65, runtime: 50, cli: 45, typegen: 25, kube: 20, docs: 12 };

/** Hundreds of compilers start and end. These spare them compiling the same modules, and collecting what they keep. */
const env = { NODE_COMPILE_CACHE: resolve("node_modules/.cache/node"), GOGC: "400", ...process.env };

// Node would read these at each start, and no test here goes online.
delete env.NODE_EXTRA_CA_CERTS;

const pattern = new RegExp(process.argv[2] ?? "");
const files = globSync("test/**/*.test.js", { ignore: OTHER_SUITES.map((suite) => `test/${suite}`) }).filter((file) =>
  pattern.test(file),
);
const folderOf = (file) => file.split("/")[1];
const weightOf = (folder) => WEIGHTS[folder] ?? 1;

const shares = Array.from({ length: availableParallelism() }, () => ({ folders: [], weight: 0 }));
for (const folder of [...new Set(files.map(folderOf))].sort((a, b) => weightOf(b) - weightOf(a))) {
  const lightest = shares.reduce((least, share) => (share.weight < least.weight ? share : least));
  lightest.folders.push(folder);
  lightest.weight += weightOf(folder);
}

const counts = { passed: 0, failed: 0 };

async function run({ folders }) {
  const names = files
    .filter((file) => folders.includes(folderOf(file)))
    .map((file) => file.slice("test/".length).replaceAll(".", "\\.").replaceAll("/", "[/\\\\]"));
  const uvu = ["node_modules/uvu/bin.js", "test", `^(?:${names.join("|")})$`];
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
  console.log(
    `${failed > 0 ? "FAIL" : "ok  "} ${folders.join(", ")} (${passed} of ${total}, ${(duration / 1000).toFixed(1)} s)`,
  );
}

console.log(files.length === 0 ? `No test file matches ${pattern}.` : `Running ${files.length} test files.`);
await Promise.all(shares.filter(({ weight }) => weight > 0).map(run));
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 || files.length === 0 ? 1 : 0;
