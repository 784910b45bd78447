import { compile } from "schemafor/ajv";
import { compatibility } from "schemafor/diff";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";

const { before, after, tree, branch } = run({
  "main.ts": `
    import { schemaFor } from "schemafor";
    namespace Old {
      interface Address { zip: string; city?: string }
      export interface Order {
        state: "new" | "paid" | "lost";
        lines: { /** @maximum 99 */ count: number; note: string | null }[];
        pay: { by: "card"; last: string } | { by: "cash" } | { by: "cheque" };
        billing: Address;
        shipping?: Address;
        labels: Record<string, number>;
        at: [number, number];
        /** @default 1 */ priority?: number;
        coupon?: string;
        "odd key"?: string;
        gone?: boolean;
      }
    }
    namespace New {
      interface Place { zip: string; city: string }
      export interface Order {
        state: "new" | "paid" | "sent";
        lines: { /** @maximum 9 */ count: number; note: string }[];
        pay: { by: "cash"; till?: number } | { by: "card"; /** @pattern ^\\d{4}$ */ last: string };
        billing: Place;
        shipping?: Place;
        labels: Record<string, string>;
        at: [number, string];
        /** @default 2 */ priority?: number;
        /** @deprecated */ coupon?: string;
        "odd key"?: number;
      }
    }
    export const [before, after] = [schemaFor<Old.Order>(), schemaFor<New.Order>({ dialect: "draft-07" })];

    interface Tree { name: string; kids: Tree[]; pay: { by: "card"; last: string } | { by: "cash" } }
    /** A branch. */
    interface Branch { pay: { by: "cash" } | { by: "card"; last: string }; kids: Branch[]; name: string }
    export const [tree, branch] = [schemaFor<Tree>(), schemaFor<Branch>({ dialect: "draft-07" })];`,
});

const lines = (remarks) => remarks.map(({ path, message }) => `${path} ${message}`).sort();

test("every place that breaks is named, each with its own example", () => {
  const { breaks, unknowns, example } = compatibility(before, after).backward;
  assert.equal(lines(breaks), [
    '["odd key"] may not be a string',
    "at[1] may not be a number",
    "billing.city is required, but may be missing",
    "labels.* may not be a number",
    "lines[].count must be at most 9",
    "lines[].note may not be null",
    'pay.by may not be "cheque"',
    'pay.last must match /^\\d{4}$/, where pay.by is "card"',
    "shipping.city is required, but may be missing",
    'state may not be "lost"',
  ]);
  assert.equal(unknowns, []);
  const [reads, wrote] = [compile(after), compile(before)];
  for (const { path, example: value } of breaks) {
    assert.equal(wrote(value), []);
    assert.ok(
      reads(value).some((issue) => path.includes(issue.path[0])),
      path,
    );
  }
  assert.ok(breaks.every((one) => JSON.stringify(one.example).length >= JSON.stringify(example).length));
});

test("a flag on one member of a union is a change", () => {
  const changesOf = (member, ...others) =>
    lines(
      compatibility({ oneOf: [member, ...others] }, { oneOf: [{ ...member, deprecated: true }, ...others] }).changes,
    );
  const having = (key) => ({ type: "object", required: [key] });
  assert.equal(changesOf({ const: "a" }, { const: "b" }), [' is now deprecated, where it is "a"']);
  assert.equal(changesOf({ type: "number" }, { type: "string" }), [" is now deprecated, where it is a number"]);
  assert.equal(changesOf(having("a"), having("b")), [' is now deprecated, where it is an object with "a"']);
});

test("changes are told in words, also those that break nothing", () => {
  assert.equal(lines(compatibility(before, after).changes), [
    '["odd key"] may now be a number, and may no longer be a string',
    "at[1] may now be a string, and may no longer be a number",
    "billing.city is now required",
    "coupon is now deprecated",
    "gone is removed",
    "labels.* may now be a string, and may no longer be a number",
    "lines[].count must now be at most 9 (had to be at most 99)",
    "lines[].note may no longer be null",
    'pay may no longer be an object, where pay.by is "cheque"',
    'pay.last must now match /^\\d{4}$/, where pay.by is "card"',
    'pay.till is new, and optional, where pay.by is "cash"',
    "priority now has the default 2 (was 1)",
    "shipping.city is now required",
    'state may no longer be "lost"',
    'state may now be "sent"',
  ]);
});

test("names, comments, order and drafts are no change", () => {
  const { backward, forward, changes } = compatibility(tree, branch);
  assert.equal([backward, forward.verdict, changes], [{ verdict: "yes", breaks: [], unknowns: [] }, "yes", []]);
});

test("a place that another member of the union makes up for is no break", () => {
  const member = (a, b) => ({ type: "object", properties: { a, b }, required: ["a", "b"] });
  const upTo = (maximum) => ({ type: "integer", minimum: 0, maximum });
  const split = { anyOf: [member(upTo(4), upTo(8)), { ...member({ minimum: 5 }, true), required: ["c"] }] };
  const pathsTo = (schema) => compatibility(member(upTo(9), upTo(9)), schema).backward.breaks.map(({ path }) => path);
  assert.equal(pathsTo(split), ["a", "b"]);
  split.anyOf[1].required = [];
  assert.equal(pathsTo(split), ["b"]);
});

const object = (properties, more) => ({ type: "object", properties, ...more });
const [text, number] = [{ type: "string" }, { type: "number" }];

test("a condition names the place that it concerns, beside other breaks", () => {
  const fields = { a: text, b: text, k: text, m: number, n: number };
  const stricter = object(
    { ...fields, n: { ...number, minimum: 0 } },
    {
      dependentRequired: { a: ["b"] },
      if: { properties: { k: { const: "x" } }, required: ["k"] },
      then: { properties: { m: { minimum: 1 } } },
      not: { required: ["b", "k"] },
    },
  );
  const { backward, changes } = compatibility(object(fields), stricter);
  assert.equal(lines(backward.breaks), [
    ' must not have "b" and "k"',
    "b is required, but may be missing, where a is given",
    'm must be at least 1, where k is "x"',
    "n must be at least 0",
  ]);
  assert.equal(lines(changes), [
    ' must now have "b" if a is given',
    ' must now have certain values at "m" if k is "x"',
    ' must now not have "b" and "k"',
    "n must now be at least 0",
  ]);
});

test("one cause is one break, which names each member that has it", () => {
  const union = (id) => ({ anyOf: ["a", "b"].map((t) => object({ t: { const: t }, id }, { required: ["t", "id"] })) });
  assert.equal(lines(compatibility(union({ type: ["string", "null"] }), union(number)).backward.breaks), [
    'id may not be a string or null, where t is "a", or t is "b"',
  ]);
});

test("a union that is only split by its tag has no change", () => {
  const tagged = (...values) => object({ k: { enum: values } }, { required: ["k"] });
  assert.equal(compatibility(tagged("a", "b"), { anyOf: [tagged("a"), tagged("b")] }).changes, []);
  assert.equal(lines(compatibility({ type: "array" }, { type: "array", items: false }).changes), ["[] is removed"]);
});

test("the result is plain data, and the schemas are left alone", () => {
  const copy = structuredClone(before);
  const result = JSON.parse(JSON.stringify(compatibility(before, after)));
  assert.equal([Object.keys(result), before], [["backward", "forward", "changes"], copy]);
});

test.run();
