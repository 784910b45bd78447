import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { declarations } from "./declarations.js";

const embedDeclarations = {
  name: "declarations",
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:declarations$/ }, ({ path }) => ({ path, namespace: "embedded" }));
    bundler.onLoad({ filter: /./, namespace: "embedded" }, () => ({
      contents: JSON.stringify(declarations()),
      loader: "json",
    }));
  },
};

/** Writes the whole site to `out/`, and returns that folder. */
export async function buildPage() {
  const outdir = fileURLToPath(new URL("out", import.meta.url));
  await build({
    absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
    entryPoints: {
      index: "src/index.html",
      icon: "src/icon.svg",
      style: "src/style.css",
      main: "src/main.ts",
      "compiler-worker": "src/compiler/worker.ts",
      "validator-worker": "src/validator/worker.ts",
    },
    outdir,
    bundle: true,
    minify: true,
    target: "es2022",
    // The UMD build of jsonc-parser hides its imports from a bundler.
    mainFields: ["browser", "module", "main"],
    loader: { ".html": "copy", ".svg": "copy" },
    plugins: [embedDeclarations],
    logLevel: "error",
  });
  return outdir;
}
