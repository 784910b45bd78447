import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { builder } from "./build.js";
import { printRatio, printResults, race, SCHEMAFOR } from "./measure.js";
import { CALLS, createProject, tsconfig } from "./workloads.js";

function manyTypes(count) {
  const types = Array.from(
    { length: count },
    (_, i) =>
      `/** Type ${i}. */\nexport interface T${i} { id: string; kind: "a" | "b"; left?: T${(2 * i + 1) % count}; right?: T${(2 * i + 2) % count}[] }`,
  );
  const cwd = createProject(`types${count}`, true, { "tsconfig.json": tsconfig(), "src/main.ts": types.join("\n") });
  const check = () => {
    if (Object.keys(JSON.parse(readFileSync(`${cwd}/out.json`, "utf8")).$defs).length !== count - 1)
      throw new Error("definitions are missing");
  };
  return { cwd, args: [SCHEMAFOR, "generate", "src/main.ts", "--type", "T0", "--out", "out.json"], check };
}

function manyCalls(count) {
  return builder(`calls${count}`, true, CALLS.schemafor, [], [SCHEMAFOR, "build"], [count, count]);
}

function muchData(count) {
  const main = `import { codecFor } from "schemafor/codec";
    type Row = { kind: "a"; at: Date; tags: Set<string> } | { kind: "b"; n: number };
    const codec = codecFor<Row[]>();
    const rows = Array.from({ length: ${count} }, (_, n) => (n % 2 ? { kind: "b", n } : { kind: "a", at: "2030-01-02T03:04:05.000Z", tags: ["x", "y"] }));
    if (codec.stringify(codec.decode(rows)) !== JSON.stringify(rows)) throw new Error("the round trip changed the data");`;
  const cwd = createProject(`data${count}`, true, { "tsconfig.json": tsconfig(), "src/main.ts": main });
  execFileSync(process.execPath, [SCHEMAFOR, "build"], { cwd });
  return { cwd, args: ["out/main.js"], check() {} };
}

export default async function scaling() {
  for (const [what, make, count] of [
    ["types", manyTypes, 1000],
    ["calls", manyCalls, 200],
    ["rows of data", muchData, 100_000],
  ]) {
    const results = await race({ [`${count} ${what}`]: make(count), [`${count * 10} ${what}`]: make(count * 10) });
    printResults(`ten times the ${what}`, results);
    const [small, large] = Object.values(results);
    printRatio("time", large.seconds / small.seconds);
    printRatio("memory", large.megabytes / small.megabytes);
  }
}
