import { execute, median, printRatio, ROUNDS } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

/** Serves every module once, then edits types. An edit is done when each schema that has the type is served anew. */
const SCRIPT = `import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "vite";
import schemafor from "schemafor/vite";
const start = performance.now();
const server = await createServer({ plugins: [schemafor()], logLevel: "silent", server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
const serve = async (i) => (await server.transformRequest("/src/module" + i + ".ts")).code;
const cold = await Promise.all(Array.from({ length: 1000 }, (_, i) => serve(i)));
const seconds = [(performance.now() - start) / 1000];
await new Promise((settled) => setTimeout(settled, 3000));

for (const edited of [21, 22, 23, 24, 26]) {
  const affected = [...cold.keys()].filter((i) => cold[i].includes('"name' + edited + '"'));
  if (affected.length === 0) throw new Error("no schema has the type");
  const file = "src/module" + edited + ".ts", original = readFileSync(file, "utf8"), before = performance.now();
  writeFileSync(file, original.replace("count: number", "count: number; edit" + edited + ": true"));
  for (const i of affected) while (!(await serve(i)).includes("edit" + edited)) await new Promise((later) => setTimeout(later, 1));
  seconds.push((performance.now() - before) / 1000);
  await new Promise((settled) => setTimeout(settled, 500));
}
console.log(JSON.stringify(seconds));
await server.close();`;

export default async function devServer() {
  console.log("\nVite's dev server on the application");
  for (const [label, isNative] of [
    ["TypeScript 7", true],
    ["TypeScript 6", false],
  ]) {
    const runs = [];
    for (let round = 0; round < Math.min(ROUNDS, 3); round++) {
      const cwd = createProject("dev", isNative, {
        ...application(CALLS.schemafor, 1000, 200).files,
        "tsconfig.json": tsconfig(),
        "serve.js": SCRIPT,
      });
      const { status, output } = await execute({ cwd, args: ["serve.js"] });
      if (status !== 0) throw new Error(output);
      runs.push(JSON.parse(output));
    }
    const [cold, edit] = [median(runs.map(([first]) => first)), median(runs.flatMap((run) => run.slice(2)))];
    console.log(
      `  ${label}: cold ${cold.toFixed(2)} s, after the first edit ${median(runs.map((run) => run[1])).toFixed(2)} s, after a later one ${edit.toFixed(3)} s`,
    );
    printRatio("a later edit over a cold start", edit / cold);
  }
}
