// After each of some random edits, a rebuild must give what a clean build does. Both run in this process.
import { rmSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject } from "../../helpers/cli.js";
import "../../helpers/typescript.js";
import { outputsOf, part } from "./support.js";

const { createBuilder } = createRequire(import.meta.url)("../../../dist/cjs/hosts/build/index.js");
const SEED = Number(process.env.SEED ?? 35);
const EDITS = Number(process.env.EDITS ?? 12);
const NAMES = ["a", "b", "c", "d"];

const configOf = (i, options) => part(i > 0 ? [`../${NAMES[i - 1]}`] : [], { lib: ["es2020"], ...options });
const typesOf = (
  i,
  n,
) => `${i > 0 ? `import type { Own as Inner } from "../../${NAMES[i - 1]}/src/types.js";` : "type Inner = null;"}
export interface Own {
  /** @minimum ${n} */
  n: number;
  inner: Inner;
  shared: Shared;
}
declare global { interface Shared {} }`;
const callOf = (type, from) =>
  `import { schemaFor } from "schemafor";\nimport type { ${type} } from "./${from}.js";\nexport const schema = schemaFor<${type}>();`;
const leafOf = (n) =>
  `export interface Leaf {\n  /** @${n % 3 ? "maximum" : "maximun"} ${n} */\n  n: number;\n}\nexport const enum Size { One = ${n} }`;

const FILES = Object.fromEntries(
  NAMES.flatMap((name, i) => [
    [`${name}/tsconfig.json`, configOf(i)],
    [`${name}/src/types.ts`, typesOf(i, 0)],
    [`${name}/src/call.ts`, callOf("Own", "types")],
    [`${name}/src/leaf.ts`, leafOf(1)],
    [
      `${name}/src/user.ts`,
      `${callOf("Leaf", "leaf")}\nimport { Size } from "./leaf.js";\nexport const size = Size.One;`,
    ],
  ]),
);

/** Each gives files by name, with `null` for one to delete. */
const KINDS = {
  tag: (i, n) => ({ [`${NAMES[i]}/src/types.ts`]: typesOf(i, n) }),
  farTag: (_, n) => ({ "a/src/types.ts": typesOf(0, n) }),
  leaf: (i, n) => ({ [`${NAMES[i]}/src/leaf.ts`]: leafOf(n) }),
  global: (i, n) => ({ [`${NAMES[i]}/src/global${n % 2}.d.ts`]: `interface Shared { key${n}: true }` }),
  added: (i) => ({ [`${NAMES[i]}/src/call.ts`]: callOf("Own", "types") }),
  deleted: (i, n) => ({ [`${NAMES[i]}/src/${["call.ts", "global0.d.ts", "leaf.ts"][n % 3]}`]: null }),
  error: (i, n) => ({ [`${NAMES[i]}/src/leaf.ts`]: `${leafOf(n)}\nexport const wrong: string = ${n % 2 ? 1 : ""};` }),
  option: (i, n) => ({
    [`${NAMES[i]}/tsconfig.json`]: configOf(
      i,
      [{ sourceMap: true }, { plugins: [{ transform: "schemafor/transformer", inline: true }] }, {}][n % 3],
    ),
  }),
};
const edit = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  i: fc.nat(3),
  n: fc.nat(9),
  isOld: fc.boolean(),
});

function apply(project, { kind, i, n, isOld }) {
  for (const [name, content] of Object.entries(KINDS[kind](i, n))) {
    if (content === null) rmSync(`${project.folder}/${name}`, { force: true });
    else project.write({ [name]: content });
    if (content !== null && isOld) utimesSync(`${project.folder}/${name}`, 1e9, 1e9);
  }
}

const builderOf = ({ folder }, isWatching) =>
  createBuilder({ roots: [`${folder}/d/tsconfig.json`], overrides: { ofRoots: {}, ofReferences: {} } }, {}, isWatching);

function resultOf(project, builder = builderOf(project, false), closes = true) {
  const lines = [];
  const { log, warn } = console;
  console.log = console.warn = (line) => lines.push(line.replace(/\S*project-\w+\//g, ""));
  try {
    return { succeeded: builder.build(() => {}), lines: lines.sort(), outputs: outputsOf(project) };
  } finally {
    Object.assign(console, { log, warn });
    if (closes) builder.close();
  }
}

COMPILERS.forEach((compiler, offset) => {
  test(`${compiler}: a rebuild, and one under --watch, equal a clean build (seed ${SEED})`, () => {
    const [again, watched, clean] = [1, 2, 3].map(() => linkedProject(compiler, FILES));
    const watcher = builderOf(watched, true);
    const edits = fc.sample(edit, { seed: SEED + offset, numRuns: offset === 0 ? EDITS / 2 : EDITS, unbiased: true });
    try {
      resultOf(again);
      resultOf(watched, watcher, false);
      edits.forEach((one, i) => {
        for (const project of [again, watched, clean]) apply(project, one);
        for (const name of [...NAMES.map((own) => `${own}/out`), "node_modules/.cache"])
          rmSync(`${clean.folder}/${name}`, { recursive: true, force: true });
        const expected = resultOf(clean);
        const after = `after ${JSON.stringify(edits.slice(0, i + 1))}`;
        assert.equal(resultOf(again), expected, after);
        assert.equal(resultOf(watched, watcher, false), expected, `under --watch, ${after}`);
      });
    } finally {
      watcher.close();
    }
  });
});

test.run();
