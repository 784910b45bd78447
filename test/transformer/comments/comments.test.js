import { Ajv2020 } from "ajv/dist/2020.js";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, run, schemaOf, withCall } from "../../helpers/compile.js";
import { assertVerdicts } from "../../helpers/judge.js";

const SOURCE = `/**
 * Größe 😀
 *
 *     indented
 * @minProperties 1
 */
interface T {
  /**
   * @default [
   *   "é"
   * ]
   * @items.pattern ^.$
   */
  list: string[];
}`;

test("line endings and a byte-order mark change nothing", () => {
  const expected = schemaOf(SOURCE);
  assert.equal([expected.description, expected.properties.list.default], ["Größe 😀\n\n    indented", ["é"]]);
  for (const variant of [
    SOURCE.replaceAll("\n", "\r\n"),
    SOURCE.replaceAll("\n", "\r"),
    `\uFEFF${SOURCE}`,
    `#!/usr/bin/env node\n${SOURCE}`,
  ]) {
    assert.equal(schemaOf(variant), expected);
  }
});

test("only the doc comments that adjoin a declaration are its own", () => {
  const schema = schemaOf(
    `/** @license MIT */\n/** About something else. */\n\n/** Own. */ // @maximum 1\n/* @maximum 2 */ /** @minimum 0 */\ntype T = number;`,
  );
  assert.equal([schema.description, schema.minimum, schema.maximum], ["Own.", 0, undefined]);
});

test("a comment from a file that is not UTF-8 warns", () => {
  assert.match(compile(withCall("/** Gr\uFFFD\uFFFDe */\ntype T = 1;")).warnings[0], "Save the file as UTF-8");
});

test("a bad tag is shown at its own line and column", () => {
  const { errors } = compile(withCall("interface T {\r\n  /** 😀 a@b.c\r\n   * @minimum few */\r\n  n: number;\r\n}"));
  assert.match(errors[0], /SF2001: T\.n: @minimum needs a number, not "few".*\n {2}See .*main\.ts\(3,6\)/);
});

test("the option tags copies a tag or reads it as one of ours, and leaves other calls alone", () => {
  const { mapped, plain } = run(`import { schemaFor } from "schemafor";
    /** @isInt must be whole @order 9 */
    type Count = number;
    interface T {
      /** @order 1 @defaultValue 3 */
      a: Count;
      /** @internal */
      b: string;
      /** @widget { "kind": "slider" } */
      c?: Partial<{ n: Count }>;
    }
    const tags = { order: true, widget: true, defaultValue: "default", internal: "ignore", isInt: "integer" } as const;
    export const mapped = schemaFor<T>({ tags, inline: true });
    export const plain = schemaFor<T>();`);
  assertVerdicts(new Ajv2020({ strict: false }).compile(mapped), {
    accepts: [{}, { c: { n: 1 } }],
    rejects: [{ a: 1.5 }, { c: { n: 1.5 } }],
  });
  assert.equal(mapped.properties.a, { type: "integer", order: 1, default: 3 });
  assert.equal(mapped.properties.c.widget, { kind: "slider" });
  assert.equal([plain.required, plain.properties.a], [["a", "b"], { type: "number" }]);
});

test("what only class-validator or typia says gets one warning for each kind, and leaves the schema as it is", () => {
  const source = (more) => `import { IsEmail, IsInt, IsOptional, IsString, Min } from "class-validator";
    import type { tags } from "@typia/interface";
    type Count = number ${more('& tags.Type<"uint32">')};
    class T {
      ${more("@Min(1) @IsInt()")} a: Count = 1;
      ${more("@Min(2) @IsOptional()")} b?: number;
      /** @format email */
      ${more("@IsString() @IsEmail()")} c: string = "";
      d: (number ${more("& tags.Maximum<5>")})[] = [];
      e: number ${more("& tags.Maximum<6>")} = 1;
      /** @minLength 1 */
      f: string ${more("& tags.MinLength<1>")} = "a";
    }`;
  const settings = { compilerOptions: { experimentalDecorators: true } };
  const { warnings, typeErrors, load } = compile(withCall(source((text) => text)), settings);
  assert.equal(typeErrors, []);
  assert.equal(
    warnings.map((line) => /SF2007: (.*?) is not read/.exec(line)?.[1]),
    [
      "T.a: tags.Type of typia",
      "T.a: @Min of class-validator",
      "T.a: @IsInt of class-validator",
      "T.d[]: tags.Maximum of typia",
    ],
  );
  assert.equal(
    load().schema,
    schemaOf(
      source(() => ""),
      undefined,
      settings,
    ),
  );
});

test("a @property that the compiler does not read is reported", () => {
  const lib =
    "/**\n * @typedef {object} T\n * @property {number} a @minimum 1\n * @property {number} b\n */\nexport {};";
  const files = { "lib.js": lib, "main.ts": withCall('import type { T } from "./lib.js";') };
  assert.match(
    compile(files, { compilerOptions: { allowJs: true } }).warnings[0],
    /so b is not in the type[^]*lib\.js\(4,4\)/,
  );
});

test.run();
