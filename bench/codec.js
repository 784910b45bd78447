import { compile } from "./compile.js";
import { BENCH, median, printRatioOfRounds, ROUNDS } from "./measure.js";
import { REAL_TYPES } from "../test/helpers/real-types.js";
import { startTimer, takeTurns } from "./timers.js";
import { createProject } from "./workloads.js";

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

/** Ajv and Zod get their validators from our schema, except that Zod's small one is written as its users would. */
const LOADERS = {
  schemafor: (workload) => `await import("../../native/.cache/codec-schemafor-${workload}/out/main.js")`,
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
  webhooks: `(await import("${BENCH}/../test/helpers/real-types.js")).REAL_VALUES.WebhookEvent`,
};

const timing = (loader, values) => `const validator = ${loader}, { accepts, rejects } = ${values};
  const wrong = accepts.filter((value) => !validator.is(value)).length + rejects.filter((value) => validator.is(value)).length;
  if (wrong > 0) throw new Error(wrong + " wrong verdicts");
  const { answerTimings } = await import("../../timers.js");
  const step = (run) => ({ run, values: accepts, use: "if (run(value)) total++", repeats: 1000 / accepts.length });
  answerTimings({ is: step(validator.is), decode: step(validator.decode) });`;

const STEPS = ["is", "decode"];

export default async function codec() {
  for (const [workload, types] of Object.entries(TYPES)) {
    const failures = new Map();
    for (const [name, source] of Object.entries(MODULES)) {
      await compile(`codec-${name}-${workload}`, `${types}\n${source}`, name).catch(({ message }) =>
        failures.set(name, message),
      );
    }
    const scripts = Object.entries(LOADERS).map(([name, loader]) => [
      `${name}.js`,
      timing(loader(workload), VALUES[workload]),
    ]);
    const cwd = createProject("codec", false, Object.fromEntries(scripts));
    const timers = new Map();
    for (const name of Object.keys(LOADERS).filter((one) => !failures.has(one))) {
      await startTimer(`${cwd}/${name}.js`).then(
        (timer) => timers.set(name, timer),
        ({ message }) => failures.set(name, message),
      );
    }
    const pace = workload === "small" ? { turns: 25 * ROUNDS, milliseconds: 15 } : { turns: 1, milliseconds: 500 };
    const times = await takeTurns(timers, STEPS, { ...pace, warmUp: 500 });

    console.log(`\ncodec on ${workload}, nanoseconds a value`);
    for (const name of Object.keys(LOADERS)) {
      const figures = () =>
        STEPS.map((step) => `${step} ${median(times[name][step]).toFixed(1).padStart(9)}`).join("   ");
      console.log(`  ${name.padEnd(12)}${failures.has(name) ? `FAILED: ${failures.get(name)}` : figures()}`);
    }
    for (const peer of ["ajv", "zod", "typia12", "typia14"]) {
      for (const step of STEPS)
        printRatioOfRounds(`${step}, times as fast as ${peer}`, times[peer]?.[step], times.schemafor?.[step]);
    }
  }
}
