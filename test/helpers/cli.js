// Runs the built command line in a scratch folder whose node_modules link to this checkout and to one of its compilers.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { MAIN, runWarm } from "./warm-cli.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export { MAIN };
export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "schemafor-test-")));
process.on("exit", () => process.env.KEEP_SCRATCH || rmSync(SCRATCH, { recursive: true, force: true }));

/** The dev dependencies that are TypeScript 6 and 7. */
export const COMPILERS = ["typescript", "typescript7"];

// uvu asks for colours, which would change what the commands print.
delete process.env.FORCE_COLOR;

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

/** Parsing the DOM's library is a third of a short run on TypeScript 6. The worker's has `console` and `URL` too. */
export const quickConfig = (compilerOptions, rest) =>
  tsconfig({ lib: ["es2022", "webworker"], ...compilerOptions }, rest);

export async function until(condition, what = () => String(condition)) {
  for (
    const deadline = Date.now() + 60_000;
    Date.now() < deadline;
    await new Promise((resolve) => setTimeout(resolve, 25))
  ) {
    try {
      if (await condition()) return;
    } catch {
      // A file that is awaited may not be there yet.
    }
  }
  throw new Error(`timed out waiting for ${what()}`);
}

/** Helpers for the files and commands of one folder. `schemafor` is the built command line, unless `env` has its own. */
export function folderAt(folder, env, timeout = 600_000) {
  const isBuilt = (command) => command === "schemafor" && !env;
  const resolve = (command, args) => (isBuilt(command) ? [process.execPath, [MAIN, ...args]] : [command, args]);
  const self = {
    folder,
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
    attempt(command, ...args) {
      const options = { cwd: folder, env, encoding: "utf8", maxBuffer: 1 << 28, timeout, killSignal: "SIGKILL" };
      // These start a child that shares their output, which only a process can show.
      const isWarm = isBuilt(command) && !["crd", "manifests"].includes(args[0]);
      const result = isWarm ? runWarm(args, options) : spawnSync(...resolve(command, args), options);
      return {
        status: result.status,
        stdout: result.stdout ?? "",
        text: `${result.stdout ?? ""}${result.stderr ?? ""}${result.error ?? ""}`,
      };
    },
    /** Returns standard output, and throws unless the command succeeds. */
    run(command, ...args) {
      const { status, stdout, text } = self.attempt(command, ...args);
      if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${text}`);
      return stdout;
    },
    /** Runs `use` beside a command that does not end by itself, and then stops that. */
    async during([command, ...args], use) {
      const child = spawn(...resolve(command, args), { cwd: folder, env });
      const running = {
        text: "",
        pid: child.pid,
        until: (condition) => until(condition, () => `${condition}, after:\n${running.text}`),
      };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (running.text += chunk));
      const ended = new Promise((done) => child.on("exit", done));
      try {
        await use(running);
      } finally {
        child.kill();
        await ended;
        // A process that the command left behind, as esbuild's service may be, would hold these open for ever.
        for (const stream of child.stdio) stream.destroy();
      }
    },
  };
  return self;
}

export function linkedProject(compiler, files = {}, packages = []) {
  const folder = mkdtempSync(join(SCRATCH, "project-"));
  const links = { schemafor: ROOT, ...(compiler && { typescript: join(ROOT, "node_modules", compiler) }) };
  for (const name of packages) links[name] = join(ROOT, "node_modules", name);
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(target, join(folder, "node_modules", name), "junction");
  }
  return folderAt(folder).write({ "package.json": { type: "module" }, ...files });
}
