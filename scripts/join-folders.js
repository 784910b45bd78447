// Folders import each other only through their index. So one file can stand for each folder that every build loads,
// which spares Node finding most modules, and a getter for each call of a re-exported function.
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { globSync } from "tinyglobby";

/** Leaves an import of another folder as it is written, so that each folder is loaded once. */
const otherFolders = {
  name: "other-folders",
  setup: ({ onResolve }) => onResolve({ filter: /^\..*\/index\.js$/ }, ({ path }) => ({ path, external: true })),
};

export async function joinFolders() {
  const { metafile } = await build({
    entryPoints: globSync("{hosts/project,support,transformer}/**/index.ts", { ignore: "transformer/plugin" }),
    outbase: ".",
    outdir: "dist/cjs",
    bundle: true,
    plugins: [otherFolders],
    packages: "external",
    external: ["#*"],
    platform: "node",
    target: "node20",
    footer: { js: "module.exports = { ...module.exports };" },
    metafile: true,
  });
  for (const source of Object.keys(metafile.inputs))
    if (!source.endsWith("/index.ts")) rmSync(`dist/cjs/${source.replace(/\.ts$/, ".js")}`);
}
