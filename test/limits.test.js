import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, schemaOf, withCall } from "./support/compile.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const CHAIN = `${lines(5000, (i) => `interface N${i} { next: N${i + 1} }`)}\ninterface N5000 { last: true }\ntype T = N0;`;

test("a chain of 5,000 interfaces does not overflow the stack", () => {
  const { $defs } = schemaOf(CHAIN);
  assert.is(Object.keys($defs).length, 5000);
  assert.equal($defs.N4999.properties.next, { $ref: "#/$defs/N5000" });
});

test("the same chain written in place is refused", () => {
  assert.match(compile(withCall(CHAIN, { inline: true })).errors[0], /SF1005.*More than 300 types.*Remove `inline`/);
});

test("an inline expansion that doubles at each level is refused", () => {
  const source = `${lines(60, (i) => `interface N${i} { a: N${i + 1}; b: N${i + 1} }`)}\ninterface N60 { last: true }\ntype T = N0;`;
  assert.match(compile(withCall(source, { inline: true })).errors[0], /SF1005.*more than 500000 subschemas/);
  assert.is(Object.keys(schemaOf(source).$defs).length, 60);
});

test("a generic that ends, but only after a billion instances, is refused", () => {
  const source = `type Fork<P extends unknown[]> = P["length"] extends 30 ? P : { a: Fork<[...P, 0]>; b: Fork<[...P, 1]> }; type T = Fork<[]>;`;
  assert.match(compile(withCall(source)).errors[0], /SF1005/);
});

test("a long but finite recursion is no endless one", () => {
  const source = `type Deep<V> = V extends object ? { [K in keyof V]?: Deep<V[K]> } : V;
    ${lines(200, (i) => `interface N${i} { p${i}: N${i + 1} }`)}\ninterface N200 { last: true }\ntype T = Deep<N0>;`;
  assert.equal(schemaOf(source).$defs.Deep_N200.properties.last, { type: "boolean", const: true });
});

test.run();
