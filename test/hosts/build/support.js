import { existsSync, readdirSync, readFileSync } from "node:fs";
import { quickConfig } from "../../helpers/cli.js";

export const part = (references, options) =>
  quickConfig({ composite: true, lib: ["es2022"], ...options }, { references: references.map((path) => ({ path })) });

/** Three projects, of which the last prints the description of a type from the first. */
export const chain = () => ({
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "base/tsconfig.json": part([]),
  "base/src/types.ts": "/** one */\nexport interface T {}",
  "base/src/code.ts": "export const n: number = 1;",
  "middle/tsconfig.json": part(["../base"]),
  "middle/src/types.ts": 'export type { T } from "../../base/src/types.js";',
  "app/tsconfig.json": part(["../middle"]),
  "app/src/main.ts": `import { schemaFor } from "schemafor";
    import type { T } from "../../middle/src/types.js";
    declare const console: { log(text: unknown): void };
    console.log(schemaFor<T>().description);`,
});

export const builtIn = (text) => Array.from(text.matchAll(/^Building (\w+)\//gm), ([, name]) => name);

/** Builds, and gives the folders of the projects that were not skipped. */
export const builtBy = (project, ...flags) => builtIn(project.run("schemafor", "build", "--verbose", ...flags));

/** The texts of all files in the `out` folders, by path. */
export function outputsOf({ folder }) {
  const paths = readdirSync(folder)
    .filter((name) => existsSync(`${folder}/${name}/out`))
    .flatMap((name) => readdirSync(`${folder}/${name}/out`, { recursive: true }).map((file) => `${name}/out/${file}`));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(`${folder}/${path}`, "utf8")]));
}
