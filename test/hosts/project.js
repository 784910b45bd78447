// Scratch projects that have the packed tarball installed, as a user's project would.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SCRATCH = mkdtempSync(join(tmpdir(), "schemafor-hosts-"));
process.on("exit", () => process.env.KEEP_SCRATCH || rmSync(SCRATCH, { recursive: true, force: true }));

/** The environment of a user's shell: nothing from the npm script that runs these tests. */
export function environment(binFolder) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local_prefix/.test(name)),
  );
  const path = env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...env, NO_COLOR: "1", PATH: [binFolder, ...path].join(delimiter) };
}

function execute(cwd, binFolder, command, args) {
  const result = spawnSync(command, args, {
    cwd,
    env: environment(binFolder),
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 600_000,
  });
  return {
    status: result.status,
    stdout: result.stdout ?? "",
    text: `${result.stdout ?? ""}${result.stderr ?? ""}${result.error ?? ""}`,
  };
}

function succeeded(result) {
  if (result.status !== 0) throw new Error(`exit code ${result.status}:\n${result.text}`);
  return result.stdout;
}

let packed;
export function tarball() {
  if (!packed) {
    const output = succeeded(
      execute(ROOT, join(ROOT, "node_modules/.bin"), "npm", ["pack", "--silent", "--pack-destination", SCRATCH]),
    );
    packed = join(SCRATCH, output.trim().split("\n").at(-1));
  }
  return packed;
}

export const PLUGIN = { transform: "schemafor/transformer" };

export function tsconfig(compilerOptions, rest) {
  const defaults = {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: "es2022",
    module: "nodenext",
    rootDir: "src",
    outDir: "out",
  };
  return { compilerOptions: { ...defaults, plugins: [PLUGIN], ...compilerOptions }, include: ["src"], ...rest };
}

function folderAt(folder, binFolder) {
  const self = {
    folder,
    binFolder,
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(
          join(folder, name),
          typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
        );
      }
      return self;
    },
    read: (name) => readFileSync(join(folder, name), "utf8"),
    /** Returns `{ status, stdout, text }`. */
    attempt: (command, ...args) => execute(folder, binFolder, command, args),
    /** Returns standard output, and throws unless the command succeeds. */
    run: (command, ...args) => succeeded(self.attempt(command, ...args)),
  };
  return self;
}

export function emptyFolder() {
  const folder = mkdtempSync(join(SCRATCH, "install-"));
  return folderAt(folder, join(folder, "node_modules/.bin"));
}

const installs = new Map();

/** A new project folder from which the tarball and `packages` resolve. Projects with the same packages share one install. */
export function project(packages, files = {}) {
  const key = packages.join();
  if (!installs.has(key)) {
    const install = emptyFolder().write({ "package.json": { private: true } });
    install.run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", tarball(), ...packages);
    installs.set(key, install);
  }
  const { folder, binFolder } = installs.get(key);
  return folderAt(mkdtempSync(join(folder, "project-")), binFolder).write({
    "package.json": { private: true, type: "module" },
    ...files,
  });
}

export const TS6 = ["typescript@6", "ts-patch@4"];
