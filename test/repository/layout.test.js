// Holds the source to the layout in docs/architecture.md, lazy imports included.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ts } from "../helpers/typescript.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const FOLDERS = Array.from(read("docs/architecture.md").matchAll(/^\| `([\w/-]+)\/` /gm), ([, folder]) => folder);
const FILES = JSON.parse(read("tsconfig.json")).include.flatMap((top) =>
  readdirSync(new URL(`../../${top}`, import.meta.url), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${top}/${name.replaceAll("\\", "/")}`),
);
const IMPORTS = FILES.flatMap((file) =>
  ts.preProcessFile(read(file), true, true).importedFiles.map(({ fileName }) => ({ file, specifier: fileName })),
);

/** Nothing imports these; their files are the package's own entry points. */
const ENTERED_FROM_OUTSIDE = ["cli", ..."bundlers next node bun jest editor".split(" ").map((host) => `hosts/${host}`)];
const WRITING = /^transformer\/(?:codec|schema|lower)$/;
const READING = /^transformer\/(?:read|forms|comments|compiler)/;
const MAY_LOAD_PACKAGES = ["runtime/ajv", "runtime/fastify", "runtime/testing"];

function faultOf({ file, specifier }) {
  const from = posix.dirname(file);
  if (!specifier.startsWith(".")) {
    if (/^(?:runtime|kube\/resources)/.test(from) && !MAY_LOAD_PACKAGES.includes(from)) return "loads a package";
    return WRITING.test(from) && specifier.startsWith("typescript") ? "knows the compiler" : undefined;
  }
  const target = posix.join(from, specifier);
  const to = posix.dirname(target);
  if (to === from || specifier.endsWith("/package.json")) return undefined;
  if (FOLDERS.indexOf(to) < FOLDERS.indexOf(from)) return "imports upwards";
  if (posix.basename(target) !== "index.js") return "passes the entry file";
  if (WRITING.test(from) && READING.test(to)) return "knows the compiler";
  const isLight = from.startsWith("runtime") && !MAY_LOAD_PACKAGES.includes(from);
  return isLight && MAY_LOAD_PACKAGES.includes(to) ? "loads a package" : undefined;
}

/** The files that a source loads. An import of types alone loads none. */
function loadedBy(file, text) {
  return ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest)
    .statements.filter((one) => one.moduleSpecifier && !(one.importClause ?? one).isTypeOnly)
    .map(({ moduleSpecifier }) => posix.join(posix.dirname(file), moduleSpecifier.text).replace(/\.js$/, ".ts"));
}

/** Those of some sources, given as texts by path, that load themselves by way of the others. */
function filesInRings(sources) {
  const loads = new Map(Object.entries(sources).map(([file, text]) => [file, loadedBy(file, text)]));
  return [...loads.keys()].filter((start) => {
    const reached = new Set(loads.get(start));
    for (const file of reached) for (const next of loads.get(file) ?? []) reached.add(next);
    return reached.has(start);
  });
}

const sourcesIn = (folder) =>
  Object.fromEntries(FILES.filter((file) => file.startsWith(`${folder}/`)).map((file) => [file, read(file)]));

test("the manual lists every folder", () => {
  assert.equal([...new Set(FILES.map(posix.dirname))].sort(), FOLDERS.toSorted());
});

test("a folder imports only the entry files of folders below it", () => {
  assert.ok(IMPORTS.some(({ file, specifier }) => file.endsWith("/derive.ts") && specifier === "../codec/index.js"));
  const faults = IMPORTS.flatMap((one) => (faultOf(one) ? `${one.file} ${faultOf(one)}: ${one.specifier}` : []));
  assert.equal(faults, []);
});

test("each kind of fault is noticed", () => {
  const of = (file, specifier) => faultOf({ file, specifier });
  assert.is(of("transformer/emit/text.ts", "../engine/index.js"), "imports upwards");
  assert.is(of("transformer/engine/derive.ts", "../codec/compile.js"), "passes the entry file");
  assert.is(of("transformer/lower/lower.ts", "../read/index.js"), "knows the compiler");
  assert.is(of("runtime/codec/codec.ts", "ajv"), "loads a package");
  assert.is(of("runtime/codec.ts", "./ajv/index.js"), "loads a package");
});

test("no files of forms import each other", () => {
  const sources = sourcesIn("transformer/forms");
  assert.ok("transformer/forms/computed/conditionals.ts" in sources);
  assert.equal(filesInRings(sources), []);
});

test("in lower, only the recursive descent is a ring", () => {
  const ring = filesInRings(sourcesIn("transformer/lower")).map((file) => posix.basename(file, ".ts"));
  assert.equal(ring.sort(), "annotated apply-tags groups hand-written indexes lower object ref union".split(" "));
});

test("a ring is noticed, unless only types close it", () => {
  const closedBy = (text) =>
    filesInRings({
      "x/a.ts": 'import { b } from "./y/b.js";',
      "x/y/b.ts": 'export { c } from "../c.js";',
      "x/c.ts": text,
      "x/outside.ts": 'import { a } from "./a.js";',
    });
  assert.equal(closedBy('import { a, type A } from "./a.js";'), ["x/a.ts", "x/y/b.ts", "x/c.ts"]);
  assert.equal(closedBy('import type { A } from "./a.js";'), []);
});

test("each entry file opens with what its folder is for", () => {
  const entered = FOLDERS.filter((folder) => !ENTERED_FROM_OUTSIDE.includes(folder));
  assert.equal(
    entered.filter((folder) => !read(`${folder}/index.ts`).startsWith("// ")),
    [],
  );
});

test.run();
