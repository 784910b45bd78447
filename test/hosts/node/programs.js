// Programs that tsc or a current Node runs, with what they print.
import { quickConfig } from "../../helpers/cli.js";

const CALL = 'import { schemaFor } from "schemafor";';

const PACKAGES = {
  "node_modules/only-import/package.json": { type: "module", exports: { import: "./index.js" } },
  "node_modules/only-import/index.js": 'export default await "imported";',
  "node_modules/levels/package.json": { type: "module", exports: "./index.js" },
  "node_modules/levels/index.js": "export const plain = 1;",
  "node_modules/levels/index.d.ts": "export const enum Level { High = 9 }\nexport const plain: 1;",
};

const TYPES = {
  "src/a.ts": `export interface AType { a: 1 } export const aValue = 1; export class Hidden {}
    export const enum Color { Red = "red" } export namespace Only { export type T = 1 }`,
  "src/hidden.ts": 'export type { Hidden } from "./a.js";',
  "src/barrel.ts": `${CALL} export { AType, aValue, Color, Only } from "./a.js"; export { Hidden } from "./hidden.js";
    export const { type } = schemaFor<string>();`,
  "src/again.ts": 'import { AType, aValue } from "./a.js"; export { AType, aValue as again };',
  "src/default.ts": 'import { AType } from "./a.js";\nexport default AType',
  "src/alias.ts": 'import { Only } from "./a.js"; import T = Only.T; export const one: T = 1;',
  "src/copy.ts": 'import { Color } from "./a.js"; export enum Copy { Red = Color.Red }',
  "src/main.ts": `import * as barrel from "./barrel.js"; import * as again from "./again.js"; import * as byDefault from "./default.js";
    import { Color } from "./barrel.js"; import { one } from "./alias.js"; import { Copy } from "./copy.js";
    console.log([barrel, again, byDefault, Copy].map((all) => Object.keys(all).sort()).join(" "), barrel.type, Color.Red, one);`,
};
const TYPES_PRINT = "Color,aValue,type again  Red string red 1";

const COUNTER = "export let count = 0; export default function add(): void { count++; }";

/** `type` is the package's. `fails` is the whole message of one that neither runs. */
export const PROGRAMS = {
  "types that are exported again": { type: "module", files: TYPES, prints: TYPES_PRINT },
  "types that are exported again, in CommonJS": { type: "commonjs", files: TYPES, prints: TYPES_PRINT },
  "const enums that are only declared, and import = require": {
    type: "module",
    files: {
      "src/global.d.ts": "declare const enum Global { One = 1 }",
      "src/barrel.ts": 'export { Level, plain } from "levels";',
      "src/old.cts": "export = { old: Global.One };",
      "src/main.ts": `import { Level, plain } from "./barrel.js"; import path = require("node:path"); import old from "./old.cjs";
        console.log(Level.High, plain, path.basename("a/b"), old.old);`,
    },
    prints: "9 1 b 1",
  },
  "JSON, JSX and source maps in a file that needs its project": {
    type: "module",
    options: {
      jsx: "react",
      jsxFactory: "h",
      resolveJsonModule: true,
      declaration: true,
      inlineSourceMap: true,
      noEmit: true,
    },
    files: {
      "src/data.json": { a: 1 },
      "src/view.tsx": `${CALL} import data from "./data.json" with { type: "json" }; const h = (tag: string) => tag;
        const view = [<p />, data.a, schemaFor<null>().type, /view.tsx:\\d+/.exec(new Error().stack!)![0]]; export { view };`,
      "src/main.ts": 'import { view } from "./view.js"; console.log(...view);',
    },
    prints: "p 1 null view.tsx:2",
  },
  "decorator metadata of imported types": {
    type: "module",
    options: { experimentalDecorators: true, emitDecoratorMetadata: true },
    files: {
      "src/a.ts": "export interface Shape { a: 1 } export type Name = string;",
      "src/main.ts": `import { Name, Shape } from "./a.js";
        Object.assign(Reflect, { metadata: (_: string, type: Function) => () => console.log(type.name) });
        const mark = (..._: unknown[]) => {};
        class Row { @mark shape!: Shape; @mark name!: Name }`,
    },
    prints: "Object\nString",
  },
  "a top-level await with no type and no tsconfig": {
    options: null,
    files: {
      "src/counter.ts": COUNTER,
      "src/old.ts": "module.exports = typeof __dirname;",
      "src/barrel.ts": 'export { AType, aValue } from "./a.js";',
      "src/a.ts": TYPES["src/a.ts"],
      "src/main.ts": `${CALL} import add, { count } from "./counter.js"; import old from "./old.js"; import { aValue } from "./barrel.js";
        await (add()); console.log(count, old, aValue, schemaFor<null>().type);`,
    },
    prints: "1 string 1 null",
  },
  "import.meta two imports away, with no type": {
    files: {
      "src/url.ts": "export default import.meta.url.slice(-6);",
      "src/barrel.ts": 'export { default } from "./url.js";',
      "src/main.ts": 'import url from "./barrel.js"; console.log(url);',
    },
    prints: "url.ts",
  },
  "a package that is only for import, with no type": {
    files: { "src/main.ts": 'import word from "only-import"; console.log(word);' },
    prints: "imported",
  },
  "a module that is imported on demand shares the others": {
    files: {
      "src/counter.ts": COUNTER,
      "src/later.ts": 'import add from "./counter.js"; await add();',
      "src/main.ts": 'import { count } from "./counter.js"; import("./later.js").then(() => console.log(count));',
    },
    prints: "1",
  },
  "CommonJS with no type, and its import()": {
    files: {
      "src/counter.ts": COUNTER,
      "src/later.ts": 'export default await "later";',
      "src/named.mts": 'export default await "named";',
      "src/main.ts": `import add from "./counter.js"; const name = "./named.mjs";
        Promise.all([import("./counter.js"), import("only-import"), import("./later.js"), import(name)]).then(([own, ...rest]) =>
          console.log(typeof __dirname, own.default === add, ...rest.map((one) => one.default)));`,
    },
    prints: "string true imported later named",
  },
  "an .mts file that is imported with no type": {
    files: { "src/a.mts": 'export default await "mts";', "src/main.ts": 'import a from "./a.mjs"; console.log(a);' },
    prints: "mts",
  },
  "an .mjs file with a top-level await, with no type": {
    files: {
      "src/tla.mjs": 'export const x = await "mjs";',
      "src/main.ts": 'import { x } from "./tla.mjs"; console.log(x);',
    },
    prints: "mjs",
  },
  "a top-level await deep in a minified package, with no type": {
    files: {
      "node_modules/deep/package.json": { type: "module", exports: "./index.js" },
      "node_modules/deep/index.js": 'export{default}from"./inner.js";',
      "node_modules/deep/inner.js":
        'import{sep as s}from"node:path";import*as o from"node:os";const u=import.meta.url;export{u};export default await"deep";',
      "src/main.ts": 'import word from "deep"; console.log(word);',
    },
    prints: "deep",
  },
  "an .mjs file that can be required leaves a program CommonJS": {
    files: {
      "src/plain.mjs": "export async function later() { await 1; }",
      "src/old.cjs": 'exports.__esModule = true; exports.default = "unwrapped";',
      "src/main.ts": 'import { later } from "./plain.mjs"; import old from "./old.cjs"; console.log(later.name, old);',
    },
    prints: "later unwrapped",
  },
  "CommonJS that only mentions await": {
    files: { "src/main.ts": '#!/usr/bin/env node\nconsole.log("await", typeof require);\nreturn;' },
    prints: "await function",
  },
  "a top-level await in a package that says commonjs": {
    type: "commonjs",
    files: { "src/main.ts": "export const one = await 1;" },
    fails:
      'src/main.ts: error: Only an ES module can use a top-level await, and its package.json has "type": "commonjs". Run `npm pkg set type=module`, or rename the file to .mts.',
  },
  "import.meta in a .cts file": {
    files: { "src/old.cts": "console.log(import.meta.url);", "src/main.ts": 'import "./old.cjs";' },
    fails: "src/old.cts: error: Only an ES module can use import.meta, and a .cts file is CommonJS. Rename it to .mts.",
  },
};

export const filesOf = ({ type, options, files }) => ({
  "package.json": { type },
  ...(options !== null && { "tsconfig.json": quickConfig(options) }),
  ...PACKAGES,
  ...files,
});

/** What the run gave, and what it must give. */
export function outcomes(folder, { prints, fails }) {
  const { status, text } = folder.attempt("node", "--import", "schemafor/register", "src/main.ts");
  return [`${status} ${text}`, `${fails ? 1 : 0} ${prints ?? fails}\n`];
}
