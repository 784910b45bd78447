import { figuresOf, median, printRatioOfRounds, ROUNDS } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

/** Serves every module once, then edits types. An edit is done when each schema that has the type is served anew. */
const SCRIPT = `import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "vite";
const start = performance.now();
const [mode] = process.argv.slice(2);
const plugins = mode === "plain" ? [] : [(await import("schemafor/vite")).default()];
const server = await createServer({ plugins, logLevel: "silent", server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
const serve = async (i) => (await server.transformRequest("/src/module" + i + ".ts")).code;
const cold = await Promise.all(Array.from({ length: 1000 }, (_, i) => serve(i)));
const seconds = [(performance.now() - start) / 1000];
if (mode === "edits") await new Promise((settled) => setTimeout(settled, 2000));

for (const edited of mode === "edits" ? [21, 22, 23, 24] : []) {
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

const { files: APPLICATION } = application(CALLS.schemafor, 1000, 200);

/** Every module calls a generic function of the application's, where it had the standard library's. */
const OWN_GENERICS = {
  ...Object.fromEntries(
    Object.entries(APPLICATION).map(([name, text]) => [
      name,
      `import { table } from "./table.js";\n${text.replace("new Map<", "table<")}`,
    ]),
  ),
  "src/table.ts": "export const table = <K, V>(entries?: [K, V][]) => new Map(entries);",
};
const RELAY = { "src/relay.ts": 'export { schemaFor as schemaOf } from "schemafor";' };

export default async function devServer() {
  const contenders = {
    "no plugin": [APPLICATION, true, "plain"],
    "TypeScript 7": [APPLICATION, true, "edits"],
    "TypeScript 6": [APPLICATION, false, "edits"],
    "TypeScript 7, a generic call in every module": [OWN_GENERICS, true, "cold"],
    "the same with a relay": [{ ...OWN_GENERICS, ...RELAY }, true, "cold"],
  };
  const runs = new Map(Object.keys(contenders).map((label) => [label, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [label, [sources, isNative, ...args]] of Object.entries(contenders)) {
      const files = {
        ...sources,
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
    if (label !== "no plugin")
      printRatioOfRounds("the cold start over that with no plugin", coldOf(label), coldOf("no plugin"));
  }
}
