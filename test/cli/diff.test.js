import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderAt, linkedProject, MAIN, quickConfig, SCRATCH } from "../helpers/cli.js";

const order = (most) => `export interface Order { lines: { /** @maximum ${most} */ count: number }[] }`;
const project = linkedProject("typescript7", {
  "a.ts": order(99),
  "b.ts": order(9),
  "text.json": { type: "string" },
  "broken.json": '{ "type": }',
  "wrong.json": { properties: { a: { minimum: "1" } } },
  "data.json": { name: "Ada" },
});
const diff = (...args) => project.attempt("schemafor", "diff", ...args);

test("command-names-the-place", () => {
  for (const name of ["a", "b"])
    project.run("schemafor", "generate", `${name}.ts`, "--type", "Order", "--out", `${name}.json`);
  const narrowed = diff("a.json", "b.json");
  assert.is(narrowed.status, 1);
  assert.match(narrowed.stdout, /^ {2}lines\[\]\.count: .*9\n.*\{"lines":\[\{"count":\d+\}\]\}$/m);
  assert.is(diff("b.json", "a.json").status, 0);
  assert.is(diff("b.json", "a.json", "--require", "both").status, 1);
});

test("a stored schema against the source, as JSON", () => {
  const { status, stdout } = diff("a.json", "b.ts", "--format", "json", "--require", "forward");
  const { ok, required, backward, forward } = JSON.parse(stdout);
  assert.equal([status, ok, required, backward.verdict, forward.verdict], [0, true, ["forward"], "no", "yes"]);
  assert.equal([backward.breaks[0].subject, backward.breaks[0].path], ["Order", "lines[].count"]);
});

test("two schema files load no compiler", () => {
  const spy =
    'process.on("exit", () => console.log(Object.keys(require.cache).filter((f) => /node_modules.typescript/.test(f))));';
  project.write({ "spy.cjs": spy });
  assert.match(
    project.run(process.execPath, "-r", "./spy.cjs", MAIN, "diff", "text.json", "text.json"),
    /yes.*\n\[\]\n$/,
  );
});

const MISTAKES = {
  "text.json": "needs two sides",
  "text.json text.json --strcit": 'Did you mean "--strict"?',
  "text.json text.json --require backwards": 'Did you mean "backward"?',
  "text.json text.json --closed": "neither side is that",
  "text.json missing.json": "Cannot find the file missing.json",
  "text.json broken.json": "broken.json(1,11): error",
  "text.json wrong.json": "wrong.json#/properties/a",
  "data.json data.json": "data.json is no schema",
  "text.json --against main": "needs a git repository",
};

for (const [line, message] of Object.entries(MISTAKES)) {
  test(`schemafor diff ${line}`, () => {
    const { status, text } = diff(...line.split(" "));
    assert.is(status, 2);
    assert.match(text, message);
    assert.not.match(text, /\n\s+at /);
  });
}

const repository = linkedProject("typescript7", {
  ".gitignore": "node_modules",
  "tsconfig.json": quickConfig({ rootDir: ".", paths: { "@/*": ["./src/*"] } }),
  "src/types.ts": `import type { State } from "@/state.js";
    import type { Money } from "@acme/money";
    export interface Order { state: State; total: Money }`,
  "src/state.ts": 'export type State = "new" | "paid";',
  "packages/money/package.json": { name: "@acme/money", types: "index.d.ts" },
  "packages/money/index.d.ts": "export type Money = number | string;",
  "schemas/Id.json": { type: ["string", "integer"] },
  "node_modules/@acme/.keep": "",
});
const git = (...args) =>
  repository.run(
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
    ...args,
  );
const against = (...args) => repository.attempt("schemafor", "diff", ...args);

test("--against reads the old source, its imports and its workspace's packages, and leaves nothing behind", () => {
  symlinkSync(
    join(repository.folder, "packages/money"),
    join(repository.folder, "node_modules/@acme/money"),
    "junction",
  );
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "First");
  repository.write({
    "src/state.ts": 'export type State = "new";',
    "packages/money/index.d.ts": "export type Money = number;",
    "schemas/Id.json": { type: "string" },
    "new.json": { type: "string" },
  });
  const stateOf = () => git("status", "--porcelain", "--ignored") + git("worktree", "list");
  const [state, { TMPDIR }] = [stateOf(), process.env];
  const temporary = (process.env.TMPDIR = linkedProject().folder);
  const { status, stdout } = against("src/*.ts", "--type", "Order", "--against", "HEAD", "--format", "json");
  if (TMPDIR === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = TMPDIR;

  assert.is(status, 1);
  assert.equal(
    JSON.parse(stdout)
      .backward.breaks.map(({ path }) => path)
      .sort(),
    ["state", "total"],
  );
  assert.is(stateOf(), state);
  assert.equal(
    readdirSync(temporary).filter((name) => name.startsWith("schemafor-diff")),
    [],
  );
});

test("--against reads a folder, or a path that has moved", () => {
  assert.match(against("schemas/", "--against", "HEAD").stdout, /^Breaks backward compatibility:\n {2}Id: /);
  assert.is(against("schemas/Id.json", "new.json", "--against", "HEAD", "--require", "forward").status, 0);
});

test("--against reads a schema for tsconfigs as a schema", () => {
  repository.write({ "tsconfig.schema.json": { type: ["string", "null"] } });
  git("add", "tsconfig.schema.json");
  git("commit", "-qm", "Describe");
  repository.write({ "tsconfig.schema.json": { type: "string" } });
  assert.match(against("tsconfig.schema.json", "--against", "HEAD").stdout, "the new side refuses null");
});

test("--against says what git lacks", () => {
  assert.match(against("new.json", "--against", "HEAD").text, "new.json does not exist in HEAD");
  assert.match(against("schemas", "--against", "origin/main").text, 'Git knows no commit "origin/main"');
  repository.write({ "bad.json": "{" });
  git("add", "bad.json");
  git("commit", "-qm", "Second");
  assert.match(against("bad.json", "--against", "HEAD").text, /^HEAD:bad\.json\(1,2\): error/);

  const shallow = folderAt(join(SCRATCH, "shallow"));
  git("clone", "-q", "--depth=1", "--no-local", ".", shallow.folder);
  const { status, text } = shallow.attempt("schemafor", "diff", "schemas", "--against", "HEAD~1");
  assert.is(status, 2);
  assert.match(text, /shallow.*fetch-depth: 0/);
});

test.run();
