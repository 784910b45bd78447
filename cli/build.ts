import { createBuilder } from "../hosts/build/index.js";
import { projectConfig, tsconfigAt } from "../hosts/project/index.js";
import { UserError } from "../support/index.js";
import { PROJECT_FLAG, WATCH_FLAG, type Command } from "./command.js";
import { withProgress } from "./progress.js";
import { compilerOptionsOf, switchOf, TSC_FLAGS } from "./tsc-flags.js";
import { runAndWatch } from "./watch.js";

export const command: Command = {
  operands: "[PROJECT...]",
  flags: {
    project: PROJECT_FLAG,
    watch: WATCH_FLAG,
    noEmit: { help: "Report type and schema errors, and write nothing." },
    clean: { help: "Remove the outputs of all the projects." },
    ...TSC_FLAGS,
  },
  run(args) {
    const [operand] = args.positionals;
    if (operand !== undefined && !args.has("build"))
      throw new UserError(`schemafor build takes no "${operand}". Name a project with -p.`);
    const rival = args.has("clean") && ["watch", "force", "noEmit"].find(args.has);
    if (rival) throw new UserError(`--clean and --${rival} cannot be combined. Remove one.`);
    const roots = operand === undefined ? [projectConfig(args.one("project"))] : args.positionals.map(tsconfigAt);
    const flags = {
      noEmit: args.has("noEmit"),
      force: switchOf(args, "force") ?? false,
      incremental: switchOf(args, "incremental"),
      stopsOnErrors: switchOf(args, "stopBuildOnErrors") ?? false,
      isVerbose: switchOf(args, "verbose") ?? false,
    };
    const builder = createBuilder({ roots, overrides: compilerOptionsOf(args) }, flags, args.has("watch"));
    const run = (): boolean => withProgress("", builder.build);
    if (args.has("watch")) return runAndWatch({ ...builder, run });
    try {
      return args.has("clean") ? (builder.clean(), true) : run();
    } finally {
      builder.close();
    }
  },
};
