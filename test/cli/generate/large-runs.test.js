import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createGenerator } from "../../../dist/cjs/hosts/generate/index.js";
import { linkedProject, quickConfig, ROOT } from "../../helpers/cli.js";

test("types that repeat their bases' properties, as GraphQL's do, are read once for all the files of a folder", () => {
  const project = linkedProject("typescript", {
    "tsconfig.json": quickConfig(),
    "src/a.ts": `type Maybe<T> = T | null;
      type Owned = { owner?: Maybe<User> }; type Starred = { owner?: Maybe<User> }; type Mark = { at: string };
      export type User = Owned & { name: string; issue: Issue; mark: Mark };
      export type Issue = Owned & { owner?: Maybe<User>; repository: Repository };
      export type Repository = Owned & Starred & { owner?: Maybe<User> };`,
  });
  const generator = createGenerator({ files: `${project.folder}/src/a.ts`, out: `${project.folder}/schemas/` });
  const marks = [];
  const steps = [];
  try {
    generator.run(
      ({ schema }) => marks.push(schema.$defs.Mark),
      (done, total) => steps.push(`${done}/${total}`),
    );
  } finally {
    generator.close();
  }
  assert.equal(marks[0].required, ["at"]);
  assert.is(new Set(marks).size, 1);
  assert.equal(steps, ["1/3", "2/3", "3/3"]);
});

test("the status line fits the terminal, and is erased only if it was drawn", () => {
  const script = `const { createStatusLine, statusLineOn } = require("./dist/cjs/cli/status-line.js");
    const memory = createStatusLine(), setter = statusLineOn(memory), drawer = statusLineOn(memory);
    setter.set("unseen"); setter.set(""); drawer.draw("!", 80);
    setter.set("Größe"); drawer.draw(" (2 s)", 9); setter.set(""); setter.set("");`;
  const { stderr } = spawnSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" });
  assert.is(stderr, "\r\x1b[KGröße (2\r\x1b[K");
});

test.run();
