import { setTimeout as pause } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createGenerator } from "../../../dist/cjs/hosts/generate/index.js";
import { createWorkspace, transformFile } from "../../../dist/cjs/hosts/project/index.js";
import { linkedProject, quickConfig } from "../../helpers/cli.js";
import { killCompiler } from "../../helpers/processes.js";

const MAIN = 'import { schemaFor } from "schemafor"; import type { Row } from "./row.js"; schemaFor<Row>();';
const row = (word) => ({ "src/row.ts": `export type Row = "${word}";` });
const create = (files) =>
  linkedProject("typescript7", { "tsconfig.json": quickConfig(), "src/main.ts": MAIN, ...row("first"), ...files });

test("a workspace outlives its compiler, whether or not Node has noticed the end, and loses no change", async () => {
  const project = create({ "src/other.ts": MAIN });
  const workspace = createWorkspace();
  const compiled = (name) => transformFile(workspace, `${project.folder}/src/${name}.ts`, MAIN).rewritten.code;
  try {
    assert.match(compiled("main"), "first");
    killCompiler(project);
    assert.match(compiled("other"), "first");
    killCompiler(project);
    await pause(100);
    project.write(row("second"));
    assert.ok(workspace.refresh());
    assert.equal([...workspace.takeChanges().values()], [[`${project.folder}/src/row.ts`]]);
    assert.match(compiled("main"), "second");
    killCompiler(project);
  } finally {
    workspace.close();
  }
});

test("a run that the compiler's end cuts short is repeated, but not for ever", () => {
  const project = create();
  const generator = createGenerator({ files: `${project.folder}/src/row.ts` });
  const cutShort = () => {
    const take = () => {
      killCompiler(project);
      throw new Error("EPIPE");
    };
    assert.throws(() => generator.run(take), /TypeScript's process ended/);
    return generator.hasChanged();
  };
  assert.equal([cutShort(), cutShort()], [true, false]);
  generator.close();
});

test("generate --watch outlives its compiler, and a base that was missing or broken", async () => {
  const project = create({ "tsconfig.json": quickConfig({}, { extends: "./base.json" }) });
  await project.during(["schemafor", "generate", "src/row.ts", "--watch"], async (running) => {
    const prints = (text) => running.until(() => running.text.includes(text));
    await prints("Watching");
    project.write({ "base.json": "{ broken" });
    await prints("Mend the JSON");
    project.write({ "base.json": {} });
    await prints('"first"');
    killCompiler(project);
    project.write(row("second"));
    await prints('"second"');
  });
});

test.run();
