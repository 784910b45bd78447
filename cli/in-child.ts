import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isFile, normalize, showPath } from "../support/files/index.js";
import { UserError } from "../support/index.js";

// Users' files are run in a process of their own, so that what they print or leave running does no harm.

interface Report<Result> {
  readonly result?: Result;
  readonly fault?: string;
}

interface Job {
  /** The name of a script beside this file, which calls `report`. */
  readonly script: string;
  readonly files: readonly string[];
  readonly settings?: object;
  readonly project: string | undefined;
  /** What to advise if the files end the process. */
  readonly wayOut: string;
}

export async function inChild<Result>({ script, files, settings = {}, project, wayOut }: Job): Promise<Result> {
  const missing = files.find((file) => !isFile(file));
  if (missing) throw new UserError(`Cannot find the file ${showPath(missing)}. Check the path.`);
  const { tsconfigAt } = require("../hosts/project/index.js") as typeof import("../hosts/project/index.js");
  const child = fork(join(__dirname, script), [JSON.stringify({ ...settings, files: files.map(normalize) })], {
    execArgv: ["--import", pathToFileURL(join(__dirname, "../hosts/node/register.js")).href],
    env: { ...process.env, ...(project && { SCHEMAFOR_TSCONFIG: tsconfigAt(project) }) },
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let reported: Report<Result> = {
    fault: `${files.map(normalize).map(showPath).join(", ")} ended the process while it was loading. ${wayOut}`,
  };
  child.on("message", (message: Report<Result>) => (reported = message));
  await once(child, "close");
  if (reported.fault !== undefined) throw new UserError(reported.fault);
  return reported.result!;
}

/** In the child: does the work, sends its result or its error, and ends the process. */
export function report<Settings>(
  work: (settings: Settings & { readonly files: readonly string[] }) => Promise<unknown>,
): void {
  void work(JSON.parse(process.argv[2]!))
    .then(
      (result): Report<unknown> => ({ result }),
      (failure: unknown): Report<unknown> => ({ fault: failure instanceof Error ? failure.message : String(failure) }),
    )
    .then((message) => process.send!(message, () => process.exit()));
}

/** The compiler would turn a plain `import()` into `require` here. */
const importModule = new Function("url", "return import(url)") as (url: string) => Promise<object>;

export const importFile = (file: string): Promise<object> => importModule(pathToFileURL(file).href);
