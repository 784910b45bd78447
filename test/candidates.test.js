import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";

const { callsOnlyLibrary, mayHaveCalls } = createRequire(import.meta.url)(
  "../dist/cjs/transformer/candidates/index.js",
);

test("a generic declaration is no sign of a call", () => {
  for (const text of [
    "function first<T>(rows: T[]) {}",
    "interface List { map<U>(\n  change?: (row: 1) => U): U }",
    "const all = <T,>(...rows: T[]) => rows;",
    "const none = async <T,>() => [];",
  ])
    assert.is(mayHaveCalls(text), false, text);
});

test("a declaration beside a call of the standard library spares the file, unless it has the callee's name", () => {
  const program = { isLibraryGlobal: (name) => name === "Set" };
  assert.is(callsOnlyLibrary(program, "function setOf<T>(row: T) { return new Set<T>([row]); }"), true);
  assert.is(callsOnlyLibrary(program, "function Set<T>(row: T) {}\nconst one = Set<1>(1);"), false);
});

test.run();
