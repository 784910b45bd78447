// A plugin that runs earlier may hand over another text than the file's.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createWorkspace, transformFile } from "../../../dist/cjs/hosts/project/index.js";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";
import { ts } from "../../helpers/typescript.js";

const TOOLS = 'import { toolsFor } from "schemafor/tools";\n';
const SCHEMA = 'import { schemaFor } from "schemafor";\nexport const schema = schemaFor<1>();';
const TYPED = `${TOOLS}/** Adds one. */ export const next = (n: number) => n + 1;\nexport const tools = toolsFor({ next });`;
const FILES = {
  "src/schema.ts": SCHEMA,
  "src/tools.ts": TYPED,
  "src/both.ts": `${SCHEMA}\n${TYPED}`,
  "src/untyped.ts": `${TOOLS}import { next } from "./next.js";\nexport const tools = toolsFor({ next });`,
  "src/next.ts": "/** Adds one. */ export const next = (n: number) => n + 1;",
};

for (const compiler of COMPILERS) {
  test(`${compiler}: a text that has lost its types is refused, and one that had none is not`, () => {
    const { folder } = linkedProject(compiler, { "tsconfig.json": quickConfig(), ...FILES });
    const workspace = createWorkspace();
    const transform = (name, edit) =>
      transformFile(workspace, `${folder}/src/${name}.ts`, edit(FILES[`src/${name}.ts`]));
    const strip = (text) => ts.transpile(text, { target: "esnext", module: "esnext" });
    try {
      assert.equal(transform("both", (text) => `${text}\n// more`).errors, []);
      for (const name of ["tools", "both"]) assert.match(transform(name, strip).errors[0], /SF1008/, name);
      assert.match(transform("schema", strip).errors[0], /SF1008/);
      assert.match(transform("untyped", strip).rewritten.code, '"Adds one."');
    } finally {
      workspace.close();
    }
  });
}

test.run();
