import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { quickConfig } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";
import { APP, emptyFolder, FIRST, installInto, tarball } from "./project.js";

const FILES = {
  ...APP,
  "package.json": { private: true, type: "module" },
  "yarn.lock": "",
  "tsconfig.json": quickConfig(),
  "src/rule.ts": `import { customResource } from "schemafor/kube";
    /** @rule self.count > 0 */ interface Spec { count: number }
    export const Job = customResource<Spec>({ group: "example.com", version: "v1", kind: "Job" });`,
  "bundle.js": `import { build } from "esbuild"; import schemafor from "schemafor/esbuild";
    await build({ entryPoints: ["src/main.ts"], bundle: true, packages: "external", format: "esm", sourcemap: true, outdir: "bundle", plugins: [schemafor()] });
    await import("./bundle/main.js");`,
  "entries.js": `import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    for (const key of Object.keys(require("schemafor/package.json").exports).filter((key) => !/json|register|bun/.test(key)))
      await (process.argv[2] === "require" ? require("schemafor" + key.slice(1)) : import("schemafor" + key.slice(1)));`,
};

let folder;
let modules;
const yarnOn = (node, ...args) => folder.run(node, join(modules, "@yarnpkg/cli-dist/bin/yarn.js"), ...args);

setUp(test, () => {
  const tools = emptyFolder();
  installInto(tools, "@yarnpkg/cli-dist@4", "node@22");
  modules = join(tools.folder, "node_modules");
  folder = emptyFolder().write(FILES);
  const npmRegistryServer = folder.run("npm", "config", "get", "registry").trim();
  const unsafeHttpWhitelist = [new URL(npmRegistryServer).hostname];
  const globalFolder = join(tools.folder, "yarn");
  folder.write({ ".yarnrc.yml": { enableTelemetry: false, globalFolder, npmRegistryServer, unsafeHttpWhitelist } });
  yarnOn(process.execPath, "add", `schemafor@file:${tarball()}`, "typescript@6", "esbuild");
});

for (const [name, node] of [
  [`Node ${Number.parseInt(process.versions.node)}`, () => process.execPath],
  ["Node 22", () => join(modules, "node/bin/node")],
]) {
  const yarn = (...args) => yarnOn(node(), ...args);

  test(`Plug'n'Play on ${name}: every entry point loads`, () => {
    for (const way of ["import", "require"]) yarn("node", "entries.js", way);
  });

  test(`Plug'n'Play on ${name}: crd, which runs register, and a bundler`, () => {
    assert.match(yarn("schemafor", "crd", "src/rule.ts"), "rule: self.count > 0");
    assert.match(yarn("node", "bundle.js"), FIRST);
  });
}

test.run();
