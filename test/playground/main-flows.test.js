// What every visitor does, in each browser.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { linkTo, playgroundFor, withSource } from "./driver.js";

/** Seeded letters, which deflate cannot shrink to fit a link. */
function noise(length) {
  let state = 1;
  return Array.from({ length }, () => (10 + ((state = (state * 48271) % 2147483647) % 26)).toString(36)).join("");
}

for (const browser of ["Chromium", "Firefox"]) {
  const test = suite(browser);
  const { playground, visit } = playgroundFor(test, browser);
  const back = (page) => page.evaluate(() => history.back());

  visit("types give a schema, and a value gets a verdict", {}, async (user) => {
    await user.write("source", "interface Pet { /** @minLength 2 */ name: string }");
    await user.sees("output", '"minLength": 2');
    assert.equal(
      [await user.verdictOn({ name: "Bo" }), await user.verdictOn({ name: "B" })],
      ["Valid", "Invalid: 1 issue"],
    );
  });

  visit("Back undoes a preset, and Forward brings it again", {}, async (user, page) => {
    await user.enter("source", "type Mine = 1;");
    await user.pick("Preset", "Recursion");
    assert.not.match(await user.text("#source"), "Mine");
    await back(page);
    await user.sees("source", "type Mine = 1;");
    await page.evaluate(() => history.forward());
    await user.sees("output", '"$ref": "#"');
  });

  visit("a key on the closed picker replaces nothing", {}, async (user, page) => {
    await user.write("source", "type Mine = 1;");
    for (const key of ["ArrowDown", "Escape", "r", "Escape"]) await page.locator("#preset").press(key);
    await user.settled();
    assert.match(await user.text("#source"), "type Mine = 1;");
  });

  visit("a reload keeps what was typed a moment ago", {}, async (user, page) => {
    await user.enter("source", "type Mine = 1;");
    await page.reload();
    await user.sees("source", "type Mine = 1;");
    await page.waitForFunction(() => location.hash.startsWith("#v1="));
    await page.reload();
    await user.sees("source", "type Mine = 1;");
  });

  visit("a reload keeps what is too large for a link", {}, async (user, page) => {
    await user.write("source", "/** @minLength 280000 */ type Mine = string;");
    await user.write("value", JSON.stringify(noise(280_000)));
    assert.match(await page.getByRole("alert").innerText(), /too large for a link.*This tab keeps it/);
    assert.is(await page.evaluate(() => location.href), playground.url);
    await page.reload();
    await user.sees("source", "type Mine");
    await user.settled();
    assert.is(await user.text("#verdict"), "Valid for Mine");
  });

  visit("undo does not reach past the opening of a link", withSource("type Shared = 1;"), async (user, page) => {
    await page.locator("#source .cm-content").click();
    await page.keyboard.press("ControlOrMeta+z");
    assert.match(await user.text("#source"), "type Shared = 1;");
    await user.enter("source", "type Mine = 2;");
    for (let i = 0; i < 3; i++) await page.keyboard.press("ControlOrMeta+z");
    assert.match(await user.text("#source"), "type Shared = 1;");
  });

  visit("Back leaves a link that was opened in the same tab", {}, async (user, page) => {
    const follow = async () => {
      await page.evaluate((fragment) => void (location.hash = fragment), linkTo({ source: "type Shared = 1;" }));
      await user.sees("source", "Shared");
      await back(page);
    };
    await follow();
    await user.sees("source", "interface User");
    await user.enter("source", "type Mine = 1;");
    await follow();
    await user.sees("source", "Mine");
  });

  visit("two versions get a verdict in each direction, and the value that breaks", {}, async (user) => {
    const verdicts = async () => [await user.text("#backward-verdict"), await user.text("#forward-verdict")];
    await user.write("source", 'interface Job { state: "new" | "done" }');
    await user.pick("Direction", "Compare versions");
    assert.equal(await verdicts(), ["Compatible", "Compatible"]);
    await user.write("source", 'interface Job { state: "new" | "done" | "lost" }');
    assert.equal(await verdicts(), ["Compatible", "Breaks"]);
    assert.equal(JSON.parse(await user.text("#forward pre")), { state: "lost" });
    await user.write("before", "interface Job { state: Promise<string> }");
    assert.equal(await verdicts(), ["Not checked", "Not checked"]);
    assert.match(await user.text("#before-problems"), "SF1001");
  });

  visit(
    "a sample fills the value, and undo takes it back",
    withSource(String.raw`type Code = { /** @pattern ^[A-Z]{8}$ */ code: string };`, { value: '"mine"' }),
    async (user, page) => {
      const samples = new Set();
      for (let i = 0; i < 2; i++) {
        await page.getByRole("button", { name: "Fill with a sample" }).click();
        await user.settled();
        assert.is(await user.text("#verdict"), "Valid for Code");
        samples.add(JSON.parse(await user.text("#value .cm-content")).code);
      }
      assert.equal(
        [...samples].map((code) => /^[A-Z]{8}$/.test(code)),
        [true, true],
      );
      for (let i = 0; i < 2; i++) await page.locator("#value .cm-content").press("ControlOrMeta+z");
      assert.is((await user.text("#value .cm-content")).trim(), '"mine"');
    },
  );

  test.run();
}
