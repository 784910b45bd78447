import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";

const HERE = new URL("..", import.meta.url);

test("a suite fails if its set-up does, and says why", () => {
  const script = `import { test } from "uvu"; import { setUp } from "./helpers/set-up.js";
    setUp(test, () => { throw new Error("no server"); }); test("empty", () => {}); test.run();`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: HERE,
    encoding: "utf8",
  });
  assert.is(status, 1);
  assert.match(stdout, "no server");
});

test("no suite uses the hook whose errors uvu drops", () => {
  const suites = readdirSync(HERE, { recursive: true }).filter((name) => /^(?!.*node_modules).*\.test\.js$/.test(name));
  assert.ok(suites.some((name) => name.endsWith("playground.test.js")));
  assert.equal(
    suites.filter((name) => /\.before\(/.test(readFileSync(new URL(name, HERE), "utf8"))),
    [],
  );
});

test.run();
