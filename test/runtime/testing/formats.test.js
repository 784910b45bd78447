import { sample } from "schemafor/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FORMAT_CHECKS, typeOfFormat } from "../../../dist/esm/runtime/codec/general/index.js";
import { FORMAT_FACTS, whole } from "../../../dist/esm/runtime/sets/formats.js";
import { Logic, randomFrom, randomText } from "../../../dist/esm/runtime/sets/index.js";

// Proofs rest on these facts, so each is held to the format's own check.
const logic = new Logic();
const random = randomFrom(1);
const textsOf = (pattern) =>
  Array.from({ length: 120 }, () => randomText(logic, [logic.pattern(whole(pattern))], random, false));
const ODD = [..." \n\t\0\"'%/:@[]\\{}#?.-_+=~éß😀TtZz09"];
const edited = (text) =>
  [...text].toSpliced(random(text.length + 1), random(3), ...(random(4) ? [ODD[random(ODD.length)]] : [])).join("");
const fromFacts = Object.values(FORMAT_FACTS).flatMap(({ typical, outer }) =>
  [typical, outer ?? typical].flatMap(textsOf),
);
const texts = ["", "::", "::1.2.3.4", "a:", "P1W", "23:59:60Z", ...fromFacts, ...fromFacts.map(edited)];

test("every format of text has facts", () => {
  const names = Object.keys(FORMAT_CHECKS).filter((name) => typeOfFormat(name) === "string");
  assert.equal(Object.keys(FORMAT_FACTS), names);
});

for (const [format, { typical, outer = "[^]*", isExact, implies = [] }] of Object.entries(FORMAT_FACTS)) {
  test(format, () => {
    const [isTypical, isWithin] = [typical, outer].map((pattern) => new RegExp(whole(pattern), "u"));
    for (const text of texts) {
      const isValid = FORMAT_CHECKS[format](text);
      if (isTypical.test(text) || (isExact && isWithin.test(text))) assert.ok(isValid, text);
      if (isValid) assert.ok(isWithin.test(text) && implies.every((wider) => FORMAT_CHECKS[wider](text)), text);
    }
    assert.ok(FORMAT_CHECKS[format](sample({ type: "string", format })));
  });
}

test.run();
