// What is read past the API of TypeScript 7 must be what the API gives.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllCases } from "../../helpers/all-cases.js";
import { linkedProject, ROOT, tsconfig } from "../../helpers/cli.js";

const require = createRequire(import.meta.url);
const { loadCompiler } = require("../../../dist/cjs/hosts/project/index.js");

const SOURCE_OF_NODES = readFileSync(`${ROOT}/transformer/compiler/nodes.ts`, "utf8");
const FIELDS = Array.from(
  /interface Node \{[^]*?\n\}/.exec(SOURCE_OF_NODES)[0].matchAll(/readonly (\w+)/g),
  (m) => m[1],
);

function withProgram(project, use) {
  const compiler = loadCompiler(project.folder);
  try {
    const config = compiler.readConfig(`${project.folder}/tsconfig.json`);
    return use(compiler.beginOpen(config, { extraRoots: [], overlay: new Map(), useReferences: false })());
  } finally {
    compiler.close();
  }
}

/** All that can be read of a node, with other nodes as their indexes. */
function describe(node, fields = FIELDS) {
  const shown = (value) => (Array.isArray(value) ? Array.from(value, shown) : (value?.index ?? value));
  const children = [];
  node.forEachChild((child) => void children.push(child.index));
  const own = fields.map((field) => [field, shown(node[field])]);
  return JSON.stringify([own, children, node.getStart(), shown(node.getSourceFile())]);
}

/** The installed TypeScript 7, under a version whose insides are not known. */
function projectOnLaterVersion() {
  const real = `${ROOT}/node_modules/typescript7`;
  const manifest = { ...JSON.parse(readFileSync(`${real}/package.json`, "utf8")), version: "7.2.0" };
  const files = { "node_modules/typescript/package.json": manifest, "tsconfig.json": tsconfig(), "src/empty.ts": "" };
  const project = linkedProject(undefined, files, ["@types/node"]);
  for (const { name } of readdirSync(real, { withFileTypes: true }).filter((entry) => entry.isDirectory()))
    symlinkSync(`${real}/${name}`, `${project.folder}/node_modules/typescript/${name}`, "junction");
  return project;
}

test("every node that is decoded has the fields of the API's own", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": tsconfig({ allowJs: true, jsx: "preserve" }),
    "src/empty.ts": "",
    "src/marked.ts": '\uFEFFexport type A = "a" | `b${1}c${2}`;',
    "src/late.ts": "export interface A { a?: 0x10; readonly 'b': -1n } // é",
    "src/escapes.ts": String.raw`type \u0041 = { é: "\ud800" | "\ufeffa" | "\ufffd" | "😀" | "" | typeof import("x") };`,
    "src/wide.ts": Buffer.from("\uFEFFexport enum É { A = -1, B = `b` }", "utf16le"),
    "src/broken.ts": "interface { a: ; b(: } class A extends , implements B { f<>( ) } type = [",
    "src/view.tsx": "export const view = <a b='c' {...d}>text {e} <></></a>;",
    "src/docs.js": `/** @template [T=1] @typedef {object} A @property {?T} [a] See {@link b}. @property {!B[]=} b */
      /** @param {A} a @returns {a is B} */ export function f(a) {}
      export class C { /** @type {string} @private */ c; constructor() { /** @type {1} */ this.d = 1; } }`,
    "src/own.ts": readFileSync(`${ROOT}/transformer/compiler/native/plain-tree.ts`, "utf8"),
    "src/estree.d.ts": readFileSync(`${ROOT}/node_modules/@types/estree/index.d.ts`, "utf8"),
    "src/stream.d.ts": readFileSync(`${ROOT}/node_modules/@types/node/stream.d.ts`, "utf8"),
  });
  assert.ok(FIELDS.includes("typeParameters"));
  withProgram(project, (program) => {
    for (const name of readdirSync(`${project.folder}/src`)) {
      const file = program.sourceFile(`${project.folder}/src/${name}`);
      const { tree } = file;
      const ofFile = ["fileName", "isDeclarationFile"];
      assert.is(describe(file, ofFile), describe(tree.remote, ofFile), name);
      // Last first, so that nodes are also reached before their parents, as a symbol's declarations are.
      for (let index = tree.nodes.length - 1; index > 0; index--) {
        const node = tree.nodeAt(index);
        // A tag lists its children in another order, but nothing walks into a comment.
        if (Array.isArray(node) || isInComment(tree.remoteAt(index))) continue;
        assert.is(describe(node), describe(tree.remoteAt(index)), `${name} at ${node.pos}`);
      }
    }
  });
});

function isInComment(node) {
  const { JSDoc } = require("typescript7/ast").SyntaxKind;
  return node !== undefined && (node.kind === JSDoc || isInComment(node.parent));
}

test("a call is found at the bottom of an expression that is deeper than the stack", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": tsconfig(),
    "src/main.ts": `import { schemaFor } from "schemafor";\nexport const text = schemaFor<"deep">().const${' + ""'.repeat(20_000)};`,
  });
  project.run("schemafor", "build");
  assert.match(project.read("out/main.js"), '"const":"deep"');
});

test("a later TypeScript is read through its API alone, and gives every case the same bytes and messages", async () => {
  const project = projectOnLaterVersion();
  withProgram(project, (program) => assert.not("tree" in program.sourceFile(`${project.folder}/src/empty.ts`)));
  await assertAllCases(project, (config) => project.attempt("schemafor", "build", "-p", config));
});

test("a type gets no methods of its own where the registry is known", () => {
  const files = { "tsconfig.json": tsconfig(), "src/main.ts": "type A = { a: 1 };" };
  const hasOwnMethod = (project) =>
    withProgram(project.write(files), ({ checker, sourceFile }) => {
      const type = checker.typeOfTypeNode(sourceFile(`${project.folder}/src/main.ts`).statements[0].type);
      assert.equal([checker.aliasOf(type).name, checker.symbolOf(type).name], ["A", "__type"]);
      return Object.hasOwn(type, "getSymbol");
    });
  assert.equal([linkedProject("typescript7"), projectOnLaterVersion()].map(hasOwnMethod), [false, true]);
});

test.run();
