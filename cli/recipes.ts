import { join } from "node:path";
import { isFile, readText } from "../support/files/index.js";
import type { Installed } from "../hosts/project/index.js";
import { nextConfigIn } from "./edit-next-config.js";
import { peerRecipes } from "./peer-scripts.js";

export interface Setting extends Installed {
  readonly folder: string;
  /** The commands that compile the project. */
  readonly build: string;
  readonly tspc: string;
}

function manifestOf(
  folder: string,
): Partial<Record<"dependencies" | "devDependencies" | "scripts", Record<string, unknown>>> {
  try {
    return { ...(JSON.parse(readText(join(folder, "package.json")).text) as object) };
  } catch {
    return {};
  }
}

const plugin = (file: string, entry: string, key = "plugins"): string =>
  `In ${file}, first among the plugins:\n  import schemafor from "schemafor/${entry}";\n  ${key}: [schemafor()],`;

/** What is left for the user to do, for each tool that the project seems to use. */
export function recipesFor(setting: Setting): string[] {
  const { folder, version, build, tspc } = setting;
  const { dependencies, devDependencies, scripts } = manifestOf(folder);
  const packages = new Set(Object.keys({ ...dependencies, ...devDependencies }));
  const has = (...names: string[]): boolean => names.some((name) => packages.has(name) || isFile(join(folder, name)));
  const major = Number.parseInt(version);
  const patch = `ts-patch@${major === 5 ? 3 : 4}`;
  const next = nextConfigIn(folder);
  const nextConfig = next ? readText(next).text : "";
  const nest = `For nest build and nest start, patch the compiler now and after each install:\n  npm install -D ${patch}\n  npm pkg set scripts.prepare="ts-patch install"\n  npm run prepare`;

  const builders = [
    has("next") &&
      (nextConfig.includes("withSchemafor")
        ? "Next.js is set up. Run next dev or next build as before."
        : nextConfig.includes("module.exports")
          ? 'In next.config:\n  const { withSchemafor } = require("schemafor/next");\n  module.exports = withSchemafor(config);'
          : 'In next.config:\n  import { withSchemafor } from "schemafor/next";\n  export default withSchemafor(config);'),
    has("vite") && plugin("vite.config", "vite"),
    has("@nestjs/cli") && (major < 7 ? nest : `In place of nest build, which needs TypeScript 6:\n  ${build}`),
    has("bun", "@types/bun", "bunfig.toml", "bun.lock", "bun.lockb") &&
      'In bunfig.toml:\n  preload = ["schemafor/bun"]\n  [test]\n  preload = ["schemafor/bun"]',
    has("tsup") &&
      `${plugin("tsup.config", "esbuild", "esbuildPlugins")}\nTo watch files that hold only types too:\n  npx tsup --watch src`,
    has("tsdown") && plugin("tsdown.config", "rolldown"),
    has("rolldown") && plugin("rolldown.config", "rolldown"),
    has("@rspack/core", "@rspack/cli") && plugin("rspack.config", "rspack"),
    ...["rollup", "webpack"].map((name) => has(name) && plugin(`${name}.config`, name)),
    has("deno.json", "deno.jsonc", "metro", "react-native", "@swc/cli") &&
      "With no plugin, write a module and import that:\n  npx schemafor generate src/api.ts --out src/api.schemas.ts --codecs",
  ].filter((text) => text !== false);
  const runners = [
    has("tsx") &&
      "Run a file with:\n  npx tsx --import schemafor/register src/main.ts\nTo watch files that hold only types too:\n  npx tsx watch --include src --import schemafor/register src/main.ts",
    has("esbuild") && plugin("the options of esbuild", "esbuild"),
    has("vitest") && !has("vite") && plugin("vitest.config", "vite"),
    has("jest") && 'In jest.config:\n  transform: { "\\\\.tsx?$": "schemafor/jest" },',
  ].filter((text) => text !== false);

  const other =
    major >= 7
      ? ""
      : isInstalled(setting, "ts-patch")
        ? `\nor:\n  ${tspc}`
        : `\nor, after npm install -D ${patch}:\n  ${tspc}`;
  return [
    ...(builders.length > 0 ? builders : [`Build with TypeScript ${version}:\n  ${build}${other}`]),
    ...runners,
    ...peerRecipes({ ...scripts }),
  ];
}

function isInstalled({ load }: Installed, name: string): boolean {
  try {
    return Boolean(load.resolve(name));
  } catch {
    return false;
  }
}
