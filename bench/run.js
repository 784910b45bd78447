// Usage: npm run bench [-- all | PART...]. ROUNDS=n sets how many runs make a median.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { BENCH, NODE, ROUNDS } from "./measure.js";

/** As many as end within 20 minutes on a fresh clone, where ttsc first compiles typia's plugin. */
const USUAL = ["generate", "plugin", "build", "rebuild", "dev-server", "register", "codec", "paths", "size", "server"];
const ON_RELEASES = ["diff", "diff-command"];
const PARTS = [...USUAL, "fastify", "scaling", "informer", ...ON_RELEASES];
const named = process.argv.slice(2);
const wanted = named.length === 0 ? USUAL : named.flatMap((name) => (name === "all" ? PARTS : name));
const unknown = wanted.find((name) => !PARTS.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: all, ${PARTS.join(", ")}.`);

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));
const folders = [BENCH];
if (wanted.some((name) => !ON_RELEASES.includes(name))) folders.push(`${BENCH}/native`);
if (wanted.some((name) => ON_RELEASES.includes(name))) folders.push(`${BENCH}/releases`);
for (const cwd of folders) {
  const record = `${cwd}/node_modules/.package-lock.json`;
  if (!existsSync(record) || statSync(record).mtimeMs < statSync(`${cwd}/package.json`).mtimeMs)
    execFileSync("npm", ["ci", "--loglevel=error"], { cwd, stdio: "inherit" });
  const peers = Object.keys(readJson(`${cwd}/package.json`).dependencies);
  console.log(
    peers.map((name) => `${name} ${readJson(`${cwd}/node_modules/${name}/package.json`).version}`).join(", "),
  );
}
console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB; medians of ${ROUNDS} runs`);

const minutes = () => (performance.now() / 60_000).toFixed(1);
for (const [i, name] of wanted.entries()) {
  console.log(`\n[${i + 1}/${wanted.length}] ${name}, after ${minutes()} minutes`);
  if (name === "informer") execFileSync(NODE, [`${BENCH}/informer.js`, String(ROUNDS)], { stdio: "inherit" });
  else await (await import(`./${name}.js`)).default();
}
console.log(`\nDone in ${minutes()} minutes.`);
