// Under Yarn's Plug'n'Play, `require` cannot load an ES module that imports another. So the packages that we require
// and that have no CommonJS are copied as that. `imports` in package.json lists them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

const { imports, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Tests may be reading the file. */
function update(file, text) {
  if (existsSync(file) && readFileSync(file, "utf8") === text) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** Writes the copies, and the package.json that leads to them. */
export async function copyEsmOnly() {
  const copies = {};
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
    copies[alias] = `./vendor/${alias.slice(1)}.cjs`;
    update(`dist/cjs/${copies[alias]}`, outputFiles[0].text);
  }
  update("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false, imports: copies })}\n`);
}
