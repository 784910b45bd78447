// A case's schema is kept in test/snapshots/FILE/CASE.json. `UPDATE_SNAPSHOTS=1` writes them.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import * as assert from "uvu/assert";

const folderOf = (file) => new URL(`../snapshots/${file}/`, import.meta.url);
const pathOf = (file, name) => new URL(`${name}.json`, folderOf(file));

export function readSnapshot(file, name) {
  return existsSync(pathOf(file, name)) ? JSON.parse(readFileSync(pathOf(file, name), "utf8")) : undefined;
}

export function snapshotNames(file) {
  return readdirSync(folderOf(file)).map((name) => name.replace(/\.json$/, ""));
}

export function assertSnapshot(file, name, value) {
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if (process.env.UPDATE_SNAPSHOTS) {
    mkdirSync(folderOf(file), { recursive: true });
    writeFileSync(pathOf(file, name), text);
  }
  assert.ok(existsSync(pathOf(file, name)), `no snapshot for ${name}; run with UPDATE_SNAPSHOTS=1 and review it`);
  assert.snapshot(text, readFileSync(pathOf(file, name), "utf8").replaceAll("\r\n", "\n"));
}
