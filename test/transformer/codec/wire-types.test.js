// The tags of a conversion's wire type hold however the conversion reaches the call, or else there is a warning.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";

const LIBRARY = `import type { Conversion } from "schemafor/codec";
  export declare class Money { #private; text: string }
  /** @pattern ^[0-9]+\\.[0-9]{2}$ */
  export type Amount = string;
  export type Of<Wire> = Conversion<Money, Wire>;
  export declare const declared: Conversion<Money, Amount>, aliased: Of<Amount>;
  export declare const list: readonly [Of<Amount>];
  export declare const options: { readonly conversions: readonly [money: Conversion<Money, Amount>] };
  export declare function make<Wire>(): Of<Wire>;
  export declare const printed: import("schemafor/codec").Conversion<Money, string>;
  export default declared;`;
const SCRIPT = `export class Money {}
  export const declared = { decode: () => new Money(), encode: () => "1.00" }, aliased = declared, printed = declared;
  export const list = [declared], options = { conversions: list }, make = () => declared;
  export default declared;`;
const OWN = `import { conversion } from "schemafor/codec"; import { Money, type Amount } from "library";
  export const functions = { decode: (_: Amount) => new Money(), encode: (): Amount => "1.00" };
  export const money = conversion<Money, Amount>(functions);
  export const conversions = [money] as const;
  export function made() { return conversion<Money, Amount>(functions); }
  export { declared as again } from "library";
  export default conversion<Money, Amount>(functions);`;
const HEAD = `import { codecFor, conversion, type Conversion } from "schemafor/codec";
  import byDefault, * as library from "library"; import { type Amount, type Money } from "library";
  import ownDefault, { again, conversions, functions, made, money } from "./own.js";
  const shared = { conversions }, inner = { money }, { printed: picked } = library;
  const restated: Conversion<Money, Amount> = library.printed;`;

const FOLLOWED = [
  "{ conversions }",
  "{ conversions: conversions }",
  "shared",
  "{ ...shared }",
  "{ conversions: [...conversions] }",
  "{ conversions: library.list }",
  "{ conversions: [...library.list] }",
  "library.options",
  ...["inner.money", "again", "ownDefault", "byDefault", "made()", "restated", "library.declared", "library.aliased"]
    .concat("library.make<Amount>()", "library.printed as Conversion<Money, Amount>")
    .map((one) => `{ conversions: [${one}] }`),
];
const LOST = ["library.printed", "picked", "conversion(functions)"].map((one) => `{ conversions: [${one}] }`);

for (const compiler of COMPILERS) {
  const test = suite(`wire types, ${compiler}`);
  const projectOf = (ways) =>
    linkedProject(compiler, {
      "tsconfig.json": tsconfig(),
      "node_modules/library/package.json": { type: "module", main: "index.js" },
      "node_modules/library/index.d.ts": LIBRARY,
      "node_modules/library/index.js": SCRIPT,
      "src/own.ts": OWN,
      "src/main.ts": `${HEAD}\nexport const codecs = [${ways.map((way) => `\ncodecFor<{ total: Money }>(${way})`)}];`,
    });

  test("tags are followed", async () => {
    const project = projectOf(FOLLOWED);
    assert.is(project.attempt("schemafor", "build").text, "");
    const { codecs } = await import(`${project.folder}/out/main.js`);
    codecs.forEach((codec, i) => {
      const keywords = ["1.00", "1e3"].map((total) => codec.tryDecode({ total }).issues?.[0].keyword);
      assert.equal(keywords, [undefined, "pattern"], FOLLOWED[i]);
    });
  });

  test("a wire type that was inferred gets a warning", () => {
    const { status, text } = projectOf(LOST).attempt("schemafor", "build");
    assert.is(status, 0, text);
    assert.is(text.match(/SF1009: .*conversion of Money was inferred as string/g)?.length, LOST.length, text);
  });

  test.run();
}
