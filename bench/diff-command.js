// Times `schemafor diff` on two releases of two large schemas.
import { loadavg } from "node:os";
import { BENCH, execute, median, ROUNDS, SCHEMAFOR } from "./measure.js";
import { schemaFiles, titleOf } from "./releases/releases.js";

/** vega-lite's nearer pair of releases differs in too little to be a test of speed. */
const ROOTS = [
  { name: "webhooks-types", type: "WebhookEvent" },
  { name: "vega-lite", type: "TopLevelSpec", from: "older" },
];

export default async function diffCommand() {
  for (const { name, type, from } of ROOTS) {
    const files = schemaFiles(name, { type, from });
    console.log(`\n${type}, ${titleOf(name, from)}`);
    for (const flags of [[], ["--format", "json"]]) {
      const command = { cwd: BENCH, args: [SCHEMAFOR, "diff", ...files, ...flags] };
      // A break ends with the code 1, which `race` would take for a failure.
      const { status, output, megabytes } = await execute(command, true);
      if (status > 1 || !/^Backward compatible: |"verdict"/m.test(output)) throw new Error(output);
      const times = [];
      while (times.length < ROUNDS) times.push((await execute(command)).seconds);
      const figures = `${median(times).toFixed(2).padStart(6)} s ${megabytes.toFixed(0).padStart(5)} MB`;
      console.log(`  ${["diff", ...flags].join(" ").padEnd(36)}${figures}, at a load of ${loadavg()[0].toFixed(1)}`);
    }
  }
}
