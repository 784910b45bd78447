import { fork } from "node:child_process";
import { once } from "node:events";
import { TSPC, TTSC } from "./build.js";
import { execute, BENCH, median, NODE, printRatioOfRounds, ROUNDS, SCHEMAFOR } from "./measure.js";
import { REAL_TYPES } from "../test/helpers/real-types.js";
import { createProject, tsconfig } from "./workloads.js";

const TYPES = {
  small: `interface T {
    id: number; name: string; email: string; active: boolean; role: "admin" | "user" | "guest"; score?: number;
    tags: string[]; address: { street: string; city: string; zip: string };
  }`,
  webhooks: REAL_TYPES.WebhookEvent,
};

const TYPIA = `import typia from "typia"; export const is = typia.createIs<T>(), decode = typia.createAssert<T>();`;
const MODULES = {
  schemafor: `import { codecFor } from "schemafor/codec"; const codec = codecFor<T>();
    export const schema = codec.schema, is = codec.is, decode = codec.decode;`,
  typia12: TYPIA,
  typia14: TYPIA,
};
const BUILDS = { schemafor: [SCHEMAFOR, "build"], typia12: [TSPC], typia14: [TTSC] };

/** Ajv and Zod get their validators from our schema, except that Zod's small one is written as its users would. */
const LOADERS = {
  schemafor: (workload) => `await import("../codec-schemafor-${workload}/out/main.js")`,
  typia12: (workload) => `await import("../codec-typia12-${workload}/out/main.js")`,
  typia14: (workload) => `await import("../../native/.cache/codec-typia14-${workload}/out/main.js")`,
  ajv: (workload) => `await (async () => {
    const { Ajv2020 } = await import("ajv/dist/2020.js");
    const is = new Ajv2020().compile((${LOADERS.schemafor(workload)}).schema);
    return { is, decode(value) { if (!is(value)) throw new Error("invalid"); return value; } };
  })()`,
  zod: (workload) => `await (async () => {
    const { z } = await import("zod"), text = z.string();
    const schema = ${
      workload === "small"
        ? `z.object({ id: z.number(), name: text, email: text, active: z.boolean(), role: z.enum(["admin", "user", "guest"]), score: z.number().optional(),
            tags: z.array(text), address: z.object({ street: text, city: text, zip: text }) })`
        : `z.fromJSONSchema((${LOADERS.schemafor(workload)}).schema)`
    };
    return { is: (value) => schema.safeParse(value).success, decode: (value) => schema.parse(value) };
  })()`,
};

const VALUES = {
  small: `((one) => ({
    accepts: Array.from({ length: 100 }, (_, id) => JSON.parse(JSON.stringify({ ...one, id, score: id % 2 ? id : undefined }))),
    rejects: [{ ...one, role: "root" }, { ...one, address: {} }, { ...one, tags: [1] }],
  }))({ id: 0, name: "Ada", email: "ada@example.com", active: true, role: "user", tags: ["a", "b"], address: { street: "s", city: "c", zip: "z" } })`,
  webhooks: `(await import("${BENCH}/../test/support/real-types.js")).REAL_VALUES.WebhookEvent`,
};

const timing = (loader, values) => `const validator = ${loader}, { accepts, rejects } = ${values};
  const wrong = accepts.filter((value) => !validator.is(value)).length + rejects.filter((value) => validator.is(value)).length;
  if (wrong > 0) throw new Error(wrong + " wrong verdicts");
  const newLoop = (name) => new Function("check", "values", "let passed = 0; for (const value of values) if (check(value)) passed++; return passed; // " + name);
  const loops = { is: newLoop("is"), decode: newLoop("decode") };
  process.on("message", ([name, milliseconds]) => {
    let calls = 0;
    const start = performance.now();
    while (performance.now() - start < milliseconds) for (let i = 0; i < 1000 / accepts.length; i++) calls += loops[name](validator[name], accepts);
    process.send(((performance.now() - start) * 1e6) / calls);
  });
  process.send("ready");`;

const STEPS = ["is", "decode"];

/** A process that times its validator when asked. Rejects with its output if it cannot start. */
async function startTimer(cwd, name) {
  const child = fork(`${name}.js`, { cwd, execPath: NODE, silent: true });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(() => Promise.reject(new Error(output)));
  const answer = async () => (await Promise.race([once(child, "message"), ended]))[0];
  await answer();
  return { time: (...request) => (child.send(request), answer()), stop: () => child.kill() };
}

export default async function codec() {
  for (const [workload, types] of Object.entries(TYPES)) {
    const failures = new Map();
    const reason = (output) =>
      (/^.*error.*$/im.exec(output.replace(/^.*throw .*$/gm, ""))?.[0] ?? output).trim().slice(0, 110);
    for (const [name, source] of Object.entries(MODULES)) {
      const config = tsconfig(source === TYPIA ? [{ transform: "typia/lib/transform" }] : undefined);
      const cwd = createProject(`codec-${name}-${workload}`, name === "typia14", {
        "tsconfig.json": config,
        "src/main.ts": `${types}\n${source}`,
      });
      const { status, output } = await execute({
        cwd,
        args: BUILDS[name],
      });
      if (status !== 0) failures.set(name, reason(output));
    }
    const scripts = Object.entries(LOADERS).map(([name, loader]) => [
      `${name}.js`,
      timing(loader(workload), VALUES[workload]),
    ]);
    const cwd = createProject("codec", false, Object.fromEntries(scripts));
    const timers = new Map();
    for (const name of Object.keys(LOADERS).filter((one) => !failures.has(one))) {
      await startTimer(cwd, name).then(
        (timer) => timers.set(name, timer),
        ({ message }) => failures.set(name, reason(message)),
      );
    }
    // Short turns in rotation meet the same noise. The first, long one is for the optimiser.
    const times = Object.fromEntries(Object.keys(LOADERS).map((name) => [name, { is: [], decode: [] }]));
    for (let turn = 0; turn <= (workload === "small" ? 25 * ROUNDS : 1); turn++) {
      for (const step of STEPS) {
        for (const [name, timer] of timers) {
          const time = await timer.time(step, turn === 0 ? 500 : workload === "small" ? 15 : 500);
          if (turn > 0) times[name][step].push(time);
        }
      }
    }
    for (const timer of timers.values()) timer.stop();

    console.log(`\ncodec on ${workload}, nanoseconds a value`);
    for (const [name, own] of Object.entries(times)) {
      const figures = () => STEPS.map((step) => `${step} ${median(own[step]).toFixed(1).padStart(9)}`).join("   ");
      console.log(`  ${name.padEnd(12)}${failures.has(name) ? `FAILED: ${failures.get(name)}` : figures()}`);
    }
    for (const peer of ["ajv", "zod", "typia12", "typia14"]) {
      for (const step of STEPS)
        printRatioOfRounds(`${step}, times as fast as ${peer}`, times[peer][step], times.schemafor[step]);
    }
  }
}
