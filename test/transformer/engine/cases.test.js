import { suite } from "uvu";
import * as assert from "uvu/assert";
import { pointer } from "schemafor";
import { buildCases, CASE_FILES, readCases } from "../../helpers/cases.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { assertSnapshot, snapshotNames } from "../../helpers/snapshot.js";

function assertMessages(lines, expected, kind) {
  if (expected.length === 0) assert.equal(lines, [], `unexpected ${kind}:\n${lines.join("\n")}`);
  for (const text of expected) {
    assert.ok(
      lines.some((line) => line.includes(text)),
      `no ${kind} with "${text}" in:\n${lines.join("\n")}`,
    );
  }
}

for (const file of CASE_FILES) {
  const test = suite(`cases/${file}`);
  const cases = readCases(file).filter(({ name }) => new RegExp(process.env.CASE ?? "").test(name));
  if (cases.length === 0) continue;
  const outcomeOf = buildCases(cases);

  for (const one of cases) {
    test(one.name, () => {
      const { errors, warnings, typeErrors, load } = outcomeOf(one);
      assertMessages(errors, one.errors, "error");
      if (one.errors.length > 0) return assert.throws(load, /could not compile this call/);
      assertMessages(typeErrors, [], "type error");
      assertMessages(warnings, one.warnings, "warning");

      const { schema } = load();
      assertVerdicts(validatorOf(schema), one);
      for (const [path, json] of one.pointers) {
        assert.is(
          JSON.stringify(pointer(schema, path)),
          json === "absent" ? undefined : JSON.stringify(JSON.parse(json)),
          `${path} is ${JSON.stringify(pointer(schema, path))}`,
        );
      }
      assertSnapshot(file, one.name, schema);
    });
  }
  test("no snapshot has outlived its case", () => {
    const names = readCases(file).map(({ name }) => name);
    assert.equal(
      snapshotNames(file).filter((name) => !names.includes(name)),
      [],
    );
  });
  test.run();
}
