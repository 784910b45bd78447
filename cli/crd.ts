import { CHECK_FLAG, PROJECT_FLAG, type Command } from "./command.js";
import type { Crd } from "./crd-child.js";
import { inChild } from "./in-child.js";
import { yamlWriter } from "./yaml-output.js";

export const command: Command = {
  operands: "FILE...",
  flags: {
    out: {
      short: "o",
      value: "PATH",
      help: "A .yaml file, or a folder for one file a CRD. The default is standard output.",
    },
    project: PROJECT_FLAG,
    check: CHECK_FLAG,
  },
  async run(args) {
    const write = yamlWriter(args);
    const wayOut = "Export the resources from a file that only declares them.";
    const crds = await inChild<Crd[]>({
      script: "crd-child.js",
      files: args.positionals,
      project: args.one("project"),
      wayOut,
    });
    return write(crds, ({ metadata }) => metadata.name);
  },
};
