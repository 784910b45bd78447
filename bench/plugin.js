// The plugin's cost is no larger than the drift between two builds, so it is measured apart, and with many more rounds.
import { builder, OURS, TSPC } from "./build.js";
import { printRatioOfRounds, printResults, race, ROUNDS } from "./measure.js";
import { CALLS } from "./workloads.js";

export default async function plugin() {
  const results = await race(
    {
      "tspc, no plugin": builder("plain", false, CALLS.schemafor, undefined, [TSPC]),
      "tspc, schemafor": builder("plugin", false, CALLS.schemafor, OURS, [TSPC]),
    },
    3 * ROUNDS,
  );
  printResults(`the plugin, medians of ${3 * ROUNDS} runs`, results);
  const [plain, ours] = Object.values(results);
  printRatioOfRounds("tspc with the plugin over without", ours.times, plain.times);
}
