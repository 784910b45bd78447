import { test } from "uvu";
import * as assert from "uvu/assert";
import { rangeOfMedian } from "../../bench/measure.js";
import { sharedTypes } from "../../bench/releases/releases.js";

/** From `count` down to 1, so that a value is its rank once they are sorted. */
const ranks = (count) => Array.from({ length: count }, (_, i) => count - i);

test("a median's range lies between the ranks of the sign test", () => {
  assert.equal(rangeOfMedian(ranks(6)), [1, 6]);
  assert.equal(rangeOfMedian(ranks(15)), [4, 12]);
  assert.equal(rangeOfMedian(ranks(100)), [40, 61]);
  assert.equal(rangeOfMedian(ranks(2000)), [956, 1045]);
});

test("fewer than six rounds give no range", () => {
  for (const count of [0, 1, 5]) assert.is(rangeOfMedian(ranks(count)), undefined);
});

test("a type differs by its rules and those that it reaches, and not by its prose", () => {
  const release = (maximum, description) => ({
    definitions: {
      Count: { maximum },
      Line: { properties: { count: { $ref: "#/definitions/Count" } } },
      Name: { type: "string", description },
      Page: { properties: { description: { const: description } } },
      [`Only${maximum}`]: {},
    },
  });
  const types = sharedTypes(release(9, "Old"), release(99, "New"));
  assert.equal(
    types.map(({ name, differs, before }) => [name, differs, Object.keys(before.definitions)]),
    [
      ["Count", true, []],
      ["Line", true, ["Count"]],
      ["Name", false, []],
      ["Page", true, []],
    ],
  );
});

test.run();
