import { figuresOf, median, printRatio, ratioOf, ROUNDS } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

/** Serves every module once, then edits types. An edit is done when each schema that has the type is served anew. */
const SCRIPT = `import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "vite";
const start = performance.now();
const plugins = process.argv[2] === "plain" ? [] : [(await import("schemafor/vite")).default()];
const server = await createServer({ plugins, logLevel: "silent", server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
const serve = async (i) => (await server.transformRequest("/src/module" + i + ".ts")).code;
const cold = await Promise.all(Array.from({ length: 1000 }, (_, i) => serve(i)));
const seconds = [(performance.now() - start) / 1000];
if (plugins.length > 0) await new Promise((settled) => setTimeout(settled, 2000));

for (const edited of plugins.length > 0 ? [21, 22, 23, 24] : []) {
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
  const contenders = { "no plugin": [true, "plain"], "TypeScript 7": [true], "TypeScript 6": [false] };
  const runs = new Map(Object.keys(contenders).map((label) => [label, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [label, [isNative, ...args]] of Object.entries(contenders)) {
      const files = {
        ...application(CALLS.schemafor, 1000, 200).files,
        "tsconfig.json": tsconfig(),
        "serve.js": SCRIPT,
      };
      runs
        .get(label)
        .push(await figuresOf({ cwd: createProject("dev", isNative, files), args: ["serve.js", ...args] }));
    }
  }
  console.log("\nVite's dev server on the application");
  const coldOf = (label) => runs.get(label).map(([first]) => first);
  for (const [label, all] of runs) {
    const edits = all.flatMap((run) => run.slice(1));
    const after = edits.length > 0 ? `, after an edit ${median(edits).toFixed(2)} s` : "";
    console.log(`  ${label}: cold ${median(coldOf(label)).toFixed(2)} s${after}`);
    if (after) printRatio("the cold start over that with no plugin", ratioOf(coldOf(label), coldOf("no plugin")));
  }
}
