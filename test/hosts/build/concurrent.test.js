// `schemafor build` on TypeScript 7 lets the compiler work while Node derives.
import fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, MAIN, quickConfig, ROOT } from "../../helpers/cli.js";

const require = createRequire(import.meta.url);
const { compileProgram } = require("../../../dist/cjs/hosts/build/compile.js");
const { connect } = require("../../../dist/cjs/transformer/compiler/native/index.js");
const { createEngine } = require("../../../dist/cjs/transformer/engine/index.js");
const { loadCompiler } = require("../../../dist/cjs/hosts/project/index.js");

const CALLS = `import { schemaFor, type Derived } from "schemafor"; import { codecFor } from "schemafor/codec";
  const take = <T,>(first?: 1, schema?: Derived<T>) => [first, schema];
  class Base<T> { constructor(public schema?: Derived<T>) {} }
  export class Sub extends Base<string> {}
  export const all = [schemaFor<1>(), take<2>(), codecFor<Date>()], wrong: string = 1;`;

function compiled(project, isConcurrent, readText = () => undefined) {
  const compiler = loadCompiler(project.folder, { isConcurrent });
  try {
    const config = compiler.readConfig(`${project.folder}/tsconfig.json`);
    const lookups = new Set();
    const onLookup = (lookup, path) => lookups.add(`${lookup} ${path}`);
    const program = compiler.beginOpen(config, { extraRoots: [], overlay: new Map(), useReferences: true, onLookup })();
    assert.ok(lookups.has(`folder ${project.folder}/src/node_modules`));
    const texts = [];
    const noted = (changes) => (texts.push(changes.asTexts().texts), changes);
    const watched = {
      ...program,
      beginEmit(expected, textOf) {
        const { advance, finish } = program.beginEmit(() => noted(expected()), textOf);
        return { advance, finish: (changes) => finish(noted(changes)) };
      },
    };
    const engine = createEngine(program.checker, {}, () => undefined);
    const { typeErrors, emit } = compileProgram(watched, engine, readText, true);
    return { typeErrors, files: emit().files, texts };
  } finally {
    compiler.close();
  }
}

test("every kind of call is guessed right, and a compiler that takes one question at a time gives the same", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": quickConfig({ declaration: true, sourceMap: true }),
    "src/main.ts": CALLS,
  });
  const [concurrent, sequential] = [true, false].map((isConcurrent) => compiled(project, isConcurrent));
  const [guessed, final] = concurrent.texts;
  assert.equal(guessed, final);
  assert.equal(
    concurrent.typeErrors.map(({ code }) => code),
    [2322],
  );
  assert.is(concurrent.files.size, 3);
  assert.equal(sequential, concurrent);
});

test("a const enum is inlined, though the copy that is emitted is otherwise isolated", () => {
  for (const [keyword, emitted] of [
    ["enum", "Level.High;"],
    ["const enum", "high = 1 "],
  ]) {
    const project = linkedProject("typescript7", {
      "tsconfig.json": quickConfig(),
      "src/main.ts": CALLS,
      "src/level.ts": `export ${keyword} Level { Low, High }`,
      "src/high.ts": 'import { Level } from "./level.js"; export const high = Level.High;',
    });
    const { files } = compiled(project, true, (file) => fs.readFileSync(file, "utf8"));
    assert.match(files.get(`${project.folder}/out/high.js`), emitted);
  }
});

test("a later TypeScript is asked through its own connection, and builds the same", () => {
  const real = `${ROOT}/node_modules/typescript7`;
  const manifest = JSON.parse(fs.readFileSync(`${real}/package.json`, "utf8"));
  const spy = `const processes = require("node:child_process"), { spawn } = processes;
    processes.spawn = (command, args, options) => (console.error(args.join(" ")), spawn(command, args, options));
    require("node:module").syncBuiltinESMExports();`;
  const [tested, later] = [manifest.version, "7.2.0"].map((version) => {
    const project = linkedProject(undefined, {
      "node_modules/typescript/package.json": { ...manifest, version },
      "tsconfig.json": quickConfig(),
      "src/main.ts": CALLS,
      "spy.cjs": spy,
    });
    for (const { name } of fs.readdirSync(real, { withFileTypes: true }).filter((entry) => entry.isDirectory()))
      fs.symlinkSync(`${real}/${name}`, `${project.folder}/node_modules/typescript/${name}`, "junction");
    const { text } = project.attempt("node", "--require", "./spy.cjs", MAIN, "build");
    return { isOurs: text.includes("--async"), code: project.read("out/main.js") };
  });
  assert.equal([tested.isOurs, later.isOurs], [process.platform !== "win32", false]);
  assert.fixture(later.code, tested.code);
});

test("after a wrong guess, the refused call throws and the others have their schemas", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": quickConfig(),
    "src/main.ts": `import type { Derived } from "schemafor";
      const take = <T,>(schema?: Derived<T>) => schema!.const;
      console.log(take<1>());
      try { take<symbol>(); } catch (error) { console.log(String(error).slice(0, 44)); }
      console.log(take<3>());`,
  });
  assert.is(project.attempt("schemafor", "build").status, 1);
  assert.is(project.run("node", "out/main.js"), "1\nError: schemafor could not compile this call\n3\n");
});

test("a schema is written once, also where an old target takes its expression apart or a slash stands beside it", () => {
  const project = linkedProject("typescript7", {
    "tsconfig.json": quickConfig({ target: "es2017" }),
    "src/main.ts": `import { schemaFor, type Derived } from "schemafor";
      const take = <T,>(schema?: Derived<T>) => schema!.const;
      const { type, ...rest } = schemaFor<101>();
      console.log(type, rest.const, schemaFor<102>()?.const, 206 /(schemaFor<103>().const as number)/ 2, take<104>(/* / */));`,
  });
  project.run("schemafor", "build");
  assert.is(project.run("node", "out/main.js"), "number 101 102 1 104\n");
  assert.equal(project.read("out/main.js").match(/(?<="const":)\d+/g), ["101", "102", "103", "104"]);
});

test("calls in many files, whose trees are asked for at once, keep their text", () => {
  const numbers = Array.from({ length: 60 }, (_, i) => i);
  const files = numbers.flatMap((i) => [
    [`src/type${i}.ts`, `/** é😀 ${i} */ export interface T { "\\ud800": ${i} }`],
    [
      `src/call${i}.ts`,
      `import { schemaFor } from "schemafor"; import type { T } from "./type${i}.js";
      const { description, required } = schemaFor<T>(); console.log(description, JSON.stringify(required));`,
    ],
  ]);
  const project = linkedProject("typescript7", {
    ...Object.fromEntries(files),
    "tsconfig.json": quickConfig(),
    "src/main.ts": numbers.map((i) => `import "./call${i}.js";`).join(""),
  });
  project.run("schemafor", "build");
  assert.is(project.run("node", "out/main.js"), numbers.map((i) => `é😀 ${i} ["\\ud800"]\n`).join(""));
});

/** Answers the first two requests in the other order, in small pieces, and then ends. */
const STAND_IN = `const frame = (body) => "Content-Length: " + Buffer.byteLength(body) + "\\r\\n\\r\\n" + body;
  let asked = "";
  process.stdin.on("data", async (chunk) => {
    if (!(asked += chunk).includes('"second"')) return;
    const large = JSON.stringify({ jsonrpc: "2.0", id: 2, result: "é".repeat(200000) });
    const bytes = Buffer.from(frame(large) + frame('{"id":1,"error":{"message":"refused"},"jsonrpc":"2.0"}'));
    for (let at = 0, size = 1; at < bytes.length; at += size, size *= 3)
      await new Promise((done) => process.stdout.write(bytes.subarray(at, at + size), () => setTimeout(done, 2)));
    process.exit();
  });`;

test("replies may come in any order and in pieces, and the end of the process is an error", () => {
  const connection = connect(process.execPath, ["-e", STAND_IN]);
  if (process.platform === "win32") return assert.is(connection, undefined);
  connection.send("first", "{}");
  assert.is(connection.hasReply(), false);
  connection.send("second", undefined);
  assert.equal(connection.receive(), { id: 2, result: JSON.stringify("é".repeat(200_000)) });
  assert.equal(connection.receive(), { id: 1, error: "refused" });
  assert.throws(() => connection.receive(), /process has ended/);
  connection.close();
  assert.throws(() => connection.send("third", "{}"), /closed/);
});

test.run();
