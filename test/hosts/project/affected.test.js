import { suite } from "uvu";
import * as assert from "uvu/assert";
import { createWorkspace } from "../../../dist/cjs/hosts/project/index.js";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const FILES = {
  "tsconfig.json": quickConfig(),
  "src/leaf.ts": "export type Leaf = 1;",
  "src/barrel.ts": 'export type * from "./leaf.js";',
  "src/user.ts": 'export type User = import("./barrel.js").Leaf;',
  "src/apart.ts": "export type Apart = 1;",
  "src/hidden.ts": "export type Hidden = 1;",
  "src/ambient.ts":
    'import type { Hidden } from "./hidden.js";\ndeclare global { interface Everywhere { a: Hidden } }\nexport {};',
};

for (const compiler of COMPILERS) {
  const test = suite(`the files that an edit reaches, ${compiler}`);

  /** `undefined` stands for every file. */
  function reachedBy(edits) {
    const folder = linkedProject(compiler, FILES);
    const workspace = createWorkspace();
    try {
      const project = workspace.projectFor(`${folder.folder}/src/user.ts`);
      project.load();
      workspace.surveyImports();
      folder.write(edits);
      workspace.refresh();
      // A survey that comes too late must not make the change look old.
      project.load();
      workspace.surveyImports();
      const files = project.affectedBy(workspace.takeChanges().get(project));
      return files && [...files].map((file) => file.split("/").at(-1)).sort();
    } finally {
      workspace.close();
    }
  }

  test("are its importers, through re-exports and import types", () => {
    assert.equal(reachedBy({ "src/leaf.ts": "export type Leaf = 22;" }), ["barrel.ts", "leaf.ts", "user.ts"]);
  });

  test("are all, if a global declaration comes, goes or uses the edited type", () => {
    assert.is(reachedBy({ "src/apart.ts": "export {};\ndeclare global { interface Everywhere { b: 1 } }" }), undefined);
    assert.is(reachedBy({ "src/ambient.ts": "export {};" }), undefined);
    assert.is(reachedBy({ "src/hidden.ts": "export type Hidden = 22;" }), undefined);
  });

  test("are all, if a file is added or the tsconfig changes", () => {
    assert.is(reachedBy({ "src/new.ts": "export {};" }), undefined);
    assert.is(reachedBy({ "tsconfig.json": quickConfig({ strictNullChecks: false }) }), undefined);
  });

  test.run();
}
