import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { DIALECT_NAMES } from "../../dist/esm/runtime/core/index.js";
import { compile } from "../helpers/compile.js";
import { linkTo, playgroundFor, withSource } from "./driver.js";

const { playground, visit } = playgroundFor(test);

const ONE_ISSUE = "Invalid: 1 issue";
/** Without the lookahead, it would be matched in one pass. */
const BACKTRACKING = { pattern: "^(?=a)(a+)+$", text: `${"a".repeat(60)}!` };

test("the server listens on loopback and serves only the page", async () => {
  assert.match(playground.url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.is((await fetch(playground.url)).status, 200);
  for (const path of ["package.json", "..%2Fpackage.json"]) assert.is((await fetch(playground.url + path)).status, 404);
});

visit("every preset compiles cleanly and accepts its own value", {}, async (user) => {
  const signs = {
    Constraints: /"exclusiveMinimum": 0/,
    "Tagged unions": /"oneOf"/,
    Recursion: /"\$ref": "#"/,
    "Model tool": /"additionalProperties": false/,
    "CRD as YAML": /^kind: CustomResourceDefinition$/m,
    "Schema to types": /export interface Order/,
    Basics: /"format": "email"/,
  };
  assert.equal((await user.texts("#preset option:enabled")).sort(), [...Object.keys(signs), "Two versions"].sort());
  for (const [name, sign] of Object.entries(signs)) {
    await user.pick("Preset", name);
    assert.equal([name, await user.texts("#problems li"), await user.verdict()], [name, [], "Valid"]);
    assert.match(await user.copied("Copy"), sign);
    assert.match(await user.verdictOn([]), /^Invalid/, name);
  }
});

const ORDER = `import type { Integer } from "schemafor";
export interface Order {
  /** @exclusiveMinimum 0 */
  count: Integer;
  note: string | null;
  size: "s" | "m" | null;
  shop: Shop;
}
interface Shop { site: URL; opened: Date }`;

visit("each dialect gives the build's schema, and validates by it", withSource(ORDER), async (user) => {
  const calls = DIALECT_NAMES.map((dialect) => `schemaFor<Order>({ dialect: "${dialect}" })`);
  const main = `import { schemaFor } from "schemafor";\n${ORDER}\nexport const all = [${calls}];`;
  const { all } = compile({ "main.ts": main }, { compilerOptions: { types: ["node"], module: "commonjs" } }).load(
    "main.js",
  );
  const good = { count: 1, note: null, size: null, shop: { site: "urn:shop:1", opened: "2024-05-01T09:30:00Z" } };
  const bases = new Set();
  for (const [i, dialect] of DIALECT_NAMES.entries()) {
    await user.pick("Dialect", dialect);
    assert.is(JSON.stringify(await user.schema()), JSON.stringify(all[i]), dialect);
    assert.is(await user.verdictOn(good), "Valid", dialect);
    const onlyDescribes = dialect === "anthropic" || dialect === "gemini";
    assert.is(await user.verdictOn({ ...good, count: 0 }), onlyDescribes ? "Valid" : ONE_ISSUE, dialect);
    assert.match(await user.verdictOn({ ...good, size: "xl" }), /^Invalid/, dialect);
    assert.is(await user.verdictOn({ ...good, shop: { ...good.shop, opened: 1 } }), ONE_ISSUE, dialect);
    const isClosed = dialect === "openai" || dialect === "anthropic";
    assert.is(await user.verdictOn({ ...good, extra: 1 }), isClosed ? ONE_ISSUE : "Valid", dialect);
    bases.add(await user.text("#basis"));
  }
  assert.is(bases.size, DIALECT_NAMES.length);
});

visit(
  "patterns in Go's syntax and int-or-string are validated",
  withSource(
    String.raw`interface A { /** @pattern ^\u00e9\p{Script=Greek}$ */ word: string; port: Port | string | null }
/** @integer */ type Port = number;`,
    { dialect: "kubernetes" },
  ),
  async (user) => {
    for (const port of [80, "http", null]) assert.is(await user.verdictOn({ word: "éλ", port }), "Valid");
    assert.is(await user.verdictOn({ word: "él", port: 80 }), ONE_ISSUE);
    assert.match(await user.verdictOn({ word: "éλ", port: true }), /^Invalid/);
  },
);

visit("the contract, the root and a call's own options decide the schema", {}, async (user) => {
  await user.write(
    "source",
    `import { schemaFor } from "schemafor";
interface A { /** @default 1 */ n: number }
schemaFor<string>({ dialect: "draft-07" });`,
  );
  assert.match((await user.schema()).$schema, "draft-07");
  assert.match(await user.text("#output-note"), "overrules the picker");
  assert.match(await user.text("#basis"), "draft-07");
  await user.pick("Call or type to show", "A");
  assert.is(await user.verdictOn({}), "Valid");
  await user.pick("Contract", "serialize");
  assert.equal(await user.texts("#issues li"), ["1:1 error n is required"]);
});

visit("problems are underlined and listed", {}, async (user, page) => {
  await user.write("source", "interface A {\n  /** @minlength 1 */\n  a: string;\n}\nconst wrong: string = 1;");
  assert.match((await user.texts("#source .cm-lintRange-warning")).join(""), "@minlength");
  assert.is((await user.texts("#source .cm-lintRange-error")).join(""), "wrong");
  assert.match((await user.texts("#problems li")).join("\n"), /^2:7 warning SF2003 .*\n5:7 error TS2322 /);
  assert.is((await user.schema()).title, "A");
  await page.locator("#problems button").last().click();
  assert.is(await page.evaluate(() => String(getSelection())), "wrong");

  await user.write("source", "interface A { later: Promise<string> }");
  assert.match(await user.text("#problems"), "error SF1001 A.later");
  assert.match((await user.texts("#source .cm-lintRange-error")).join(""), /later|Promise/);
  assert.match(await user.text("#output-note"), "out of date");
  assert.ok(await page.locator("#copy").isDisabled());
  assert.is(await user.verdict(), "Not checked");

  await user.write("source", "interface A { a: ");
  assert.match(await user.text("#problems"), /error TS1\d{3}/);
  await user.write("source", "// nothing");
  assert.match(await user.text("#output-note"), "Declare a type");
});

visit("a value's faults are underlined as it is typed", withSource("type A = { list: number[] };"), async (user) => {
  assert.is(await user.verdictOn({ list: [1, "two"] }), ONE_ISSUE);
  assert.match(await user.text("#issues"), "list.1 must be a number, not a string");
  assert.is((await user.texts("#value .cm-lintRange-error")).join(""), '"two"');
  await user.write("value", '{ "list": [1,] }');
  assert.is(await user.verdict(), "Not JSON");
});

visit(
  "a schema's faults and losses are placed",
  withSource("type: string", { direction: "to-types" }),
  async (user) => {
    assert.match(await user.copied("Copy"), "= string");
    await user.write("source", '{\n  "type" "string"\n}');
    assert.match((await user.texts("#problems li"))[0], /^2:10 error colon expected/);
    await user.write("source", '{\n  "$schema": "urn:other", "type": "string"\n}');
    assert.match(await user.text("#problems"), "warning SF6001");
    await user.write("source", '{ "$async": true, "type": "string" }');
    assert.is(await user.verdictOn(1), ONE_ISSUE);
  },
);

visit("the output downloads as it is shown", {}, async (user, page) => {
  const schema = await user.schema();
  await user.pick("Format", "YAML");
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#download").click()]);
  assert.is(download.suggestedFilename(), "User.schema.yaml");
  assert.equal(parseYaml(readFileSync(await download.path(), "utf8")), schema);
});

visit("a link holds the whole state", {}, async (user) => {
  await user.write("source", "type A = 1;\n/** Größe 📦 */\ntype B = { /** @default 1 */ n: number };");
  const choices = { Dialect: "draft-04", Contract: "serialize", Format: "YAML", "Call or type to show": "B" };
  for (const [label, option] of Object.entries(choices)) await user.pick(label, option);
  await user.verdictOn({});
  const output = await user.copied("Copy");
  assert.match(output, "Größe 📦");
  await playground.visit({ fragment: new URL(await user.copied("Copy link")).hash }, async (other) => {
    assert.is(await other.copied("Copy"), output);
    assert.is(await other.verdict(), ONE_ISSUE);
  });
});

visit("codecs and sets are shown as schemas", {}, async (user) => {
  await user.write("source", 'import { codecFor } from "schemafor/codec";\ncodecFor<number[]>();');
  assert.is(await user.verdictOn([1]), "Valid");
  await user.write("source", 'import { schemasFor } from "schemafor";\nschemasFor<{ A: 1; B: 2 }>();');
  assert.equal(Object.keys((await user.schema()).schemas), ["A", "B"]);
  assert.is(await user.verdict(), "Not checked");
});

visit("a bad link is refused with a message", { fragment: "#v1=%%%" }, async (user, page) => {
  assert.match(await user.text("#notice"), "This link is broken");
  assert.is((await user.schema()).title, "User");
  const bomb = linkTo({ source: " ".repeat(60_000_000) });
  assert.ok(bomb.length < 100_000, "the bomb is short enough to be unpacked");
  const links = [
    [linkTo({ source: ORDER }).slice(0, -20), "is broken"],
    [linkTo({ dialect: "draft-99" }), "is broken"],
    [linkTo({ source: 7 }), "is broken"],
    [`#v1=${"A".repeat(200_000)}`, "more text than"],
    [bomb, "more text than"],
  ];
  for (const [fragment, message] of links) {
    await page.goto(playground.url + linkTo({ source: "type Kept = 1;" }));
    await page.locator("#notice").waitFor({ state: "hidden" });
    await page.locator("#output", { hasText: "Kept" }).waitFor();
    await page.goto(playground.url + fragment);
    await page.locator("#notice").waitFor();
    assert.match(await user.text("#notice"), message);
    assert.is((await user.schema()).title, "Kept");
  }
});

const MARKUP = "<img id=planted src=planted onerror=reportError(1)>";
visit(
  "a link's text is neither run nor taken for markup",
  withSource(
    `import { schemaFor } from "schemafor";
/** ${MARKUP} */
type A = { "${MARKUP}": 1 };
schemaFor<A>();
const wrong: 1 = "${MARKUP}";
postMessage({ failure: "ran" });
while (true) {}`,
    { root: MARKUP, value: "{}" },
  ),
  async (user, page) => {
    assert.is((await user.schema()).description, MARKUP);
    assert.match(await user.text("#problems"), MARKUP);
    assert.match(await user.text("#issues"), MARKUP);
    await page.locator("#source .cm-lintRange-error").first().hover();
    assert.match(await user.text(".cm-tooltip-lint"), MARKUP);
    assert.is(await page.locator("#planted").count(), 0);
  },
);

visit("endless work is stopped, and the page goes on", {}, async (user, page) => {
  await user.write("source", "interface Grow<T> { next: Grow<T[]> }\ntype A = Grow<1>;");
  assert.match(await user.text("#problems"), /SF100[45]/);

  await user.write("source", `/** @pattern ${BACKTRACKING.pattern} */\ntype A = string;`);
  assert.is(await user.verdictOn(BACKTRACKING.text), "Not checked");
  assert.match(await user.text("#basis"), "Validation was stopped");
  assert.is(await user.verdictOn("aaa"), "Valid");

  await user.enter(
    "source",
    `interface A {\n/** @pattern ${BACKTRACKING.pattern}\n@default "${BACKTRACKING.text}" */\na: string }`,
  );
  await page.waitForTimeout(500);
  await user.enter("value", "12");
  assert.is((await user.text("#value .cm-content")).trim(), "12");
  assert.is(await page.locator("#output-pane").getAttribute("aria-busy"), "true");
  await user.settled();
  assert.match(await user.text("#output-note"), "The compiler was stopped");
  await user.write("source", "type A = number;");
  assert.is(await user.verdict(), "Valid");
});

/** Runs in the page. While `held` is a list, requests to the workers wait in it. */
function holdRequests() {
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (request) {
    const send = () => postMessage.call(this, request);
    if (window.held) window.held.push(send);
    else send();
  };
}

visit(
  "an overtaken answer is never shown",
  { prepare: (page) => page.addInitScript(holdRequests) },
  async (user, page) => {
    async function shownWhenOvertaken(editor, older, newer, selector) {
      await page.evaluate(() => (window.held = []));
      await user.enter(editor, older);
      await page.waitForFunction(() => window.held.length === 1);
      await user.enter(editor, newer);
      await page.evaluate(() => window.held[0]());
      // The newer request is sent only once the older answer is in.
      await page.waitForFunction(() => window.held.length === 2);
      const between = await user.text(selector);
      await page.evaluate(() => {
        window.held[1]();
        window.held = undefined;
      });
      await user.settled();
      return [between, await user.text(selector)];
    }
    assert.equal(await shownWhenOvertaken("value", "{,", "1", "#verdict"), ["Valid for User", `${ONE_ISSUE} for User`]);
    const roots = await shownWhenOvertaken("source", "type Older = 1;", "type Newer = 1;", "#root");
    assert.equal(roots, ["schemaFor<User>()\nUser", "Newer"]);
  },
);

test("loading is shown, and so is a failure to load", async () => {
  let hold;
  const held = new Promise((resolve) => (hold = resolve));
  const prepare = (page) => page.route("**/compiler-worker.js", hold, { times: 1 });
  await playground.visit({ prepare, waits: false }, async (user, page) => {
    await page.locator("#source", { hasText: "interface User" }).waitFor();
    assert.ok(await page.getByText("Loading the TypeScript compiler").isVisible());
    await (await held).abort();
    await user.settled();
    assert.match(await user.text("#output-note"), "Check that the server is running");
    await user.write("source", "type A = 1;");
    assert.is((await user.schema()).const, 1);
    assert.not(await page.locator("#loading").isVisible());
  });
});

visit("Tab reaches every control, each named and visibly focused", {}, async (_, page) => {
  const controls = [
    ...["Preset", "Direction", "Dialect", "Contract"].map((name) => ["combobox", name]),
    ["button", "Copy link"],
    ["textbox", "Types"],
    ["combobox", "Call or type to show"],
    ["combobox", "Format"],
    ["button", "Copy"],
    ["button", "Download"],
    ["textbox", "Schema"],
    ["button", "Fill with a sample"],
    ["textbox", "JSON value"],
  ];
  for (const [role, name] of controls) {
    await page.keyboard.press("Tab");
    const isMarked = await page.getByRole(role, { name, exact: true }).evaluate((control) => {
      const editor = control.closest(".cm-editor");
      const ring = editor ? getComputedStyle(editor, "::after").borderTopStyle : getComputedStyle(control).outlineStyle;
      return control === document.activeElement && ring === "solid";
    });
    assert.ok(isMarked, name);
  }
});

visit(
  "it follows the colour scheme and fits a phone",
  { viewport: { width: 340, height: 700 } },
  async (user, page) => {
    const redOf = (property) =>
      page.evaluate((name) => Number(/\d+/.exec(getComputedStyle(document.body)[name])[0]), property);
    assert.ok((await redOf("backgroundColor")) > 200 && (await redOf("color")) < 60);
    await page.emulateMedia({ colorScheme: "dark" });
    assert.ok((await redOf("backgroundColor")) < 60 && (await redOf("color")) > 200);

    for (const preset of ["CRD as YAML", "Two versions"]) {
      await user.pick("Preset", preset);
      const misfits = await page.evaluate(() =>
        [...document.querySelectorAll("section, button, select, .cm-editor")]
          .filter((part) => {
            const { right, height } = part.getBoundingClientRect();
            return right > innerWidth || (height > 0 && height < 44);
          })
          .map((part) => part.id || part.className),
      );
      assert.equal(misfits, [], preset);
    }
  },
);

test.run();
