// Every `ts` block of the README and the manual is compiled. A block is also run, unless its fence says `norun`,
// and what it prints must follow it, in a `json` block marked `output`. `file=name.ts` lets later blocks import it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CODES } from "../../dist/cjs/transformer/model/index.js";
import { compile } from "../helpers/compile.js";

const root = new URL("../../", import.meta.url);
const pages = [
  "README.md",
  ...readdirSync(new URL("docs/", root))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(new URL(page, root), "utf8");

const examples = pages.flatMap((page) => {
  const blocks = [...read(page).matchAll(/^```(\w+)(.*)\n([^]*?)^```$/gm)];
  return blocks.flatMap(([, language, flags, code], i) => {
    if (language !== "ts" || flags.includes("fragment")) return [];
    const output = blocks[i + 1]?.[2].includes("output") ? blocks[i + 1][3] : undefined;
    const name = `${page.replace(/\W/g, "-")}/${/file=(\S+)\.ts/.exec(flags)?.[1] ?? `example${i}`}`;
    return [{ name, code, output, runs: !flags.includes("norun") }];
  });
});

let build;
for (const { name, output, runs } of examples) {
  test(name, () => {
    const files = Object.fromEntries(examples.map((example) => [`${example.name}.ts`, `${example.code}\nexport {};`]));
    build ??= compile(files, { compilerOptions: { types: ["node"], module: "commonjs" } });
    const messages = [...build.typeErrors, ...build.errors].filter((line) => line.startsWith(`${name}.ts`));
    // Examples are ES modules, and may await at the top level.
    assert.equal(
      messages.filter((line) => runs || !line.includes("Top-level")),
      [],
    );
    if (!runs) return;

    const printed = [];
    const { log } = console;
    console.log = (value) => printed.push(value);
    try {
      build.load(`${name}.js`);
    } finally {
      console.log = log;
    }
    assert.equal(JSON.parse(JSON.stringify(printed)), output ? [JSON.parse(output)] : []);
  });
}

const proseOf = (page) => read(page).replace(/^```[^]*?^```$/gm, "");

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("links lead to a file, and to a heading in it", () => {
  const broken = [...pages, "CONTRIBUTING.md"].flatMap((page) =>
    Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link)
      .filter((link) => {
        const [path, anchor] = link.split("#");
        const target = new URL(path, new URL(page, root));
        return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
      })
      .map((link) => `${page} links to ${link}`),
  );
  assert.equal(broken, []);
});

test("the README links to every page", () => {
  assert.equal(
    pages.slice(1).filter((page) => !read("README.md").includes(`](${page})`)),
    [],
  );
});

test("every error code is explained", () => {
  assert.equal(
    read("docs/errors.md").match(/(?<=^\| )SF\d+/gm),
    Object.values(CODES).map((code) => `SF${code}`),
  );
});

test.run();
