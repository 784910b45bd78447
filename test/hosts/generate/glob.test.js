import { posix, win32 } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { globOf } from "../../../dist/cjs/hosts/generate/glob.js";

const { raw } = String;
const FOLDERS = [".", raw`src\app\[id]`, raw`..\lib`, raw`D:\Work (old)\src`, raw`\\server\share\src`];
const exists = (path) => FOLDERS.some((folder) => `${folder}\\`.startsWith(`${path}\\`));

test("on Windows a backslash divides folders", () => {
  for (const [operand, cwd, pattern] of [
    [raw`src\**\*.ts`, "src", "**/*.ts"],
    [raw`.\src\*.ts`, "src", "*.ts"],
    [raw`./src\*.ts`, "src", "*.ts"],
    [raw`..\lib\{a,b}\*.ts`, raw`..\lib`, "{a,b}/*.ts"],
    [raw`src\app\[id]\*.ts`, raw`src\app\[id]`, "*.ts"],
    [raw`D:\Work (old)\src\*.ts`, raw`D:\Work (old)\src`, "*.ts"],
    [raw`\\server\share\src\*.ts`, raw`\\server\share\src`, "*.ts"],
    [raw`src\app`, raw`src\app`, "**"],
    ["*.ts", ".", "*.ts"],
    [raw`src/app/\[id\]/*.ts`, raw`src\app`, raw`\[id\]/*.ts`],
  ])
    assert.equal(globOf(operand, win32, exists), { pattern, cwd }, operand);
});

test("elsewhere it is an escape", () => {
  assert.equal(globOf(raw`src/\[id\]/*.ts`, posix, exists), { pattern: raw`src/\[id\]/*.ts` });
});

test.run();
