import { test } from "uvu";
import * as assert from "uvu/assert";
import { APP, assertFollowsEdits, assertRebuilds, FIRST } from "./project.js";
import { create } from "./recipes.js";

const webpackConfig = (options, plugins) => ({
  "webpack.config.js": `module.exports = {
    mode: "development", devtool: false, entry: "./src/main.ts", stats: "errors-warnings",
    cache: { type: "filesystem", cacheDirectory: __dirname + "/cache" },
    module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: ${JSON.stringify(options)} }] },
    plugins: [${plugins}],
  };`,
});

for (const transpileOnly of [false, true]) {
  test(`ts-loader beside schemafor/webpack, transpileOnly ${transpileOnly}`, async () => {
    const folder = create({}, webpackConfig({ transpileOnly }, 'require("schemafor/webpack")()'));
    assertRebuilds(folder, () => folder.run("webpack") + folder.run("node", "dist/main.js"));
    // While it checks types, ts-loader cannot watch behind any other loader.
    if (!transpileOnly) return;
    await assertFollowsEdits(folder.write(APP), ["webpack", "--watch"], () => folder.run("node", "dist/main.js"));
  });
}

test("ts-loader with a patched compiler works, and with transpileOnly names the cause", () => {
  const folder = create({}, webpackConfig({ compiler: "ts-patch/compiler" }, ""));
  assert.match(folder.run("webpack") + folder.run("node", "dist/main.js"), FIRST);
  const { status, text } = create(
    {},
    webpackConfig({ compiler: "ts-patch/compiler", transpileOnly: true }, ""),
  ).attempt("webpack");
  assert.is.not(status, 0);
  assert.match(text, /SF1008.*transpileOnly/);
});

test("ts-node works, and with --transpile-only names the cause", () => {
  const folder = create({}, {}, { "ts-node": { compiler: "ts-patch/compiler" } });
  assert.match(folder.run("ts-node", "src/main.ts"), FIRST);
  const { status, text } = folder.attempt("ts-node", "--transpile-only", "src/main.ts");
  assert.is.not(status, 0);
  assert.match(text, /SF1008.*transpileOnly/);
});

const JEST_TEST = {
  "src/main.test.ts": 'import { schema } from "./main";\ntest("schema", () => expect(schema.title).toBe("View"));',
};

for (const isolatedModules of [false, true]) {
  test(`ts-jest behind schemafor/jest, isolatedModules ${isolatedModules}`, async () => {
    const config = { transform: { "\\.ts$": "schemafor/jest" }, cacheDirectory: "<rootDir>/cache", watchman: false };
    const folder = create({ isolatedModules, types: ["jest"] }, { ...JEST_TEST, "jest.config.json": config });
    assertRebuilds(folder, () => folder.run("jest"));
    // Jest ignores an edit while it runs, so only the runs that have ended count.
    const ended = ({ text }) => /^[^]*Ran all test suites/.exec(text)?.[0] ?? "";
    await assertFollowsEdits(folder.write(APP), ["jest", "--watchAll"], ended);
    const failed = folder.write({ "src/row.ts": "export interface Row { id: symbol }" }).attempt("jest");
    assert.match(failed.text, /SF1001: View\.id/);
  });
}

test("ts-jest alone fails with the way out", () => {
  const folder = create(
    { isolatedModules: true, types: ["jest"] },
    { ...JEST_TEST, "jest.config.json": { preset: "ts-jest" } },
  );
  assert.match(folder.attempt("jest").text, /schemaFor<T>\(\) was not compiled by schemafor.*schemafor\/jest/);
});

test.run();
