// The example in playground/src/sign-up, as a visitor uses it. The playground's tests, which come first, install the driver.
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { setUp } from "../helpers/set-up.js";
import { launchBrowser, startServer } from "./driver.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const script = new URL("../../playground/out/sign-up/server.js", import.meta.url);
const test = suite("sign-up");

const context = {};
setUp(test, async () => {
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: root });
  execFileSync(process.execPath, ["node_modules/ts-patch/bin/tspc.js", "-p", "playground"], { cwd: root });
  Object.assign(
    context,
    await startServer(script, { BLOCKED_DOMAINS: "a.example, b.example", FIRST_SETTINGS: '{"pageSize":50}' }),
  );
  context.browser = await launchBrowser();
});

test.after(async () => {
  context.server?.removeAllListeners("exit").kill();
  await context.browser?.close();
});

async function filledIn(fields) {
  const { browser, url } = context;
  const page = await browser.newPage();
  await page.goto(url);
  const all = {
    Name: " Ada ",
    Email: "Ada@Example.com",
    Password: "long enough",
    "Once more": "long enough",
    ...fields,
  };
  for (const [label, text] of Object.entries(all)) await page.getByLabel(label, { exact: true }).fill(text);
  return page;
}

const photo = (mimeType, size) => ({ name: "me", mimeType, buffer: Buffer.alloc(size) });

async function messagesAfterSubmit(page) {
  await page.getByRole("button", { name: "Sign up" }).click();
  return page.$$eval("output", (all) =>
    Object.fromEntries(all.filter((one) => one.value).map((one) => [one.name, one.value])),
  );
}

async function submitted(page) {
  await page.getByLabel("I accept").check();
  const [response] = await Promise.all([
    page.waitForResponse("**/users"),
    page.getByRole("button", { name: "Sign up" }).click(),
  ]);
  return response.json();
}

test("the page shows each issue at its field, and sends nothing", async () => {
  const page = await filledIn({ Name: " ", Email: "ada", "Once more": "other" });
  await page.getByLabel("Photo").setInputFiles(photo("text/plain", 100_001));
  assert.equal(await messagesAfterSubmit(page), {
    name: "Tell us your name.",
    email: "must be a valid email",
    photo: "must have at most 100000 bytes, must be of the type image/png or image/jpeg",
    terms: "Please accept the terms.",
  });
  const differing = await filledIn({ "Once more": "other" });
  await differing.getByLabel("I accept").check();
  assert.equal(await messagesAfterSubmit(differing), { again: "must be the same as the password" });
});

test("the server reads the form with its upload, and a PATCH changes only what it names", async () => {
  const page = await filledIn({ Born: "1990-05-01" });
  await page.getByLabel("Offers").check();
  await page.getByLabel("Photo").setInputFiles(photo("image/png", 5));
  const { id, ...user } = await submitted(page);
  assert.equal(user, {
    name: "Ada",
    email: "ada@example.com",
    born: "1990-05-01T00:00:00.000Z",
    topics: ["offers"],
    photoBytes: 5,
    settings: { theme: "light", pageSize: 50 },
  });
  const request = { method: "PATCH", headers: { "content-type": "application/json" }, body: '{"theme":"dark"}' };
  const patched = await (await fetch(`${context.url}/users/${id}/settings`, request)).json();
  assert.equal(patched.settings, { theme: "dark", pageSize: 50 });
});

test("what is left empty is absent, and the environment's list is used", async () => {
  const user = await submitted(await filledIn({}));
  assert.equal([user.born, user.photoBytes, user.topics], [undefined, undefined, []]);
  assert.equal(await submitted(await filledIn({ Email: "a@b.example" })), {
    message: "That domain is blocked.",
  });
});

test("bad variables stop the server, and are named without their values", () => {
  const env = { ...process.env, PORT: "hunter2", FIRST_SETTINGS: '{"theme":"hunter2"}' };
  const { status, stderr } = spawnSync(process.execPath, [fileURLToPath(script)], { env, encoding: "utf8" });
  assert.is(status, 1);
  assert.match(stderr, /PORT must be an integer[^]*FIRST_SETTINGS\.theme must be one of/);
  assert.not.match(stderr, "hunter2");
});

test.run();
