import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";

const { mayHaveCalls } = createRequire(import.meta.url)("../../../dist/cjs/transformer/candidates/index.js");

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
  const surroundings = { program: { isLibraryGlobal: (name) => name === "Set" }, hasRelay: () => true };
  assert.is(mayHaveCalls("function setOf<T>(row: T) { return new Set<T>([row]); }", surroundings), false);
  assert.is(mayHaveCalls("function Set<T>(row: T) {}\nconst one = Set<1>(1);", surroundings), true);
});

test("nor is a class or a construction that plainly has no type arguments", () => {
  for (const text of [
    "class A {}",
    "class A extends b.C implements D<1> {}",
    "new A(1 < 2)",
    "// a new class of errors",
  ])
    assert.is(mayHaveCalls(text), false, text);
});

test("a long row of dots and spaces is no trap", () => {
  assert.is(mayHaveCalls(`// new${" . \u00a0".repeat(1000)}`), false);
});

test.run();
