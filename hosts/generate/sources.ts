import { isFile, isFolder, normalize, showPath } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { tsconfigAt, type Workspace } from "../project/index.js";
import { globOf } from "./glob.js";

const SOURCE = /\.[cm]?tsx?$/;
const SOURCE_OR_SCRIPT = /\.[cm]?[jt]sx?$/;

/** The tsconfig among the operands, if one is. */
export function tsconfigAmong(operands: readonly string[]): string | undefined {
  const tsconfig = operands.find((operand) => operand.endsWith(".json") && !/[*{]/.test(operand));
  if (tsconfig && operands.length > 1)
    throw new UserError(
      `${tsconfig} stands for all its files, so name no others. To use only its settings, write -p ${tsconfig}.`,
    );
  return tsconfig;
}

export function filesOfTsconfig(workspace: Workspace, path: string): string[] {
  const file = tsconfigAt(path);
  const { fileNames, references } = workspace.projectAt(file).config();
  const files = fileNames.filter((name) => SOURCE_OR_SCRIPT.test(name)).sort();
  if (files.length > 0) return files;
  const wayOut =
    references.length > 0
      ? `Name one of its projects: ${references.map(showPath).join(", ")}.`
      : 'Check its "include".';
  throw new UserError(`${showPath(file)} has no source files. ${wayOut}`);
}

/** A name that exists is never a glob, so `[id].ts` needs no escapes. */
export function filesOfOperands(operands: readonly string[]): string[] {
  const files = operands.flatMap((operand) => {
    if (isFile(operand)) return [normalize(operand)];
    if (!isFolder(operand) && !/[*?[{]/.test(operand))
      throw new UserError(`Cannot find the file ${showPath(normalize(operand))}. Check the path.`);
    const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
    const ignore = operand.includes("node_modules") ? [] : ["**/node_modules/**"];
    const { pattern, cwd } = globOf(operand);
    const wanted = /js/.test(pattern.replace(/^.*\//, "")) ? SOURCE_OR_SCRIPT : SOURCE;
    const found = globSync(pattern, { cwd, ignore, absolute: true }).filter((file) => wanted.test(file));
    if (found.length === 0) throw new UserError(`No source file matches ${operand}. Check the path.`);
    return found.map(normalize).sort();
  });
  return [...new Set(files)];
}
