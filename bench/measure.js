// Runs contenders as whole processes, in turns, and reports medians.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { fileURLToPath } from "node:url";

export const BENCH = dirname(fileURLToPath(import.meta.url));
export const ROOT = dirname(BENCH);
export const SCHEMAFOR = `${ROOT}/dist/cjs/cli/main.js`;
/** Some peers need Node 22, so everyone runs on it. */
export const NODE = `${BENCH}/node_modules/node/bin/node`;
export const ROUNDS = Number(process.env.ROUNDS ?? 3);

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The sign test's 95% confidence interval, which assumes no shape of the noise. It takes at least six values. */
export function rangeOfMedian(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const count = sorted.length;
  // The number of values below the true median is binomial. Its terms are logarithms, or many rounds would underflow.
  let term = -count * Math.LN2;
  let rank = 0;
  for (let tail = Math.exp(term); tail <= 0.025; rank++) {
    term += Math.log((count - rank) / (rank + 1));
    tail += Math.exp(term);
  }
  return rank === 0 ? undefined : [sorted[rank - 1], sorted[count - rank]];
}

function descendants(pid) {
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
  );
  return [pid, ...children.flatMap(descendants)];
}

/** With `weigh`, also adds up each process's own peak. That needs Linux, and slows the run, so it is never timed. */
export async function execute({ cwd, args }, weigh = false) {
  const start = performance.now();
  const child = spawn(NODE, args, { cwd, env: { ...process.env, PATH: dirname(NODE) + delimiter + process.env.PATH } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const peaks = new Map();
  const sample = () => {
    try {
      for (const pid of descendants(child.pid))
        peaks.set(pid, Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024);
    } catch {
      // A process has just ended.
    }
  };
  const sampler = weigh ? setInterval(sample, 5) : undefined;
  const [status] = await once(child, "close");
  process.stderr.write(".");
  clearInterval(sampler);
  return {
    status,
    output,
    seconds: (performance.now() - start) / 1000,
    megabytes: [...peaks.values()].reduce((a, b) => a + b, 0),
  };
}

/**
 * `contenders` maps names to `{ cwd, args, before?, check }`. A first run warms the caches and is checked; one that fails
 * is not timed. Gives `{ seconds, megabytes, ...what check returned }` or `{ failure }` for each.
 */
export async function race(contenders, rounds = ROUNDS) {
  const results = {};
  for (const [name, contender] of Object.entries(contenders)) {
    contender.before?.();
    const { status, output } = await execute(contender);
    try {
      if (status !== 0)
        throw new Error(output.split("\n").find((line) => /error/i.test(line)) ?? `exit code ${status}`);
      results[name] = { ...(await contender.check(output)), times: [] };
    } catch (error) {
      results[name] = { failure: error.message.trim().split("\n")[0].slice(0, 110) };
    }
  }
  const running = Object.entries(contenders).filter(([name]) => !results[name].failure);
  for (let round = 0; round <= rounds; round++) {
    for (const [name, contender] of running) {
      contender.before?.();
      const { seconds, megabytes } = await execute(contender, round === rounds);
      if (round < rounds) results[name].times.push(seconds);
      else Object.assign(results[name], { megabytes, seconds: median(results[name].times) });
    }
  }
  return results;
}

/** The line of a failed process's output that says why. */
export function reasonIn(output) {
  return (/^.*error.*$/im.exec(output.replace(/^.*throw .*$/gm, ""))?.[0] ?? output).trim().slice(0, 110);
}

/** The JSON on the last line that a script prints. */
export async function figuresOf(contender) {
  const { status, output } = await execute(contender);
  if (status !== 0) throw new Error(output);
  return JSON.parse(output.trim().split("\n").at(-1));
}

export function printResults(title, results) {
  console.log(`\n${title}`);
  for (const [name, { failure, seconds, megabytes, bytes }] of Object.entries(results)) {
    const figures = failure
      ? `FAILED: ${failure}`
      : `${seconds.toFixed(2).padStart(6)} s ${megabytes.toFixed(0).padStart(5)} MB${bytes ? `${String(bytes).padStart(10)} bytes` : ""}`;
    console.log(`  ${name.padEnd(36)}${figures}`);
  }
}

export function printRatio(label, ratio, remark = "") {
  console.log(`  → ${label}: ${Number.isFinite(ratio) ? ratio.toPrecision(3) + remark : "no peer to compare with"}`);
}

/** The median of the ratios within each round, which a drift of the machine's speed moves less than it does the times. */
export function printRatioOfRounds(label, times = [], others = []) {
  const ratios = times.map((time, round) => time / others[round]);
  const range = rangeOfMedian(ratios)?.map((end) => end.toPrecision(3));
  printRatio(label, median(ratios), range ? ` (${range.join(" to ")})` : " (too few rounds for a range)");
}
