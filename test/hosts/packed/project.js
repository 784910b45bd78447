// Scratch projects that have the packed tarball installed, as a user's project would.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import * as assert from "uvu/assert";
import { folderAt, ROOT, SCRATCH, until } from "../../helpers/cli.js";

export const TS50 = ["typescript@5.0", "ts-patch@3"];
export const TS59 = ["typescript@5.9", "ts-patch@3"];
export const TS6 = ["typescript@6", "ts-patch@4"];
export const TS7 = ["typescript@7"];

const QUIET = { NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1" };

/** The environment of a user's shell: nothing from the npm script that runs these tests. */
function environment(installFolder) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local_prefix|^CI$/.test(name)),
  );
  const path = env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...env, ...QUIET, PATH: [join(installFolder, "node_modules/.bin"), ...path].join(delimiter) };
}

const NOT_PACKED = /^(?:node_modules|dist|\.git|\.cache)$/;
let packed;

/** It is packed from a copy, because packing rewrites `dist/`, which other suites may be reading. */
export function tarball() {
  if (packed) return packed;
  const copy = join(SCRATCH, "source");
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !NOT_PACKED.test(basename(path)) });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  const printed = folderAt(copy, environment(copy)).run("npm", "pack", "--silent", "--pack-destination", SCRATCH);
  return (packed = join(SCRATCH, printed.trim().split("\n").at(-1)));
}

/** A registry may leave a connection hanging, so a first try has little time. */
export function installInto({ folder }, ...packages) {
  const command = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages];
  if (folderAt(folder, environment(folder), 240_000).attempt(...command).status === 0) return;
  rmSync(join(folder, "node_modules"), { recursive: true, force: true });
  folderAt(folder, environment(folder)).run(...command);
}

export function emptyFolder() {
  const folder = mkdtempSync(join(SCRATCH, "install-"));
  return folderAt(folder, environment(folder)).write({ "package.json": { private: true } });
}

const installs = new Map();

/** A new project folder from which the tarball and `packages` resolve. Projects with the same packages share one install. */
export function project(packages, files = {}) {
  const key = packages.join();
  if (!installs.has(key)) {
    const shared = emptyFolder();
    installInto(shared, tarball(), ...packages);
    installs.set(key, shared.folder);
  }
  const install = installs.get(key);
  const folder = folderAt(mkdtempSync(join(install, "project-")), environment(install));
  return { ...folder.write({ "package.json": { private: true, type: "module" }, ...files }), install };
}

/** `main.ts` derives from a type two imports away, which no host has in its module graph. */
export const APP = {
  "src/main.ts": `import { schemaFor } from "schemafor";
import type { View } from "./view.js";
export const schema = schemaFor<View>();
import { codecFor } from "schemafor/codec";
const codec = codecFor<{ at: Set<Date>; pair?: [URL, { k: "a" } | { k: "b"; n: Map<string, bigint> }]; rest?: Record<string, Uint8Array> }>();
if (codec.stringify(codec.parse('{"at":["2030-01-02T03:04:05Z"]}')) !== '{"at":["2030-01-02T03:04:05.000Z"]}') throw new Error("codec");
import { toolsFor } from "schemafor/tools";
const { next } = toolsFor({ /** Adds a day. */ next: (day: Date) => new Date(+day + 864e5) });
next.call({ day: "2030-01-02T00:00:00Z" }).then((day) => { if (day !== "2030-01-03T00:00:00.000Z" || next.description !== "Adds a day.") throw new Error("tools"); });
console.log(JSON.stringify(schema.properties));
`,
  "src/view.ts": 'import type { Row } from "./row.js";\nexport type View = Pick<Row, "id">;\n',
  "src/row.ts": "export interface Row {\n/** first */ id: string }\n",
};

export const FIRST = '{"id":{"description":"first","type":"string"}}';

/** Two edits of the type, since the second is the one that goes unseen, and one of a comment alone. */
export const EDITS = [
  ["/** first */ id: number", '{"id":{"description":"first","type":"number"}}'],
  ["/** first */ id: boolean", '{"id":{"description":"first","type":"boolean"}}'],
  ["/** later */ id: boolean", '{"id":{"description":"later","type":"boolean"}}'],
].map(([member, printed]) => ({ files: { "src/row.ts": `export interface Row {\n${member} }\n` }, printed }));

/** `build()` builds and runs the app, and returns what it printed. */
export function assertRebuilds(folder, build) {
  assert.match(build(), FIRST);
  for (const { files, printed } of EDITS) {
    folder.write(files);
    assert.match(build(), printed);
  }
}

/** `read()` gives what the app would print now, while `command` keeps it up to date. */
export function assertFollowsEdits(folder, command, read) {
  return folder.during(command, async (running) => {
    await running.until(async () => (await read(running)).includes(FIRST));
    for (const { files, printed } of EDITS) {
      // Some watchers only begin to listen once a build has been written.
      await new Promise((resolve) => setTimeout(resolve, 500));
      folder.write(files);
      await running.until(async () => (await read(running)).includes(printed));
    }
  });
}

export function compilerProcesses(folder) {
  const { stdout } = spawnSync("ps", ["-eo", "args"], { encoding: "utf8" });
  return stdout.split("\n").filter((line) => line.startsWith(`${folder.install}/node_modules/@typescript/`));
}

export function assertNoProcessLeft(folder) {
  return until(
    () => compilerProcesses(folder).length === 0,
    () => `the end of ${compilerProcesses(folder)}`,
  );
}
