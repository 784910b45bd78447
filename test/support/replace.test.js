// Windows refuses to rename over a file that another process has open. Here `fs` is made to do the same.
import fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeFiles } from "../../dist/cjs/support/files/index.js";
import { folderAt, SCRATCH } from "../helpers/cli.js";

const refuse = (code) => {
  throw Object.assign(new Error(code), { code });
};

/** Writes over a file while `fakes` stand in for functions of `fs`, and returns what is then there. */
function writeWith(fakes) {
  const { folder, read } = folderAt(fs.mkdtempSync(join(SCRATCH, "replace-"))).write({ "out.js": "old" });
  const real = Object.fromEntries(Object.keys(fakes).map((name) => [name, fs[name]]));
  const { wait } = Atomics;
  let pauses = 0;
  let message;
  Atomics.wait = () => pauses++;
  for (const [name, fake] of Object.entries(fakes)) fs[name] = (...args) => fake(...args) ?? real[name](...args);
  try {
    writeFiles(new Map([[join(folder, "out.js"), "new"]]));
  } catch (failure) {
    ({ message } = failure);
  } finally {
    Object.assign(fs, real);
    Atomics.wait = wait;
  }
  return { text: read("out.js"), files: fs.readdirSync(folder).length, pauses, message };
}

test("a rename is tried again until the file is free", () => {
  const codes = ["EPERM", "EBUSY", "EACCES"];
  const result = writeWith({ renameSync: () => (codes.length > 0 ? refuse(codes.pop()) : undefined) });
  assert.equal(result, { text: "new", files: 1, pauses: 3, message: undefined });
});

test("a file that stays open is written in place", () => {
  const { text, files, message } = writeWith({ renameSync: () => refuse("EPERM") });
  assert.equal([text, files, message], ["new", 1, undefined]);
});

test("one that cannot be written either is left alone, and the message says why", () => {
  const { text, files, message } = writeWith({
    renameSync: () => refuse("EPERM"),
    writeFileSync: (file) => (file.endsWith("out.js") ? refuse("EBUSY") : undefined),
  });
  assert.equal([text, files], ["old", 1]);
  assert.match(message, /^Cannot write \S*out\.js: another program has it open.*permissions\.$/);
});

test("any other failure is not waited for, nor hidden by a temporary file that is in use", () => {
  const { text, pauses, message } = writeWith({ renameSync: () => refuse("ENOSPC"), rmSync: () => refuse("EBUSY") });
  assert.equal([text, pauses], ["old", 0]);
  assert.match(message, "ENOSPC");
});

test.run();
