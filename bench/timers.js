// Times functions that take nanoseconds. Each contender has a process of its own, so that none disturbs another's optimiser.
import { fork } from "node:child_process";
import { once } from "node:events";
import { NODE, reasonIn } from "./measure.js";

/**
 * Runs in a contender's process. `steps` maps names to `{ run, values, use, repeats }`, or to `{ failure }`. `use` is the
 * statement that consumes `run(value)`, and `repeats` is how often the values are run between two readings of the clock.
 */
export function answerTimings(steps) {
  const loops = {};
  const failures = {};
  for (const [name, { use, failure }] of Object.entries(steps)) {
    // The name makes each source differ, or V8 would share one loop, and what it learns, between the steps.
    const source = `let total = 0; for (const value of values) ${use}; return total; // ${name}`;
    if (failure === undefined) loops[name] = new Function("run", "values", source);
    else failures[name] = failure;
  }
  process.on("message", ([name, milliseconds]) => {
    const { run, values, repeats = 1 } = steps[name];
    let calls = 0;
    const start = performance.now();
    while (performance.now() - start < milliseconds) {
      for (let i = 0; i < repeats; i++, calls += values.length) loops[name](run, values);
    }
    process.send(((performance.now() - start) * 1e6) / calls);
  });
  process.send({ steps: Object.keys(loops), failures });
}

/** Starts a script that calls `answerTimings`. Rejects with the reason if it cannot start. */
export async function startTimer(script, args = []) {
  const child = fork(script, args, { execPath: NODE, silent: true });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(() => Promise.reject(new Error(reasonIn(output))));
  const answer = async () => (await Promise.race([once(child, "message"), ended]))[0];
  return { ...(await answer()), time: (...request) => (child.send(request), answer()), stop: () => child.kill() };
}

/**
 * Short turns in rotation meet the same noise. A first one, of `warmUp` milliseconds, is for the optimiser.
 * Stops the timers, and gives each turn's nanoseconds a value as `times[contender][step]`.
 */
export async function takeTurns(timers, steps, { turns, milliseconds, warmUp }) {
  const times = Object.fromEntries([...timers.keys()].map((name) => [name, {}]));
  try {
    for (let turn = 0; turn <= turns; turn++) {
      for (const step of steps) {
        for (const [name, timer] of timers) {
          if (!timer.steps.includes(step)) continue;
          const time = await timer.time(step, turn === 0 ? warmUp : milliseconds);
          if (turn > 0) (times[name][step] ??= []).push(time);
        }
      }
    }
  } finally {
    for (const timer of timers.values()) timer.stop();
  }
  return times;
}
