import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";
import { filesOf, outcomes, PROGRAMS } from "./programs.js";

const FILES = {
  "base/tsconfig.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } },
  "tsconfig.json": quickConfig({}, { extends: "./base/tsconfig.json" }),
  "src/row.ts": "export interface Row { first: 1 }",
  "src/schema.ts":
    'import { schemaFor } from "schemafor";\nimport type { Row } from "./row.js";\nexport const { required } = schemaFor<Row>();',
  "src/main.ts": 'import { required } from "@/schema.js"; console.log("keys", ...required!);',
};
const NODE = ["node", "--import", "schemafor/register"];

for (const compiler of COMPILERS) {
  const test = suite(`schemafor/register, ${compiler}`);

  test("resolves paths and compiles workers", () => {
    const start = 'import { Worker } from "node:worker_threads"; new Worker(new URL("main.ts", import.meta.url));';
    assert.is(
      linkedProject(compiler, { ...FILES, "src/start.ts": start }).run(...NODE, "src/start.ts"),
      "keys first\n",
    );
  });

  test("node --watch follows a file that holds only types, and an error is one message", async () => {
    const project = linkedProject(compiler, FILES);
    await project.during([...NODE, "--watch", "src/main.ts"], async (running) => {
      await running.until(() => running.text.includes("Completed"));
      project.write({ "src/row.ts": "export interface Row { second: 1 }" });
      await running.until(() => running.text.includes("keys second"));
    });
    const { status, text } = project
      .write({ "src/row.ts": "export interface Row { id: symbol }" })
      .attempt(...NODE, "src/main.ts");
    assert.is(status, 1);
    assert.match(text, /^src\/schema\.ts\(3,39\): error SF1001.*\n {2}See .*\n$/);
  });

  // TypeScript 6 is slow to start, so most of its runs are left to the packed tests.
  const isWanted = ([name]) => compiler === "typescript7" || /again$|import\(\)/.test(name);
  for (const [name, program] of Object.entries(PROGRAMS).filter(isWanted))
    test(name, () => assert.is(...outcomes(linkedProject(compiler, filesOf(program)), program)));

  test.run();
}
