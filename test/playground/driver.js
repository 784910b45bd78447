// Starts the playground as `npm run playground` does, and drives it as a user would.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import * as assert from "uvu/assert";
import { setUp } from "../helpers/set-up.js";

const pageFolder = new URL("../../playground/page/", import.meta.url);

const BROWSERS = {
  Chromium: {
    variable: "CHROMIUM",
    programs: ["chromium", "chromium-browser", "google-chrome"],
    context: { permissions: ["clipboard-read", "clipboard-write"] },
  },
  // This channel drives a stock Firefox. Playwright is pinned, as 1.65 sends a command that the ESR does not know.
  Firefox: { variable: "FIREFOX", programs: ["firefox-esr", "firefox"], channel: "moz-firefox" },
};

function find(name) {
  const { variable, programs } = BROWSERS[name];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => programs.map((one) => join(folder, one)));
  const found = process.env[variable] || candidates.find((path) => existsSync(path));
  if (!found) throw new Error(`These tests need ${name}. Install it, or set ${variable} to its path.`);
  return found;
}

export function startServer(script = new URL("start.js", pageFolder), env = {}) {
  const server = spawn(process.execPath, [fileURLToPath(script)], {
    env: { ...process.env, ...env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  process.on("exit", () => server.kill());
  return new Promise((resolve, reject) => {
    server.on("exit", (code) => reject(new Error(`The playground's server ended with code ${code}.`)));
    server.stdout.on("data", (text) => {
      const url = / is at (\S+)/.exec(text)?.[1];
      if (url) resolve({ server, url });
    });
  });
}

export function launchBrowser(name = "Chromium") {
  const { channel } = BROWSERS[name];
  return createRequire(pageFolder)("playwright-core")[name.toLowerCase()].launch({
    executablePath: find(name),
    channel,
  });
}

/** Starts a playground for the suite. `visit` adds a test of it. */
export function playgroundFor(suite, browserName = "Chromium") {
  const playground = {};
  setUp(suite, async () => void Object.assign(playground, await startPlayground(browserName)));
  suite.after(() => playground.stop?.());
  return { playground, visit: (name, options, use) => suite(name, () => playground.visit(options, use)) };
}

export const withSource = (source, more) => ({ fragment: linkTo({ source, ...more }) });

async function startPlayground(browserName) {
  find(browserName);
  const { server, url } = await startServer();
  // Only now is it sure to be installed.
  const browser = await launchBrowser(browserName);
  return {
    url,
    /** Every visit also checks that nothing was thrown, and that no request went anywhere else. */
    async visit({ fragment = "", prepare, waits = true, ...contextOptions }, use) {
      const context = await browser.newContext({
        ...BROWSERS[browserName].context,
        ...contextOptions,
      });
      context.setDefaultTimeout(60_000);
      const faults = [];
      const isForeign = (target) =>
        !String(target)
          .replace(/^blob:/, "")
          .startsWith(url);
      await context.route(isForeign, (route) => route.abort());
      context.on("request", (request) => isForeign(request.url()) && faults.push(`requested ${request.url()}`));
      context.on("weberror", (thrown) => faults.push(thrown.error().message));
      context.on("console", (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
      try {
        const page = await context.newPage();
        await prepare?.(page);
        await page.goto(url + fragment);
        const user = userOf(page);
        if (waits) await user.settled();
        await use(user, page);
        assert.equal(faults, []);
      } finally {
        await context.close();
      }
    },
    async stop() {
      await browser.close();
      server.kill();
    },
  };
}

function userOf(page) {
  const settled = () => page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  async function enter(editor, text) {
    await page.locator(`#${editor} .cm-content`).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  async function copied(button) {
    await page.evaluate(() => navigator.clipboard.writeText(""));
    await page.getByRole("button", { name: button, exact: true }).click();
    for (let attempt = 0; attempt < 100 && !(await clipboard()); attempt++) await page.waitForTimeout(50);
    return clipboard();
  }
  /** Without the name of the type. */
  const verdict = async () => (await page.locator("#verdict").innerText()).replace(/ for .*/, "");
  return {
    verdict,
    /** Waits for it, as the history loads a state in its own time. */
    sees: (editor, text) => page.locator(`#${editor} .cm-content`, { hasText: text }).waitFor({ timeout: 20_000 }),
    settled,
    enter,
    copied,
    text: (selector) => page.locator(selector).innerText(),
    texts: (selector) => page.locator(selector).allTextContents(),
    schema: async () => JSON.parse(await copied("Copy")),
    async write(editor, text) {
      await enter(editor, text);
      await settled();
    },
    async pick(label, option) {
      await page.getByLabel(label, { exact: true }).selectOption({ label: option });
      await settled();
    },
    async verdictOn(value) {
      await enter("value", JSON.stringify(value));
      await settled();
      return verdict();
    },
  };
}

/** Made without the page's own code, so that a change which breaks old links is noticed. */
export function linkTo(state) {
  const usual = { direction: "to-schema", dialect: "draft-2020-12", contract: "deserialize", format: "json" };
  const json = JSON.stringify({ ...usual, root: "", source: "", value: "", ...state });
  return `#v1=${deflateSync(json).toString("base64url")}`;
}
