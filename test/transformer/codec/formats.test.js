// The formats of 2020-12 that ajv-formats lacks, so that Ajv cannot be their judge.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile as compileSchema } from "schemafor/ajv";
import { compile, withCall } from "../../helpers/compile.js";
import { assertVerdicts } from "../../helpers/judge.js";
import { codecOf, withCodec } from "./support.js";

// prettier-ignore
const FORMATS = {
  iri: {
    accepts: ["https://bücher.example/größe?q=値#节", "urn:isbn:1", "x:", "http://[::1]:80/", "a:?\ue000", "a:/😀"],
    rejects: ["/größe", "http://a b/", "http://::1/", "a:%zz", "a:/\ue000", "a:\ud800", 'a:"', "ü:a"],
  },
  "iri-reference": {
    accepts: ["", "größe", "//bücher.example", "../a:b", "#节", "https://bücher.example"],
    rejects: ["\\\\host\\größe", "#a#b", "ü:a", "a b"],
  },
  "idn-hostname": {
    accepts: [
      "Bücher.example", "例え。テスト", "straße.de.", "xn--bcher-kva.example", "r3--a.example", "1.2", "مثال.test",
      "col·lecció.cat", "カ・ナ", "α͵β", "क्\u200dष", "ü".repeat(40),
    ],
    rejects: [
      "", ".", "a..b", "-ü", "ü-", "üa--b", "a_b", "a b", "a/b", "Übel", "\u0301a", "💩.la",
      "a·b", "a・b", "α͵b", "a\u200db", "ب٠۰", "ب\u0640ب", "ü".repeat(64), "a".repeat(64), "a.".repeat(127) + "a",
    ],
  },
  "idn-email": {
    accepts: ["jürgen@bücher.example", "用户@例子.测试", '"a @ü"@example.com', "a@[127.0.0.1]", "a@[IPv6:::1]"],
    rejects: ["jürgen", "@example.com", "a@", "a..ü@example.com", "a b@example.com", "a@-ü.example", "a@[1]", "a@b."],
  },
};

for (const [format, verdicts] of Object.entries(FORMATS)) {
  test(`${format} is checked by a codec and by schemafor/ajv`, () => {
    const codec = codecOf(`/** @format ${format} */ type T = string;`);
    const check = compileSchema({ format });
    const rejects = [...verdicts.rejects, `${"ü".repeat(500_000)} @`, `a://${"a:".repeat(500_000)} `];
    assertVerdicts((text) => !codec.tryDecode(text).issues, { ...verdicts, rejects });
    assertVerdicts((text) => check(text).length === 0, { ...verdicts, rejects });
  });

  test(`${format} is standard, and a default must have it`, () => {
    const { errors, warnings } = compile(
      withCall(`interface T {
        /** @format ${format} @default "${verdicts.accepts[1]}" */ good: string;
        /** @format ${format} @default "a b" */ bad: string;
      }`),
    );
    assert.equal([errors.length, warnings], [1, []]);
    assert.match(errors[0], /SF2004: T.bad.*format/);
  });
}

test("a codec calls the checks of its own formats, and no others", () => {
  const code = compile(withCodec("interface T { /** @format iri */ id: string }")).output["main.js"];
  assert.equal(code.match(/(?<=_sfCodec\.)is(?:I[rd]|U|E)\w+/g), ["isIri"]);
});

test.run();
