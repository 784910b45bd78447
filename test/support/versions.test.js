import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";

const { compareVersion } = createRequire(import.meta.url)("../../dist/cjs/support/index.js");

test("versions compare by number, as far as the mark goes", () => {
  for (const [version, mark, order] of [
    ["7.1.5", "7.1", 0],
    ["7.10.0", "7.2", 1],
    ["7.2.0-dev.1", "7.1", 1],
    ["6.9.9", "7.1", -1],
    ["22.22.3", "22.22.3", 0],
    ["22.22.10", "22.22.3", 1],
    ["24.9.0", "24.11.1", -1],
    ["22.30.0", "23", -1],
    ["24.11.1-nightly1", "24.11.1", 0],
  ])
    assert.is(Math.sign(compareVersion(version, mark)), order, `${version} against ${mark}`);
});

test.run();
