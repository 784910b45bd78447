import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isFile, normalize, printYaml, showPath } from "../support/files/index.js";
import { UserError } from "../support/index.js";
import { tsconfigAt } from "../hosts/project/index.js";
import { CHECK_FLAG, PROJECT_FLAG, type Command } from "./command.js";
import type { Report } from "./crd-child.js";
import { checkOutputFlags, deliver } from "./output.js";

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
    checkOutputFlags(args);
    const out = args.one("out");
    const isOneFile = out === undefined || /\.ya?ml$/i.test(out);
    if (!isOneFile && isFile(out))
      throw new UserError(`--out ${out} is no .yaml file and no folder. Choose another path.`);
    const missing = args.positionals.find((file) => !isFile(file));
    if (missing) throw new UserError(`Cannot find the file ${showPath(missing)}. Check the path.`);

    const crds = await exportedCrds(args.positionals.map(normalize), args.one("project"));
    const all = crds.map(printYaml).join("---\n");
    if (out === undefined) return (process.stdout.write(all), true);
    const files = isOneFile
      ? [[out, all] as const]
      : crds.map((crd) => [join(out, `${crd.metadata.name}.yaml`), printYaml(crd)] as const);
    return deliver(new Map(files.map(([file, text]) => [normalize(file), text])), args.has("check"));
  },
};

/** The files are run in a process of their own, so that what they print or leave running does no harm. */
async function exportedCrds(
  files: readonly string[],
  project: string | undefined,
): Promise<NonNullable<Report["crds"]>> {
  const child = fork(join(__dirname, "crd-child.js"), files, {
    execArgv: ["--import", pathToFileURL(join(__dirname, "../hosts/node/register.js")).href],
    env: { ...process.env, ...(project && { SCHEMAFOR_TSCONFIG: tsconfigAt(project) }) },
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let report: Report = {
    fault: `${files.map(showPath).join(", ")} ended the process while it was loading. Export the resources from a file that only declares them.`,
  };
  child.on("message", (message: Report) => (report = message));
  await once(child, "close");
  if (!report.crds) throw new UserError(report.fault);
  return report.crds;
}
