import { existsSync, readdirSync, readFileSync } from "node:fs";

const root = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");

/** The worker library declares `URL` and `console` at a third of the DOM's size. */
const LIBRARIES = ["es2023", "webworker"];

/** All that the compiler in the page can read, by path: the standard library, and schemafor as if installed. */
export function declarations() {
  if (!existsSync(new URL("dist/esm/runtime/index.d.ts", root)))
    throw new Error("The playground needs schemafor's declarations. Run `npm run build` first.");

  const files = { "/node_modules/schemafor/package.json": read("package.json") };
  for (const path of readdirSync(new URL("dist/esm", root), { recursive: true })) {
    const file = `dist/esm/${path.replaceAll("\\", "/")}`;
    if (file.endsWith(".d.ts") && !/\/kube\/(?:client|operator|manager)/.test(file))
      files[`/node_modules/schemafor/${file}`] = read(file);
  }
  const libraries = new Set(LIBRARIES);
  for (const name of libraries) {
    const text = read(`node_modules/typescript/lib/lib.${name}.d.ts`);
    files[`/lib/lib.${name}.d.ts`] = text;
    for (const [, referenced] of text.matchAll(/^\/\/\/ <reference lib="(.+?)"/gm)) libraries.add(referenced);
  }
  return { files, libraries: LIBRARIES.map((name) => `lib.${name}.d.ts`) };
}
