import { deepStrictEqual } from "node:assert";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { buildCases, CASE_FILES, readCases } from "../../helpers/cases.js";
import { readSnapshot } from "../../helpers/snapshot.js";
import { deepFreeze, withCodec } from "./support.js";

/** The cases that have a schema but no codec, and why. */
const NOT_DECODABLE = {
  "class-members": "would lack onClose",
  "accessors-and-inheritance": "would lack secret",
  "a-function-in-a-union-is-absent": "would lack run",
  "to-json": "toJSON()",
  "extending-built-ins": "subclass of a built-in",
  "ignored-property": "never read",
  "keys-extracted-in-a-generic": "never read",
  "a-new-name-that-cannot-be-told-warns": "might write what is hidden",
  "skips-and-aliases-when-written": "never read",
  "nullable-inline-with-and-schema": "replaced by @with",
  "tags-of-other-generators": "replaced by @with",
  "tojson-returns-own-union": "toJSON()",
  "deep-mapped-class-forgets-toJSON": "toJSON()",
  "generic-toJSON": "toJSON()",
  "toJSON-gives-this-or-null": "toJSON()",
  "toJSON-spreads-this": "toJSON()",
  "overloaded-toJSON": "toJSON()",
  "tojson-in-copies": "toJSON()",
  "tojson-generic-in-a-list": "toJSON()",
  "tojson-cycle-through-two-types": "toJSON()",
  "tojson-computed-from-its-parameter": "toJSON()",
  "renamed-key-loses-ignore": "never read",
  "auto-accessor-is-required": "would lack c",
  "copies-of-classes-with-methods": "would lack",
  "chains-of-aliases": "never read",
  "options-without-a-json-form": "replaced by @with",
  javascript: "would lack key",
  overrides: "replaced by @with",
};

/** Its `Buffer` is base64 to a codec, which options.test.js tests. */
const WRITTEN_OTHERWISE = "url-from-node-types";

for (const file of CASE_FILES) {
  const test = suite(`codecs for cases/${file}`);
  const cases = readCases(file).filter(({ errors, name }) => errors.length === 0 && name !== WRITTEN_OTHERWISE);
  const outcomeOf = buildCases(cases, undefined, withCodec);

  for (const one of cases) {
    test(one.name, () => {
      const { errors, load } = outcomeOf(one);
      const reason = NOT_DECODABLE[one.name];
      if (reason)
        return assert.ok(
          errors.some((line) => line.includes("SF4001") && line.includes(reason)),
          errors.join("\n"),
        );
      assert.equal(errors, [], errors.join("\n"));
      const { codec } = load();
      deepStrictEqual(codec.schema, readSnapshot(file, one.name));
      if (one.options?.contract === "serialize") return;

      for (const json of one.accepts) {
        const value = codec.decode(deepFreeze(json));
        assert.ok(codec.is(value), `is not ${JSON.stringify(json)}`);
        if (!one.name.startsWith("skips")) assert.equal(codec.decode(codec.encode(value)), value);
      }
      for (const json of one.rejects)
        assert.ok(codec.tryDecode(json).issues?.length > 0, `accepts ${JSON.stringify(json)}`);
    });
  }
  test.run();
}
