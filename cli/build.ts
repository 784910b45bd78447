import { dirname } from "node:path";
import { buildProject, hasChanged, type Build } from "../hosts/build/index.js";
import { loadCompiler, projectConfig, tsconfigAt } from "../hosts/project/index.js";
import { stampOfPackages } from "../support/files/index.js";
import { UserError } from "../support/index.js";
import { PROJECT_FLAG, WATCH_FLAG, type Command } from "./command.js";
import { withProgress } from "./progress.js";
import { compilerOptionsOf, TSC_FLAGS } from "./tsc-flags.js";
import { runAndWatch } from "./watch.js";

export const command: Command = {
  operands: "[PROJECT...]",
  flags: {
    project: PROJECT_FLAG,
    watch: WATCH_FLAG,
    noEmit: { help: "Report type and schema errors, and write nothing." },
    ...TSC_FLAGS,
  },
  run(args) {
    const [operand] = args.positionals;
    if (operand !== undefined && !args.has("build"))
      throw new UserError(`schemafor build takes no "${operand}". Name a project with -p.`);
    const roots = operand === undefined ? [projectConfig(args.one("project"))] : args.positionals.map(tsconfigAt);
    const folder = dirname(roots[0]!);
    let compiler = loadCompiler(folder, { isConcurrent: true });
    let packages = args.has("watch") ? stampOfPackages(folder) : "";
    let build: Build;
    const run = (): boolean =>
      withProgress("", (showProgress) => {
        if (args.has("watch") && packages !== (packages = stampOfPackages(folder))) {
          // The compiler remembers which imports it could not resolve.
          compiler.close();
          compiler = loadCompiler(folder, { isConcurrent: true });
        }
        build = {
          compiler,
          noEmit: args.has("noEmit"),
          showProgress,
          isVerbose: args.one("verbose") === "true",
          overrides: new Map(roots.map((root) => [root, compilerOptionsOf(args)])),
          outcomes: new Map(),
          configs: new Map(),
          unwritten: new Map(),
          stamps: args.has("watch") ? new Map() : undefined,
        };
        return !roots.map((root) => buildProject(build, root, false)).includes(false);
      });
    if (args.has("watch"))
      return runAndWatch({
        run,
        hasChanged: () => hasChanged(build) || packages !== stampOfPackages(folder),
        files: () => build.stamps!.keys(),
        close: () => compiler.close(),
      });
    try {
      return run();
    } finally {
      compiler.close();
    }
  },
};
