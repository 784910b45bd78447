import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const FILES = {
  "tsconfig.json": quickConfig(),
  "src/types.ts": `export class Cents { constructor(public amount: number) {} show() {} }
    export type Code = string;
    export interface Order { total: Cents; code: Code; /** @default 1 */ count?: number; at: Date | string; gift: boolean }
    export interface Page<Item = Order> { items: Item[] }`,
  "src/rules.ts": `import { check, conversion, type Messages } from "schemafor/codec";
    import { Cents, type Code } from "./types.js";
    export const conversions = [conversion<Cents, number>({ decode: (n) => new Cents(n), encode: ({ amount }) => amount })] as const;
    export const checks = [check<Code>((code) => (code === "old" ? "has expired" : undefined))] as const;
    export const messages: Messages = ({ keyword }) => (keyword === "required" ? "fehlt" : undefined);`,
  "src/loose.ts": `const list: never[] = []; export const checks = list;`,
  "src/main.ts": `import { OrderCodec, OrderSchema, PageCodec } from "./codecs.js";
    console.log(JSON.stringify([
      OrderCodec.decode(new URLSearchParams("total=5&code=a&at=soon")),
      PageCodec.tryDecode({ items: [{ code: "old", at: "" }] }).issues?.map(({ message }) => message),
      OrderSchema.properties!.total,
    ]));`,
};
const GENERATE = "generate src/types.ts -t Order -t Page --out src/codecs.ts".split(" ");

for (const compiler of COMPILERS) {
  test(`${compiler}: generated codecs take conversions, checks and messages from a module`, () => {
    const project = linkedProject(compiler, FILES);
    const flags = "--codecs --codec-options src/rules.ts --coerce-as form --ambiguous first --no-defaults";
    project.run("schemafor", ...GENERATE, ...flags.split(" "));
    project.run("schemafor", "build");
    assert.equal(JSON.parse(project.run("node", "out/main.js")), [
      { total: { amount: 5 }, code: "a", at: "soon", gift: false },
      ["fehlt", "has expired"],
      { type: "number" },
    ]);
  });
}

test("a module that cannot be used is an error that says why", () => {
  const project = linkedProject(COMPILERS[0], FILES);
  const errorOf = (...flags) => project.attempt("schemafor", ...GENERATE, ...flags).text;
  assert.match(errorOf("--codec-options", "src/rules.ts"), "Add that.");
  assert.match(errorOf("--codecs", "--codec-options", "src/none.ts"), "Cannot find the file src/none.ts");
  assert.match(errorOf("--codecs", "--codec-options", "src/types.ts"), "exports none of conversions, checks, messages");
  assert.match(errorOf("--codecs", "--codec-options", "src/loose.ts"), "src/loose.ts: The build must see which check");
});

test.run();
