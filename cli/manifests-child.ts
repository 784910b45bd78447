// Imports an operator's file, and sends its manifests to the parent process. The operator is not run.
import type { ManifestOptions, Operator } from "../kube/manager/index.js";
import { showPath } from "../support/files/index.js";
import { importFile, report } from "./in-child.js";

const isOperator = (value: unknown): value is Operator =>
  typeof (value as Partial<Operator> | null)?.manifests === "function";

report<ManifestOptions>(async ({ files: [file], ...options }) => {
  const started = new Promise<Operator>((resolve) => {
    // Whatever follows `await operator.run()` must not happen either.
    Object.assign(globalThis, {
      [Symbol.for("schemafor.manifests")]: (operator: Operator) => (resolve(operator), new Promise(() => {})),
    });
  });
  // A `main()` that is not awaited may still get to `run`, so this waits until nothing is left to do.
  const idle = (): Promise<undefined> => new Promise((resolve) => process.once("beforeExit", () => resolve(undefined)));
  const exported = importFile(file!).then((module) => Object.values(module).find(isOperator) ?? idle());
  const operator = await Promise.race([started, exported]);
  if (!operator)
    throw new Error(`${showPath(file!)} neither runs an Operator nor exports one. Name the file that does.`);
  return operator.manifests(options);
});
