import { test } from "uvu";
import * as assert from "uvu/assert";
import { assignableValues } from "../../helpers/assignable.js";
import { schemaOf } from "../../helpers/compile.js";
import { assertVerdicts, validatorOf } from "../../helpers/judge.js";
import { REAL_TYPES, REAL_VALUES, webhookPayloads } from "../../helpers/real-types.js";

for (const [name, source] of Object.entries(REAL_TYPES)) {
  test(name, () => {
    assertVerdicts(
      validatorOf(schemaOf(source), undefined, { code: { optimize: false }, inlineRefs: false }),
      REAL_VALUES[name],
    );
  });
}

test("the webhook payloads that must be accepted are exactly those that the compiler finds assignable", () => {
  const payloads = webhookPayloads();
  const [assignable] = assignableValues(REAL_TYPES.WebhookEvent, [{ type: "T", values: payloads }]);
  assert.equal([payloads.length, assignable.filter(Boolean).length], [329, 278]);
  assert.equal(
    REAL_VALUES.WebhookEvent.accepts,
    payloads.filter((_, i) => assignable[i]),
  );
});

test.run();
