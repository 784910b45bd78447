// A program's calls share what was read and lowered. None may show in a schema or a message.
import { test } from "uvu";
import * as assert from "uvu/assert";
import transformer from "schemafor/transformer";
import { createProgram, FOLDER } from "../../helpers/compile.js";
import { LEAVES, randomComputed, UTILITIES } from "../../helpers/random-computed.js";
import { createRandom } from "../../helpers/random-types.js";
import { ts } from "../../helpers/typescript.js";

const DIALECTS = ["", "", "", '{ dialect: "draft-07" }', '{ contract: "serialize" }', "{ compact: true }"];

/** Types that refer to each other at random, in two modules that use the same names. */
function randomModules({ below, chance, pick, times }) {
  const name = () => `${pick(["a", "b"])}.N${below(7)}`;
  const member = () =>
    pick([
      name,
      name,
      () => `${name()}[]`,
      () => `Box<${name()}>`,
      () => `Maybe<${name()}>`,
      () => `{ inner?: ${name()} }`,
      () => `${pick(["a", "b"])}.${pick(["Id", "Count", "List"])}`,
      () => "string | null",
    ])();
  const property = (i) => {
    if (chance(0.03)) return `p${i}: [...string[], number]`;
    if (chance(0.04)) return `/** @default 1 */ p${i}: number`;
    if (chance(0.1)) return `/** @maxLength 3 */ p${i}: a.Id`;
    return `${chance(0.1) ? "/** @inline */ " : ""}p${i}?: ${member()}`;
  };
  const body = () => `{\n${times(1 + below(2), property).join(";\n")} }`;
  const module = () => `import type * as a from "./a.js"; import type * as b from "./b.js";
    interface Box<V> { value: V } type Maybe<V> = V | null;
    export type Id = string; export type List = ${name()}[];
    /** @minimum 0 */ export type Count = number;
    ${times(7, (i) => (chance(0.5) ? `export interface N${i} ${body()}` : `export type N${i} = ${body()};`)).join("\n")}`;
  const roots = times(30, () => [chance(0.8) ? name() : `a.${pick(["Id", "List"])}`, pick(DIALECTS)]);
  const call = ([type, options]) => `import { schemaFor } from "schemafor";
    import type * as a from "./a.js"; import type * as b from "./b.js";
    export const schema = schemaFor<${type}>(${options});`;
  return {
    "a.ts": module(),
    "b.ts": module(),
    ...Object.fromEntries(roots.map((root, i) => [`c${i}.ts`, call(root)])),
  };
}

/** The plugin keeps its state for as long as it is given the same program object. */
function emit(program, name) {
  const lines = [];
  const { warn } = console;
  console.warn = (line) => lines.push(line);
  const before = [transformer(program, {}, { ts, addDiagnostic: ({ messageText }) => lines.push(messageText) })];
  try {
    const file = program.getSourceFile(`${FOLDER}/${name}`);
    program.emit(file, (_, text) => lines.push(text), undefined, false, { before });
  } finally {
    console.warn = warn;
  }
  return lines.join("\n");
}

function assertIndependent(files) {
  const program = createProgram(files, { lib: ["es2022"] });
  for (const name of Object.keys(files).filter((one) => one.startsWith("c"))) {
    const alone = emit({ ...program }, name);
    assert.match(alone, '"$schema"');
    assert.fixture(emit(program, name), alone);
  }
}

test("a type that is written in place in one schema may be the root of another", () => {
  const types = `export interface Owner { items: Maybe<Item>; /** @minItems 1 */ more: Maybe<Item> }
    export interface Item { owner: Owner } export type Maybe<V> = V[];
    export interface Outside { owner: Owner }`;
  const call = (type) => `import { schemaFor } from "schemafor"; import type * as t from "./types.js";
    export const schema = schemaFor<${type}>();`;
  const roots = ["t.Outside", "t.Maybe<t.Item>", "t.Outside"];
  assertIndependent({
    "types.ts": types,
    ...Object.fromEntries(roots.map((root, i) => [`c${i}.ts`, call(root)])),
  });
});

for (const seed of (process.env.SEEDS ?? "1,2,3,4,5,6").split(",").map(Number)) {
  test(`a call gives the same beside others as alone (seed ${seed})`, () => {
    assertIndependent(randomModules(createRandom(seed)));
  });

  test(`so does a computed type (seed ${seed})`, () => {
    const random = createRandom(seed);
    const parts = random.times(6, randomComputed(random)).map(({ text }) => text);
    const wrapped = () => `${random.pick(["Frozen", "Copy", "Box", "Partial"])}<${random.pick(parts)}>`;
    const roots = random.times(12, (i) => `export type R${i} = { a: ${wrapped()}; b?: ${wrapped()} };`);
    const call = (i) =>
      `import { schemaFor } from "schemafor"; export const schema = schemaFor<import("./types.js").R${i}>();`;
    assertIndependent({
      "types.ts": [LEAVES.tagged, UTILITIES, ...roots].join("\n"),
      ...Object.fromEntries(roots.map((_, i) => [`c${i}.ts`, call(i)])),
    });
  });
}

test.run();
