import { existsSync, readFileSync, writeFileSync } from "node:fs";
import * as assert from "uvu/assert";

const fileOf = (name) => new URL(`../snapshots/${name}.txt`, import.meta.url);

/** The stored JSON texts by key. */
export function readSnapshots(name) {
  const lines = existsSync(fileOf(name)) ? readFileSync(fileOf(name), "utf8").split("\n").filter(Boolean) : [];
  return new Map(lines.map((line) => /^(\S+) (.*)$/s.exec(line).slice(1)));
}

/** Compares values with test/snapshots/NAME.txt, a line each. `UPDATE_SNAPSHOTS=1 npm test` rewrites the file. */
export function snapshots(suite, name) {
  const stored = readSnapshots(name);
  // A run of some cases keeps the snapshots of the others.
  const seen = new Map(process.env.CASE ? stored : []);
  const updating = Boolean(process.env.UPDATE_SNAPSHOTS);
  suite.after(
    () => updating && writeFileSync(fileOf(name), [...seen].map(([key, json]) => `${key} ${json}\n`).join("")),
  );
  return (key, value) => {
    seen.set(key, JSON.stringify(value));
    if (updating) return;
    assert.ok(stored.has(key), `no snapshot for ${key}; run with UPDATE_SNAPSHOTS=1 and review it`);
    assert.snapshot(JSON.stringify(value, null, 2), JSON.stringify(JSON.parse(stored.get(key)), null, 2));
  };
}
