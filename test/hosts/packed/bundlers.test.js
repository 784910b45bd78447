import { suite } from "uvu";
import * as assert from "uvu/assert";
import { quickConfig } from "../../helpers/cli.js";
import { killCompiler } from "../../helpers/processes.js";
import {
  APP,
  assertFollowsEdits,
  assertNoProcessLeft,
  assertRebuilds,
  compilerProcesses,
  EDITS,
  FIRST,
  project,
} from "./project.js";

const BUNDLERS = [
  "vite@8",
  "vitest@4",
  "esbuild",
  "rollup@4",
  "rollup-plugin-esbuild",
  "webpack",
  "webpack-cli",
  "esbuild-loader",
];
const CONFIG = {
  "tsconfig.json": quickConfig({ module: "esnext", moduleResolution: "bundler", plugins: undefined, noEmit: true }),
};
const BAD = { "src/row.ts": "export interface Row { id: symbol }" };

for (const compiler of ["typescript@6", "typescript@7"]) {
  const test = suite(`bundlers, ${compiler}`);
  const create = (files) => project([compiler, ...BUNDLERS], { ...APP, ...CONFIG, ...files });
  const assertFails = (folder, ...command) => {
    const { status, text } = folder.write(BAD).attempt(...command);
    assert.is.not(status, 0);
    assert.match(text, /src\/main\.ts\(3,33\): error SF1001: View\.id/);
  };
  const VITE = `import schemafor from "schemafor/vite";
    export default { plugins: [schemafor()], logLevel: "warn", build: { lib: { entry: "src/main.ts", formats: ["es"], fileName: "main" }, sourcemap: true } };`;

  test("vite build, with a tsconfig that only lists projects", async () => {
    const folder = create({
      "vite.config.js": VITE,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": quickConfig({
        ...CONFIG["tsconfig.json"].compilerOptions,
        paths: { "@row": ["./src/row.ts"] },
      }),
      "src/view.ts": APP["src/view.ts"].replace("./row.js", "@row"),
    });
    assert.match(folder.run("vite", "build") + folder.run("node", "dist/main.js"), FIRST);
    assert.ok(JSON.parse(folder.read("dist/main.js.map")).sourcesContent.includes(APP["src/main.ts"]));
    await assertFollowsEdits(folder.write({ "dist/main.js": "" }), ["vite", "build", "--watch"], () =>
      folder.run("node", "dist/main.js"),
    );
    assertFails(folder, "vite", "build");
    await assertNoProcessLeft(folder);
  });

  test("the vite dev server", async () => {
    const serve = `import { createServer } from "vite";
      const server = await (await createServer({ server: { host: "127.0.0.1", port: 0 } })).listen();
      console.log(server.resolvedUrls.local[0]);`;
    const folder = create({ "vite.config.js": VITE, "serve.js": serve });
    await assertFollowsEdits(folder, ["node", "serve.js"], async ({ text }) => {
      const code = await (await fetch(`${/http:\/\/127\.0\.0\.1:\d+/.exec(text)[0]}/src/main.ts`)).text();
      const served = code
        .replace(/"[^"]*schemafor_codec\.js[^"]*"/, '"schemafor/codec"')
        .replace(/"[^"]*schemafor_tools\.js[^"]*"/, '"schemafor/tools"')
        .replace(/"[^"]*\/runtime\/codec\/support\.js[^"]*"/, '"schemafor/codec/runtime"');
      return folder.write({ "served.js": served }).run("node", "served.js");
    });
    await assertNoProcessLeft(folder);
  });

  test("the vite dev server follows types outside its root, from its start and across a restart, and then ends", async () => {
    const serve = `import { writeFileSync } from "node:fs"; import { createServer } from "vite"; import schemafor from "schemafor/vite";
      const pause = (ms) => new Promise((done) => setTimeout(done, ms));
      const server = await createServer({ root: "app", plugins: [schemafor()], logLevel: "silent", server: { middlewareMode: true, ws: false } });
      const served = () => server.transformRequest("/src/main.ts").then(({ code }) => code, ({ message }) => message);
      const edit = (type) => writeFileSync("shared/row.ts", \`export interface Row { id: \${type} }\`);
      async function follows(type, text) {
        await pause(500);
        edit(type);
        for (let tries = 0; tries < 600 && !(await served()).includes(text); tries++) await pause(50);
        console.log(text, (await served()).includes(text));
      }
      // By now the program is loaded, though nothing was requested.
      await pause(4000);
      edit('"early"');
      console.log("early", (await served()).includes("early"));
      await follows('"later"', "later");
      await follows("symbol", "SF1001");
      await follows('"mended"', "mended");
      await server.restart();
      await served();
      await follows('"restarted"', "restarted");
      await server.close();`;
    const folder = create({
      "serve.js": serve,
      "shared/row.ts": "export interface Row { id: 1 }",
      "app/tsconfig.json": quickConfig({ rootDir: "..", module: "esnext", moduleResolution: "bundler" }),
      "app/src/main.ts": `import { schemaFor } from "schemafor"; import type { Row } from "../../shared/row.js";
        export const schema = schemaFor<Row>();`,
    });
    assert.is(folder.run("node", "serve.js"), "early true\nlater true\nSF1001 true\nmended true\nrestarted true\n");
    await assertNoProcessLeft(folder);
  });

  test("a generic call gets its schema once its callee takes a Derived, in the dev server and in a watched build", async () => {
    const helper = (type) => ({ "src/helper.d.ts": `declare function take<T>(schema?: ${type}): unknown;` });
    const [plain, derived] = [helper("T"), helper('import("schemafor").Derived<T>')];
    const serve = `import { createServer } from "vite";
      const server = await createServer({ server: { middlewareMode: true, ws: false } });
      setInterval(async () => console.log("served", (await server.transformRequest("/src/main.ts")).code), 100);`;
    const folder = create({ "vite.config.js": VITE, "serve.js": serve, "src/main.ts": 'take<"asked">();', ...plain });
    const follows = (command, read) =>
      folder.write(plain).during(command, async (running) => {
        await running.until(() => read(running).includes("take()"));
        await new Promise((resolve) => setTimeout(resolve, 1000));
        folder.write(derived);
        await running.until(() => /const"?: ?"asked"/.test(read(running)));
      });
    await follows(["node", "serve.js"], ({ text }) => text);
    await follows(["vite", "build", "--watch"], () => folder.read("dist/main.js"));
    await assertNoProcessLeft(folder);
  });

  test("vite build compiles web workers, also one inside another, and follows their types", async () => {
    const config = (rest) => `import schemafor from "schemafor/vite";
      const output = { entryFileNames: "[name].mjs" };
      export default { plugins: [schemafor()], logLevel: "warn", worker: { format: "es", rollupOptions: { output }, ${rest} } };`;
    const folder = create({
      "vite.config.js": config(""),
      "index.html": '<script type="module" src="/src/page.ts"></script>',
      "src/page.ts": 'import Outer from "./outer.ts?worker"; new Outer();',
      "src/outer.ts": 'new Worker(new URL("./main.ts", import.meta.url), { type: "module" });',
    });
    const read = () => folder.run("node", "dist/main.mjs");
    await assertFollowsEdits(folder, ["vite", "build", "--watch"], read);
    folder.write({ ...APP, "vite.config.js": config("plugins: () => [schemafor()]") });
    assert.match(folder.run("vite", "build") + read(), FIRST);
    assertFails(folder.write({ "vite.config.js": config("") }), "vite", "build");
    await assertNoProcessLeft(folder);
  });

  test("the vite dev server in its bundled mode", async () => {
    const serve = `import { createServer } from "vite"; import schemafor from "schemafor/vite";
      const settings = { plugins: [schemafor()], experimental: { bundledDev: true }, server: { host: "127.0.0.1", port: 0 } };
      console.log((await (await createServer(settings)).listen()).resolvedUrls.local[0]);`;
    const folder = create({ "serve.js": serve, "index.html": '<script type="module" src="/src/main.ts"></script>' });
    await assertFollowsEdits(folder, ["node", "serve.js"], async ({ text }) => {
      const get = async (path) => (await fetch(/http:\/\/127\.0\.0\.1:\d+/.exec(text)[0] + path)).text();
      const bundle = await get(/src="(\/assets\/[^"]*)"/.exec(await get("/"))[1]);
      return bundle.replace(/\s/g, "").replace(/"?(\w+)"?:/g, '"$1":');
    });
    await assertNoProcessLeft(folder);
  });

  if (compiler === "typescript@7")
    test("the vite dev server outlives its compiler", async () => {
      const serve = `import { createServer } from "vite";
        const server = await createServer({ server: { middlewareMode: true, ws: false } });
        setInterval(() => server.ssrLoadModule("/src/main.ts").catch(console.log), 100);`;
      const folder = create({ "vite.config.js": VITE, "serve.js": serve });
      await folder.during(["node", "serve.js"], async (running) => {
        await running.until(() => running.text.includes(FIRST));
        for (const { files, printed } of EDITS) {
          killCompiler(folder);
          await new Promise((resolve) => setTimeout(resolve, 300));
          folder.write(files);
          await running.until(() => running.text.includes(printed));
        }
        assert.not.match(running.text, /error/i);
      });
      await assertNoProcessLeft(folder);
    });

  test("vitest, once with its cache on disk and then watching, in a file that the tsconfig leaves out", async () => {
    const folder = create({
      "vite.config.js": VITE,
      "main.test.ts": `import { expect, test } from "vitest"; import { schemaFor } from "schemafor"; import { schema } from "./src/main.js";
        test("schemas", () => expect([schema.title, schemaFor<1>().const]).toEqual(["View", 1]));`,
    });
    assertRebuilds(folder, () => folder.run("vitest", "run", "--experimental.fsModuleCache"));
    await assertFollowsEdits(folder.write(APP), ["vitest", "--watch"], ({ text }) => text);
    await assertNoProcessLeft(folder);
  });

  test("esbuild ends the compiler with the build, and watches", async () => {
    const settings = `import * as esbuild from "esbuild"; import schemafor from "schemafor/esbuild";
      const settings = { entryPoints: ["src/main.ts"], bundle: true, format: "esm", outfile: "out.js", plugins: [schemafor()] };`;
    const folder = create({
      "build.js": `${settings} await esbuild.build(settings); console.log("built"); if (process.argv[2]) setInterval(() => {}, 1000);`,
      "watch.js": `${settings} const context = await esbuild.context(settings); await context.watch();
        process.on("SIGTERM", () => context.dispose().then(() => process.exit()));`,
    });
    await folder.during(["node", "build.js", "stay"], async (running) => {
      await running.until(() => running.text.includes("built"));
      await assertNoProcessLeft(folder);
    });
    await assertFollowsEdits(folder.write({ "out.js": "" }), ["node", "watch.js"], () => {
      // This also shows that a running compiler would have been seen.
      assert.is(compilerProcesses(folder).length, compiler === "typescript@7" ? 1 : 0);
      return folder.run("node", "out.js");
    });
    assertFails(folder, "node", "build.js");
  });

  test("rollup, with a cache and watching", async () => {
    const config = (plugins) => `import esbuild from "rollup-plugin-esbuild"; import schemafor from "schemafor/rollup";
      export default { input: "src/main.ts", external: [/^schemafor/], output: { file: "out.js" }, plugins: [${plugins}] };`;
    const folder = create({
      "rollup.config.js": config("schemafor(), esbuild()"),
      "late.config.js": config("esbuild(), schemafor()"),
      "cached.js": `import fs from "node:fs"; import { rollup } from "rollup"; import config from "./rollup.config.js";
        const bundle = await rollup({ ...config, cache: fs.existsSync("cache.json") ? JSON.parse(fs.readFileSync("cache.json")) : undefined });
        await bundle.write(config.output);
        fs.writeFileSync("cache.json", JSON.stringify(bundle.cache));`,
    });
    assertRebuilds(folder, () => folder.run("node", "cached.js") + folder.run("node", "out.js"));
    await assertFollowsEdits(folder.write(APP), ["rollup", "-c", "--watch"], () => folder.run("node", "out.js"));
    assert.match(folder.attempt("rollup", "-c", "late.config.js").text, /SF1008: Another plugin removed the types/);
    assertFails(folder, "rollup", "-c");
    await assertNoProcessLeft(folder);
  });

  test("webpack, with its cache on disk and watching", async () => {
    const config = (options) => `const schemafor = require("schemafor/webpack");
      module.exports = {
        mode: "development", devtool: false, entry: "./src/main.ts", output: { filename: "main.cjs" }, stats: "errors-warnings",
        cache: { type: "filesystem", cacheDirectory: __dirname + "/cache" },
        module: { rules: [{ test: /\\.ts$/, loader: "esbuild-loader" }] },
        plugins: [schemafor(${options})],
      };`;
    const folder = create({ "webpack.config.cjs": config("") });
    const build = () => folder.run("webpack") + folder.run("node", "dist/main.cjs");
    assertRebuilds(folder, build);
    folder.write({ "webpack.config.cjs": config("{ descriptions: false }") });
    assert.match(build(), '{"id":{"type":"boolean"}}');
    folder.write({ ...APP, "webpack.config.cjs": config("") });
    await assertFollowsEdits(folder, ["webpack", "--watch"], () => folder.run("node", "dist/main.cjs"));
    assertFails(folder, "webpack");
    await assertNoProcessLeft(folder);
  });

  test("node --import schemafor/register, in ESM and CommonJS", async () => {
    const folder = create({
      "src/index.ts":
        'import { schema } from "./main.js"; import "./plain"; import { type } from "./old.cjs"; throw new Error(`${schema.title} ${type}`);',
      "src/plain.ts": "export enum Kept { A }",
      "src/old.cts":
        'import { schemaFor } from "schemafor"; import "./other.cjs"; export const type = schemaFor<null>().type; console.log(type);',
      "src/other.cts": "const n: number = 1; export { n };",
    });
    const node = (...args) => folder.attempt("node", "--import", "schemafor/register", ...args);
    const { stdout, text } = node("src/index.ts");
    assert.is(stdout, `${FIRST}\nnull\n`, text);
    assert.match(text, /Error: View null\n.*src\/index\.ts:1:95/);
    assert.is(node("src/old.cts").text, "null\n");
    assertFails(folder, "node", "--import", "schemafor/register", "src/main.ts");
    await assertNoProcessLeft(folder);
  });

  test.run();
}
