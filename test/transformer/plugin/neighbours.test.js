// Our transformer among others, and under a host that keeps running.
import { test } from "uvu";
import * as assert from "uvu/assert";
import transformer from "schemafor/transformer";
import { createProgram, withCall } from "../../helpers/compile.js";
import { ts } from "../../helpers/typescript.js";

function emit(program, ...before) {
  let text;
  program.emit(undefined, (_, emitted) => (text = emitted), undefined, false, { before });
  return text;
}

const visiting = (change) => (context) => (file) => {
  const visit = (node) => change(node) ?? ts.visitEachChild(node, visit, context);
  return ts.visitEachChild(file, visit, context);
};

test("a later transformer finds its parents", () => {
  const program = createProgram({
    "a.ts": `import { schemaFor } from "schemafor";
      export class Users {
        list() { return [schemaFor<string>(), marked(1)]; }
        other() { return marked(2); }
      }
      declare function marked(n: number): number;`,
  });
  const seen = [];
  const later = visiting((node) => {
    if (ts.isMethodDeclaration(node) && node.parent && ts.isClassDeclaration(node.parent) && node.getSourceFile())
      seen.push(node.name.text);
  });
  emit(program, transformer(program, {}), later);
  assert.equal(seen, ["list", "other"]);
});

test("after each kind of edit, every node leads to its file, and a rebuilt one keeps its doc tags", () => {
  const program = createProgram({
    "a.ts": `import { schemaFor } from "schemafor";
      import { codecFor } from "schemafor/codec";
      declare class Store<T> { constructor(schema?: import("schemafor").Derived<T>); }
      /** @see Doc1 */
      export class Names extends Store<string> {}
      /** @see Doc2 */
      export const make = () => [schemaFor<1>().type, codecFor<Date>(), new Store<2>()];`,
  });
  const orphans = [];
  const tags = [];
  const later = visiting((node) => {
    if (!node.getSourceFile()) orphans.push(ts.SyntaxKind[node.kind]);
    if (ts.isStatement(node)) tags.push(...ts.getJSDocTags(node).map(({ name }) => name.name.text));
  });
  emit(program, transformer(program), later);
  assert.equal([orphans, tags], [[], ["Doc1", "Doc2"]]);
});

test("a name that an earlier transformer made is printed as it made it", () => {
  const program = createProgram({
    "a.ts": 'import { schemaFor } from "schemafor"; declare const old: 1; console.log(old, schemaFor<1>());',
  });
  const rename = visiting((node) =>
    ts.isIdentifier(node) && node.text === "old"
      ? ts.setTextRange(ts.factory.createIdentifier("fresh"), node)
      : undefined,
  );
  assert.match(emit(program, rename, transformer(program)), "console.log(fresh, ");
});

test("a program from before an edit is refused, and one with the same texts is not", () => {
  const files = { "main.ts": withCall('import type { T } from "./t.js";'), "t.ts": "export type T = 1;" };
  const first = transformer(createProgram(files));
  assert.match(emit(createProgram(files), first), '"const":1');
  assert.throws(
    () => emit(createProgram({ ...files, "t.ts": "export type T = 2;" }), first),
    /main\.ts: error SF1008: .* from before .*t\.ts changed\. Pass it the current program/,
  );
  assert.throws(
    () => emit(createProgram({ ...files, "new.ts": withCall("type T = 3;") }), first),
    /new\.ts: error SF1008: .* lacks this file\. Pass it the current program/,
  );
});

test.run();
