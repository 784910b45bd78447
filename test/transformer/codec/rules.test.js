import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, withCall } from "../../helpers/compile.js";
import { withCodec } from "./support.js";

const SOURCE = "/** @rule self.min <= self.max */\ninterface T { min: number; max: number }";

test("a codec warns, once, that it does not check a rule", () => {
  const { errors, warnings } = compile(withCodec(SOURCE));
  assert.equal([errors, warnings.length], [[], 1]);
  assert.match(warnings[0], /SF1009: T: A codec does not check @rule[^]*main.ts\(1,5\)/);
});

test("a rule that is meant for a server gets no such warning", () => {
  const resource = `${SOURCE}\nimport { customResource } from "schemafor/kube";
    export const ranges = customResource<T>({ group: "example.com", version: "v1", kind: "Range" });`;
  for (const source of [withCall(SOURCE), withCodec(SOURCE, { dialect: "kubernetes" }), resource]) {
    const { errors, warnings, typeErrors } = compile(source);
    assert.equal([...typeErrors, ...errors, ...warnings], []);
  }
});

test.run();
