import { symlinkSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { loadCompiler, mappedPaths, mappingOf, readTsconfig } from "../../../dist/cjs/hosts/project/index.js";
import { COMPILERS, linkedProject } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";

/** Each base names itself in its `plugins`, so the compiler's options show which it took. */
const base = (name) => ({ compilerOptions: { plugins: [{ name }] } });
const installed = (name, manifest, ...files) => ({
  [`node_modules/${name}/package.json`]: { name, ...manifest },
  ...Object.fromEntries(files.map((file) => [`node_modules/${name}/${file}`, base(`${name}/${file}`)])),
});

const FILES = {
  "package.json": { name: "own", exports: { "./base": "./base.json" }, imports: { "#a": "./base.json" } },
  "base.json": base("base.json"),
  "tsconfig.json": base("tsconfig.json"),
  "folder/tsconfig.json": base("folder/tsconfig.json"),
  ...installed("field", { tsconfig: "./strict.json" }, "strict.json", "tsconfig.json", "sub/tsconfig.json"),
  ...installed("@scope/short", { tsconfig: "lib/base" }, "lib/base.json"),
  ...installed("field-folder", { tsconfig: "lib" }, "lib/tsconfig.json", "tsconfig.json"),
  ...installed("field-missing", { tsconfig: "gone.json" }, "tsconfig.json"),
  ...installed("main", { main: "data.json" }, "data.json", "index.json", "tsconfig.json"),
  ...installed("nested", {}, "sub/a.json", "sub/tsconfig.json"),
  "node_modules/nested/sub/package.json": { tsconfig: "a.json" },
  ...installed("exported", { tsconfig: "b.json", exports: "./a.json" }, "a.json", "b.json"),
  ...installed(
    "typed",
    { exports: { import: "./a.json", types: "./b.json", default: "./a.json" } },
    "a.json",
    "b.json",
  ),
  ...installed(
    "starred",
    { exports: { "./*": ["./gone/*.json", "./lib/*.json"] } },
    "lib/a.json",
    "lib/tsconfig.json.json",
  ),
  ...installed("real", {}, "sibling.json"),
  "node_modules/real/lib/tsconfig.json": { extends: "../sibling" },
};

const BASES = {
  field: "field/strict.json",
  "field/sub": "field/sub/tsconfig.json",
  "field/tsconfig": "field/tsconfig.json",
  "field\\strict.json": "field/strict.json",
  "@scope/short": "@scope/short/lib/base.json",
  "field-folder": "field-folder/lib/tsconfig.json",
  "field-missing": "field-missing/tsconfig.json",
  main: "main/tsconfig.json",
  "nested/sub": "nested/sub/a.json",
  exported: "exported/a.json",
  "exported/b.json": undefined,
  typed: "typed/b.json",
  "starred/a": "starred/lib/a.json",
  starred: undefined,
  linked: "real/sibling.json",
  "own/base": "base.json",
  "#a": "base.json",
  "../base": "base.json",
  "..\\base.json": "base.json",
  "..": "tsconfig.json",
  "../folder": undefined,
  absent: undefined,
};

for (const name of COMPILERS) {
  const test = suite(`reading a tsconfig, ${name}`);
  let project, compiler;
  setUp(test, () => {
    project = linkedProject(name, FILES);
    symlinkSync(`${project.folder}/node_modules/real/lib`, `${project.folder}/node_modules/linked`, "junction");
    compiler = loadCompiler(project.folder);
  });
  test.after(() => compiler.close());

  function read(json, files) {
    const file = `${project.write({ ...files, "app/tsconfig.json": json }).folder}/app/tsconfig.json`;
    return { ours: readTsconfig(file), config: compiler.readConfig(file) };
  }
  function assertPlugin(json, expected) {
    const { ours, config } = read(json);
    assert.equal([ours.plugins?.[0].name, config.options.plugins?.[0]?.name], [expected, expected]);
  }
  function assertMaps(inherited, own, specifier, expected) {
    const files = { "shared/base.json": { compilerOptions: inherited } };
    const { ours, config } = read({ extends: "../shared/base.json", compilerOptions: own }, files);
    const paths = expected.map((path) => `${project.folder}/${path}`);
    assert.equal([mappedPaths(ours, specifier), mappedPaths(mappingOf(config), specifier)], [paths, paths]);
  }

  for (const [written, expected] of Object.entries(BASES))
    test(`extends ${written}`, () => assertPlugin({ extends: written }, expected));

  test("the last base wins, and null takes an option back", () => {
    assertPlugin({ extends: ["field", "main"] }, "main/tsconfig.json");
    assertPlugin({ extends: "field", compilerOptions: { plugins: null } }, undefined);
    assertMaps({ paths: { a: ["./a"] } }, { paths: null }, "a", []);
  });

  test("${configDir} is the outermost tsconfig's folder, at the start of a path", () => {
    const paths = { "@/*": ["${configDir}/src/*", "./src/*", "./${configDir}/*"] };
    assertMaps({ paths }, {}, "@/a", ["app/src/a", "shared/src/a", "shared/${configDir}/a"]);
    assertMaps({ baseUrl: "${configDir}/src" }, {}, "a", ["app/src/a"]);
    assertMaps({ baseUrl: "${configDir}" }, { paths: { "@/*": ["lib/*"] } }, "@/a", ["app/lib/a"]);
  });

  test("the two ends of a pattern do not overlap", () => assertMaps({ paths: { "a*a": ["./*"] } }, {}, "a", []));

  test.run();
}
