import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, withCall } from "../../helpers/compile.js";

// OpenAI takes no record. Each type has one, at the property that is called `here` or follows a comment.
const TYPES = [
  "interface T { a: string;\nhere: Record<string, 1> }",
  "interface Inner {\nhere: Record<string, 1> }\ntype T = { list: Inner[] };",
  "type T = { list: [{ deep: {\nhere: Record<string, 1> } }] };",
  "type T = { u: { k: 1; here: string } | { k: 2;\nhere: Record<string, 1> } };",
  "interface Base { /** @rename wire */\nhere: Record<string, 1> }\ninterface T extends Base { b: 1 }",
  "interface Base {\nhere: Record<string, 1> }\ntype T = Partial<Base> & { b: 1 };",
];

test("a dialect's error points at the property at fault", () => {
  const { errors } = compile(
    Object.fromEntries(TYPES.map((type, i) => [`t${i}.ts`, withCall(type, { dialect: "openai" })])),
  );
  assert.equal(
    errors.map((line) => /SF3001[^]*See \S*?(t\d\.ts\(\d+,\d+\))/.exec(line)?.[1]),
    TYPES.map((_, i) => `t${i}.ts(2,1)`),
  );
});

test.run();
