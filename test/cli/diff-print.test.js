import { test } from "uvu";
import * as assert from "uvu/assert";
import { isMet, PRINTERS } from "../../dist/cjs/hosts/diff/index.js";

const YES = { verdict: "yes", breaks: [], unknowns: [] };
const reportOf = (breaks, changes = []) => ({ backward: { ...YES, verdict: "no", breaks }, forward: YES, changes });
const print = (format, ...lists) => PRINTERS.get(format)(reportOf(...lists), ["backward"]);
const tooMany = (subject, path) => ({ subject, path, message: "must be at most 9", example: 10, refusedBy: "new" });

test("text says a shared break once", () => {
  const breaks = [
    tooMany("Order", "lines[].count"),
    tooMany("Line", "count"),
    tooMany("A", "line.count"),
    tooMany("B", "line.count"),
  ];
  assert.is(
    print("text", breaks, [{ subject: "Note", path: "", message: "the type is new" }]),
    `Breaks backward compatibility:
  Line: count: must be at most 9
    the new side refuses 10
    also at A: line.count; B: line.count; and 1 more

Changes:
  Note: the type is new

Backward compatible: no, 4 breaks (required)
Forward compatible: yes (not required)
`,
  );
});

test("users' text stays text", () => {
  const odd = {
    subject: "",
    path: "`a|b`\n# @ada \u001b[2J\u202e",
    message: "may not be <img> or ``x",
    example: "</details>\u009b",
    refusedBy: "old",
  };
  assert.match(print("text", [odd]), "  `a|b`\\n# @ada \\u001b[2J\\u202e: may not be");
  assert.match(
    print("markdown", [odd]),
    '- `` `a|b`\\n# @ada \\u001b[2J\\u202e ``: ```may not be <img> or ``x```\n  - The old side refuses `"</details>\\u009b"`\n',
  );
});

test("a long report stays short, and says what it leaves out", () => {
  const many = Array.from({ length: 900 }, (_, i) => ({
    ...tooMany("語".repeat(900), `p${i}`),
    example: "x".repeat(9000),
  }));
  const changes = many.map((one) => ({ ...one, message: "is new" }));
  const [text, markdown] = ["text", "markdown"].map((format) => print(format, many, changes));
  assert.match(text, "… and 850 more. --format json lists all.");
  assert.ok(text.split("\n").every((line) => line.length < 700));
  assert.ok(Buffer.byteLength(markdown) < 65_536);
  assert.match(markdown, /more\. `--format json` lists all\.\n\n<\/details>\n$/);
  assert.is(JSON.parse(print("json", many)).backward.breaks.length, 900);
});

test("an unknown does not meet a requirement", () => {
  const report = { backward: { ...YES, verdict: "unknown" }, forward: YES };
  assert.equal([isMet(report, ["backward"]), isMet(report, ["forward"])], [false, true]);
});

test.run();
