// Under Yarn's Plug'n'Play, `require` cannot load an ES module that imports another. So the packages that we require
// and that have no CommonJS are copied as that. `imports` in package.json lists them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { build } from "esbuild";
import { globSync } from "tinyglobby";

const { imports, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Tests may be reading the file. */
function update(file, text) {
  if (existsSync(file) && readFileSync(file, "utf8") === text) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

const copyOf = (alias) => `dist/cjs/vendor/${alias.slice(1)}.cjs`;

/** Writes the copies, and leads each `require` in the output to them. */
export async function copyEsmOnly() {
  for (const [alias, name] of Object.entries(imports)) {
    const { outputFiles } = await build({
      entryPoints: [name],
      bundle: true,
      external: Object.keys(dependencies),
      platform: "node",
      target: "node20",
      // Otherwise the copy would name folders of this machine.
      minifyWhitespace: true,
      banner: { js: `/*! ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/` },
      write: false,
    });
    update(copyOf(alias), outputFiles[0].text);
  }
  for (const file of globSync("dist/cjs/**/*.js")) {
    const led = (_, alias) => `require("./${posix.relative(dirname(file), copyOf(alias))}")`;
    update(file, readFileSync(file, "utf8").replace(/require\("(#[\w-]+)"\)/g, led));
  }
  update("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
}
