// However a class writes its head, its base's `Derived` parameter is filled.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const STORE = `import type { Derived } from "schemafor";
  export class Store<T> { constructor(readonly schema?: Derived<T>) {} }
  export { Store as Läger };
  export const Alias = Store, stores = { Store };
  export const Typed: new <T>(schema?: Derived<T>) => Store<T> = Store;
  export const mix = <Base extends new (...args: any[]) => object>(base: Base) => class extends base { mixed = true };
  export const same = <T,>(base: typeof Store, _?: Derived<T>) => base;
  export class Middle<T> extends mix(Store)<T> {}
  export class Wrapped<T> extends (Store<Name>) {}
  /** @minLength 1 */
  export type Name = string;`;

const HEADS = [
  "class Sub<M = {}> extends Store<Name>",
  "class Sub<P extends { a: 1 } = { a: 1 }> extends Store<Name>",
  "class Sub extends Store <Name>",
  "class Sub\n  extends\n  Store\n  <Name>\n",
  `class Sub /* { ${"long ".repeat(60)} */ extends Store<Name>`,
  "class Sub extends Läger<Name>",
  String.raw`class \u{53}ub extends \u{53}tore<Name>`,
  "class Sub extends Alias<Name>",
  "class Sub extends (Store)<Name>",
  "class Sub extends (Store<Name>)",
  "class Sub extends ((Alias<Name>)!)",
  "class Sub extends (Store<Name> satisfies object)",
  "class Sub extends Wrapped<1>",
  "class Sub extends mix(class extends Store<Name> {})",
  "class Sub extends stores.Store<Name>",
  'class Sub extends stores["Store"]<Name>',
  "class Sub extends Typed<Name>",
  "class Sub extends mix(Store)<Name>",
  "class Sub extends mix(Alias)<Name>",
  "class Sub extends same<1>(Store)<Name>",
  "class Sub extends Middle<Name>",
  "const Sub = class extends Store<Name>",
];

for (const compiler of COMPILERS) {
  const test = suite(`subclasses, ${compiler}`);

  test("each head, in a file with no other sign of a call", async () => {
    const imports =
      'import { Alias, Läger, Middle, mix, same, Store, stores, Typed, Wrapped, type Name } from "./store.js";';
    const project = linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "src/store.ts": STORE,
      "src/mixed.ts": `${imports}\nexport class Sub extends mix(Store<Name>) {}\nexport class Plain extends mix(Set<Name>) {}`,
      "src/bare.ts": `${imports}\nexport const store = new\n  Store\n  <Name>;`,
      ...Object.fromEntries(HEADS.map((head, i) => [`src/s${i}.ts`, `${imports}\nexport ${head} {}`])),
    });
    const { status, text } = project.attempt("schemafor", "build");
    assert.is(status, 0, text);
    assert.match(text, /^src\/mixed\.ts\(2,\d+\): warning SF1006: .* Store<Name> is only a part of the base.*\n$/);
    const load = (name) => import(`${project.folder}/out/${name}.js`);
    for (const [i, head] of HEADS.entries()) assert.is(new (await load(`s${i}`)).Sub().schema?.minLength, 1, head);
    assert.is((await load("bare")).store.schema.minLength, 1);
  });

  test.run();
}
