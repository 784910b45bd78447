import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, MAIN, quickConfig } from "../../helpers/cli.js";

test("TypeScript 7 under Plug'n'Play gets a warning with the way out", () => {
  const folder = linkedProject("typescript7", {
    "tsconfig.json": quickConfig(),
    "src/a.ts": "export type A = 1;",
    "pnp.cjs": 'process.versions.pnp = "3";',
  });
  const { status, text } = folder.attempt(process.execPath, "-r", "./pnp.cjs", MAIN, "generate", "src/a.ts");
  assert.is(status, 0, text);
  assert.match(text, /finds no packages under Yarn's Plug'n'Play.*nodeLinker: node-modules/);
});

test.run();
