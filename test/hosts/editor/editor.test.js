// Drives tsserver over its protocol, as an editor does.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, tsconfig } from "../../helpers/cli.js";

const TYPES =
  "export interface Row {\n  /** @minimum 1 */\n  id: number;\n}\n/** @maxLength many */\nexport type Unused = string;";

test("tsserver shows problems at the tag and the call, completes tags, and has the schema on hover", async () => {
  const project = linkedProject("typescript", {
    "tsconfig.json": tsconfig({ plugins: undefined }),
    "src/row.ts": TYPES,
    "src/main.ts": 'import { schemaFor } from "schemafor";\nimport type { Row } from "./row.js";\nschemaFor<Row>();',
  });
  project.run("schemafor", "init");
  const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", project.folder];
  const server = spawn(process.execPath, ["node_modules/typescript/lib/tsserver.js", ...flags], {
    cwd: project.folder,
  });
  const waiting = new Map();
  createInterface({ input: server.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message.body);
  });
  const ask = (command, args) =>
    new Promise((resolve) => {
      const seq = waiting.set(waiting.size + 1, resolve).size;
      server.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    });
  const [row, main] = ["row", "main"].map((name) => `${project.folder}/src/${name}.ts`);
  const problems = async (file) =>
    (await ask("semanticDiagnosticsSync", { file })).map(
      ({ start, category, text }) => `${start.line},${start.offset} ${category} ${text.slice(0, 6)}`,
    );
  try {
    await ask("updateOpen", { openFiles: [{ file: row }, { file: main }] });
    assert.equal([await problems(main), await problems(row)], [[], ["5,5 warning SF2001"]]);
    for (const place of [
      { file: main, line: 3, offset: 3 },
      { file: row, line: 1, offset: 19 },
    ])
      assert.match((await ask("quickinfo", place)).documentation, '"minimum": 1');
    const { entries } = await ask("completionInfo", { file: row, line: 2, offset: 10 });
    assert.ok(["minLength", "deprecated"].every((name) => entries.filter((entry) => entry.name === name).length === 1));

    await ask("updateOpen", { openFiles: [{ file: row, fileContent: TYPES.replace("minimum", "minLength") }] });
    assert.equal(
      [await problems(main), await problems(row)],
      [["3,11 error SF2002"], ["5,5 warning SF2001", "2,7 error SF2002"]],
    );

    const forModel = project.read("src/main.ts").replace("()", '({ dialect: "openai" })');
    const record = "export interface Row {\n  id: Record<string, 1>;\n}";
    await ask("updateOpen", {
      openFiles: [
        { file: row, fileContent: record },
        { file: main, fileContent: forModel },
      ],
    });
    assert.equal(await problems(row), ["2,3 error SF3001"]);
  } finally {
    server.kill();
  }
});

test.run();
