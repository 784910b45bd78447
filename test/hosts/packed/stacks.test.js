import { rmSync } from "node:fs";
import { SourceMap } from "node:module";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tsconfig } from "../../helpers/cli.js";
import { APP, assertFollowsEdits, assertNoProcessLeft, assertRebuilds, EDITS, FIRST, project } from "./project.js";
import { stackProject } from "./stacks.js";

const BUNDLED = { module: "esnext", moduleResolution: "bundler", plugins: undefined, noEmit: true };
const BAD = { "src/row.ts": "export interface Row { id: symbol }" };
const SCRIPT = APP["src/main.ts"].replace("export const", "const").replace(/console\.log\((.*)\);/, "const text = $1;");
const unescaped = (html) => html.replaceAll("&quot;", '"');

for (const compiler of ["typescript@6", "typescript@7"]) {
  const test = suite(`stacks, ${compiler}`);
  const create = (files) => stackProject(compiler, { ...APP, "tsconfig.json": tsconfig(BUNDLED), ...files });
  const uses = (...names) => ({
    "package.json": {
      private: true,
      type: "module",
      devDependencies: Object.fromEntries(names.map((name) => [name, "*"])),
    },
  });
  /** One edit is enough where a build is slow and keeps its cache on disk. */
  const assertRebuildsOnce = (folder, build) => {
    assert.match(build(), FIRST);
    folder.write(EDITS[0].files);
    assert.match(build(), EDITS[0].printed);
  };

  test("Next.js, set up by init", async () => {
    const folder = create({
      ...uses("next"),
      "next.config.mjs":
        'export default {\n  typescript: { ignoreBuildErrors: true },\n  turbopack: { root: import.meta.dirname + "/.." },\n};\n',
      "app/layout.tsx": "export default ({ children }: any) => <html><body>{children}</body></html>;",
      "app/page.tsx": `${SCRIPT.replace("./view.js", "../src/view")}\nexport default () => <p>{text}</p>;`,
    });
    assert.match(folder.run("schemafor", "init"), /Added schemafor to next\.config\.mjs[^]*Next\.js is set up/);
    const build = (...flags) =>
      folder.run("next", "build", ...flags) && unescaped(folder.read(".next/server/app/index.html"));
    assertRebuildsOnce(folder, build);
    if (compiler.endsWith("6")) assert.match(build("--webpack"), EDITS[0].printed);
    folder.write({
      "src/more.ts": 'export {};\ndeclare module "./row" { interface Row {\n/** @maximum 77 */ id: number } }',
    });
    assert.match(build(), '"maximum":77');
    rmSync(`${folder.folder}/src/more.ts`);
    await assertFollowsEdits(folder.write(APP), ["next", "dev", "-H", "127.0.0.1", "-p", "0"], async ({ text }) =>
      unescaped(await (await fetch(/http:\/\/127\.0\.0\.1:\d+/.exec(text)[0])).text()),
    );
    await assertNoProcessLeft(folder);
  });

  const COMPONENTS = {
    vue: {
      plugin: 'import framework from "@vitejs/plugin-vue";',
      source: `<template><p>{{ text }}</p></template>\n<script setup lang="ts">\n${SCRIPT}</script>\n`,
      render:
        'import { h } from "vue"; import { renderToString } from "vue/server-renderer"; console.log(await renderToString(h(App)));',
    },
    svelte: {
      plugin: 'import { svelte as framework } from "@sveltejs/vite-plugin-svelte";',
      source: `<p>{text}</p>\n<script lang="ts">\n${SCRIPT}</script>\n`,
      render: 'import { render } from "svelte/server"; console.log(render(App).body);',
    },
  };
  for (const [name, { plugin, source, render }] of Object.entries(COMPONENTS)) {
    test(`a .${name} file: build, source map, errors and hot reload`, async () => {
      const folder = create({
        ...uses("vite"),
        [`src/App.${name}`]: source,
        "src/entry.js": `import App from "./App.${name}"; ${render}`,
        "vite.config.js": `import schemafor from "schemafor/vite"; ${plugin}
          export default { plugins: [schemafor(), framework()], logLevel: "warn", build: { ssr: "src/entry.js", sourcemap: true } };`,
        "serve.js": `import { createServer } from "vite";
          const server = await (await createServer({ server: { host: "127.0.0.1", port: 0 } })).listen();
          const { hot } = server.environments.client, send = hot.send;
          const show = async () => console.log(JSON.stringify((await server.transformRequest("/src/App.${name}")).code.replace(/\\s/g, "")).replaceAll("\\\\", ""));
          hot.send = (message) => (message.type === "update" && show(), send(message));
          await show();`,
      });
      assert.match(folder.run("schemafor", "init"), /schemafor\/vite(?![^]*schemafor build)/);
      assertRebuildsOnce(folder, () => folder.run("vite", "build") + unescaped(folder.run("node", "dist/entry.js")));
      const lines = folder.read("dist/entry.js").split("\n");
      const line = lines.findIndex((text) => text.includes('Error("codec")'));
      const origin = new SourceMap(JSON.parse(folder.read("dist/entry.js.map"))).findEntry(
        line,
        lines[line].indexOf("throw"),
      );
      assert.equal([origin.originalSource, origin.originalLine + 1], [`../src/App.${name}`, 8]);
      await assertFollowsEdits(folder.write(APP), ["node", "serve.js"], ({ text }) => text);
      assert.match(folder.write(BAD).attempt("vite", "build").text, `src/App.${name}(5,26): error SF1001: View.id`);
    });
  }

  test("Bun runs, tests and bundles", () => {
    const folder = create({
      ...uses("bun"),
      "build.js":
        'import schemafor from "schemafor/bun"; await Bun.build({ entrypoints: ["src/main.ts"], outdir: "out", plugins: [schemafor()] });',
    });
    assert.match(folder.attempt("bun", "src/main.ts").text, "schemafor/bun");
    assert.match(folder.run("bun", "build.js") + folder.run("node", "out/main.js"), FIRST);
    const bunfig = /bunfig\.toml:\n([^]*)/.exec(folder.run("schemafor", "init"))[1];
    folder.write({
      "bunfig.toml": bunfig,
      "main.test.ts": 'import "./src/main.ts"; import { test } from "bun:test"; test("loads", () => {});',
    });
    assert.match(folder.run("bun", "test"), FIRST);
    assertRebuilds(folder, () => folder.run("bun", "src/main.ts"));
    assert.match(folder.write(BAD).attempt("bun", "src/main.ts").text, "SF1001: View.id");
  });

  test("the command and Vite's dev server work on Bun, or say that TypeScript 7 needs Node", () => {
    const folder = create({
      "serve.js": `import { createServer } from "vite"; import schemafor from "schemafor/vite";
        const server = await createServer({ plugins: [schemafor()], server: { middlewareMode: true, ws: false } });
        await server.ssrLoadModule("/src/main.ts").finally(() => server.close());`,
    });
    const served = folder.attempt("bun", "serve.js").text;
    const generated = folder.attempt("bun", "--bun", "schemafor", "generate", "src/row.ts", "--type", "Row").text;
    const needsNode = compiler.endsWith("7") && "does not run on Bun. Run this on Node";
    assert.match(served, needsNode || FIRST);
    assert.match(generated, needsNode || '"title": "Row"');
  });

  const BUILDS = {
    tsx: { run: (folder) => folder.run("tsx", "--import", "schemafor/register", "src/main.ts") },
    rolldown: {
      config: ["rolldown", 'input: "src/main.ts", output: { dir: "dist" }, plugins'],
      run: (folder) => folder.run("rolldown", "-c") + folder.run("node", "dist/main.js"),
    },
    "@rspack/core": {
      config: [
        "rspack",
        'mode: "development", devtool: false, entry: "./src/main.ts", module: { rules: [{ test: /\\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }] }, plugins',
      ],
      run: (folder) =>
        folder.run(
          "node",
          "--input-type=module",
          "-e",
          'import { rspack } from "@rspack/core"; import config from "./rspack.config.js"; rspack(config, () => {});',
        ) + folder.run("node", "dist/main.js"),
    },
    ...(compiler.endsWith("6") && {
      tsup: {
        config: ["tsup", 'entry: ["src/main.ts"], format: "esm", esbuildPlugins'],
        run: (folder) => folder.run("tsup") + folder.run("node", "dist/main.js"),
      },
      tsdown: {
        config: ["tsdown", 'entry: "src/main.ts", dts: false, plugins'],
        run: (folder) => folder.run("tsdown") + folder.run("node", "dist/main.mjs"),
      },
    }),
  };
  for (const [name, { config, run }] of Object.entries(BUILDS)) {
    test(`${name}, as init says`, async () => {
      const folder = create(uses(name));
      const advice = folder.run("schemafor", "init");
      const line = /import schemafor.*|--import schemafor\/register/.exec(advice)[0];
      if (config)
        folder.write({ [`${config[0]}.config.js`]: `${line}\nexport default { ${config[1]}: [schemafor()] };` });
      assertRebuildsOnce(folder, () => run(folder));
      const watcher = /npx (.*watch.*)/.exec(advice)?.[1].split(" ");
      assert.is(Boolean(watcher), name === "tsx" || name === "tsup");
      const read = ({ text }) => (config ? folder.attempt("node", "dist/main.js").text : text);
      if (watcher) await assertFollowsEdits(folder.write(APP), watcher, read);
    });
  }

  if (compiler.endsWith("6")) {
    test("a generated module on Deno and under Node's type stripping", () => {
      const folder = create({
        "package.json": { private: true, type: "module", dependencies: { schemafor: "*" } },
        "src/main.ts": `import { ViewCodec, ViewSchema } from "./view.schemas.ts";
          if (ViewCodec.is({})) throw new Error("codec");
          console.log(JSON.stringify(ViewSchema.properties));`,
      });
      const generate = () =>
        folder.run("schemafor", "generate", "src/view.ts", "--out", "src/view.schemas.ts", "--codecs");
      assertRebuildsOnce(folder, () => generate() + folder.run("node", "--experimental-strip-types", "src/main.ts"));
      folder.write({ "src/view.ts": APP["src/view.ts"].replace("row.js", "row.ts"), ...EDITS[1].files });
      assert.match(
        generate() + folder.run("deno", "run", "--check", "--node-modules-dir=manual", "src/main.ts"),
        EDITS[1].printed,
      );
    });

    // Last, since it patches the compiler of the shared install.
    test("nest build, after ts-patch install", () => {
      const folder = create({
        "package.json": { private: true, devDependencies: { "@nestjs/cli": "*" } },
        "nest-cli.json": { sourceRoot: "src" },
        "tsconfig.json": tsconfig({
          plugins: undefined,
          incremental: true,
          outDir: "dist",
          experimentalDecorators: true,
        }),
      });
      assert.match(folder.run("schemafor", "init"), "ts-patch install");
      assert.match(folder.run("nest", "build") + folder.attempt("node", "dist/main.js").text, "ts-patch install");
      folder.run("ts-patch", "install");
      folder.write({ "src/main.ts": `${APP["src/main.ts"]}\n` });
      assertRebuilds(folder, () => folder.run("nest", "build") + folder.run("node", "dist/main.js"));
    });

    test("register on Node 26 warns of nothing", () => {
      const folder = project([compiler, "node@26"], { ...APP, "tsconfig.json": tsconfig() });
      assert.is(folder.attempt("node", "--import", "schemafor/register", "src/main.ts").text, `${FIRST}\n`);
    });
  }

  test.run();
}
