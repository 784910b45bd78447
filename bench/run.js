// Usage: npm run bench [-- generate plugin build dev-server codec scaling informer]. ROUNDS=n sets how many runs make a median.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { BENCH, NODE, ROUNDS } from "./measure.js";

for (const cwd of [BENCH, `${BENCH}/native`]) {
  if (!existsSync(`${cwd}/node_modules`)) execFileSync("npm", ["ci", "--loglevel=error"], { cwd, stdio: "inherit" });
}
const version = execFileSync(NODE, ["--version"], { encoding: "utf8" }).trim();
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${version}; medians of ${ROUNDS} runs`,
);

const wanted = process.argv.slice(2);
for (const name of wanted.length > 0
  ? wanted
  : ["generate", "plugin", "build", "dev-server", "codec", "scaling", "informer"]) {
  if (name === "informer") execFileSync(NODE, [`${BENCH}/informer.js`, String(ROUNDS)], { stdio: "inherit" });
  else await (await import(`./${name}.js`)).default();
}
