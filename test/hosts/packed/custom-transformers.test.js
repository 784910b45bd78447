// Hosts that take our transformer in their own settings, as ttypescript did.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FIRST } from "./project.js";
import { create } from "./recipes.js";

const QUICK = { lib: ["es2022", "webworker"] };

const withTsLoader = (watch) =>
  create(QUICK, {
    "webpack.config.js": `module.exports = {
      mode: "development", devtool: false, entry: "./src/main.ts", stats: "errors-warnings", watch: ${watch},
      module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: {
        getCustomTransformers: (program) => ({ before: [require("schemafor/transformer")(program)] }),
      } }] },
    };`,
  });

test("getCustomTransformers builds with a warning, and stops when its program is out of date", async () => {
  const folder = withTsLoader(true);
  await folder.during(["webpack"], async (running) => {
    await running.until(() => running.text.includes("compiled successfully"));
    assert.match(folder.run("node", "dist/main.js"), FIRST);
    assert.match(running.text, /warning SF1010: .*ts-loader.*schemafor\/webpack/);
    await new Promise((resolve) => setTimeout(resolve, 500));
    folder.write({ "src/view.ts": "export type View = { id: 1 };" });
    await running.until(() => /error SF1008: .*before src\/view\.ts changed.*schemafor\/webpack/.test(running.text));
  });
});

test("getCustomTransformers stops at once under --watch", () =>
  withTsLoader(undefined).during(["webpack", "--watch"], (running) =>
    running.until(() => /src\/main\.ts: error SF1008: .*getCustomTransformers.*schemafor\/webpack/.test(running.text)),
  ));

const jestProject = (transform, files) =>
  create(
    { ...QUICK, isolatedModules: true, types: ["jest"] },
    {
      "src/main.test.ts": 'import { schema } from "./main";\ntest("schema", () => expect(schema.title).toBe("View"));',
      "jest.config.json": { transform: { "\\.ts$": transform }, cacheDirectory: "<rootDir>/cache", watchman: false },
      ...files,
    },
  );

test("astTransformers stops with the way out", () => {
  for (const entry of ["schemafor/transformer", { path: "schemafor/transformer", options: {} }]) {
    const { status, text } = jestProject(["ts-jest", { astTransformers: { before: [entry] } }]).attempt("jest");
    assert.is.not(status, 0);
    assert.match(text, /error SF1008: .*astTransformers.*"schemafor\/jest" in place of "ts-jest"/);
    assert.not.match(text, "must have an `export const version");
  }
});

test("schemafor/jest expands <rootDir> from any folder", () => {
  const files = { "inner.js": 'module.exports = require("ts-jest");' };
  const tsconfig = "<rootDir>/tsconfig.json";
  for (const options of [{ tsconfig }, { tsconfig, transformer: "<rootDir>/inner.js", schemafor: { tsconfig } }]) {
    const folder = jestProject(["schemafor/jest", options], files);
    const inSources = 'process.chdir("src"); require("jest").run(["--config", "../jest.config.json"]);';
    assert.match(folder.run("node", "-e", inSources), FIRST);
  }
});

test.run();
