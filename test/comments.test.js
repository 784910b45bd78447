import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, schemaOf, withCall } from "./support/compile.js";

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

test.run();
