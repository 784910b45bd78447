// What a server does with a codec on every request: strip, coerce, stringify and explain.
// ONLY=schemafor, or a list such as ONLY=schemafor,sury, leaves the other contenders out.
import { compile } from "./compile.js";
import { BENCH, median, printRatioOfRounds, ROUNDS } from "./measure.js";
import { CASES } from "./paths/cases.js";
import { SCHEMAFOR_SOURCE, TYPIA_SOURCE } from "./paths/sources.js";
import { startTimer, takeTurns } from "./timers.js";

const written = (name) => async () => `${BENCH}/paths/${name}.js`;

/** Each gives the path of a module that exports a function for each case that it can do. */
const CONTENDERS = {
  schemafor: () => compile("paths-schemafor", SCHEMAFOR_SOURCE),
  zod: written("zod"),
  sury: written("sury"),
  valibot: written("valibot"),
  typia12: () => compile("paths-typia12", TYPIA_SOURCE, "typia12"),
  "fast-json-stringify": written("fast-json-stringify"),
  "fast-json-stringify-concat": written("fast-json-stringify-concat"),
  "JSON.stringify": written("json"),
};

function chosenContenders() {
  const all = Object.keys(CONTENDERS);
  const names = process.env.ONLY ? [...new Set(process.env.ONLY.split(","))] : all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new Error(`There is no contender "${unknown}". There are: ${all.join(", ")}.`);
  return names;
}

export default async function paths() {
  const names = chosenContenders();
  const timers = new Map();
  const failures = new Map();
  for (const name of names) {
    try {
      timers.set(name, await startTimer(`${BENCH}/paths/timer.js`, [await CONTENDERS[name]()]));
    } catch ({ message }) {
      failures.set(name, message);
    }
  }
  const times = await takeTurns(timers, Object.keys(CASES), { turns: 15 * ROUNDS, milliseconds: 10, warmUp: 300 });

  for (const [step, { title }] of Object.entries(CASES)) {
    console.log(`\n${title}, nanoseconds a value`);
    const timesOf = (name) => times[name]?.[step];
    for (const name of names) {
      const failure = failures.get(name) ?? timers.get(name).failures[step];
      if (failure !== undefined) console.log(`  ${name.padEnd(28)}FAILED: ${failure}`);
      else if (timesOf(name)) console.log(`  ${name.padEnd(28)}${median(timesOf(name)).toFixed(0).padStart(8)}`);
    }
    const [fastest] = names
      .filter((name) => name !== "schemafor" && timesOf(name))
      .toSorted((a, b) => median(timesOf(a)) - median(timesOf(b)));
    if (fastest && timesOf("schemafor"))
      printRatioOfRounds(`times as long as the fastest peer, ${fastest}`, timesOf("schemafor"), timesOf(fastest));
  }
}
