import { isFile, isFolder, readLoosely } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { readDocuments } from "./documents.js";
import { isOfProject, isTsconfig } from "./project-files.js";
import type { Reading, Side } from "./side.js";
import type { SourceOptions } from "./source.js";

const SCRIPT = /\.[cm]?[jt]sx?$/i;
const DESCRIBES_DATA = /json-schema\.org|CustomResourceDefinition|\b(?:openapi|swagger|properties)"?\s*:/;

export const isUrl = (path: string): boolean => /^https?:\/\//i.test(path);
export const isGlob = (path: string): boolean => !isUrl(path) && /[*?{]/.test(path) && !isFile(path) && !isFolder(path);

function filesIn(folder: string, pattern: string): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  return globSync(pattern, {
    cwd: folder,
    ignore: ["**/node_modules/**"],
    absolute: true,
    caseSensitiveMatch: false,
  }).sort();
}

const documentsIn = (folder: string): string[] =>
  filesIn(folder, "**/*.{json,jsonc,yaml,yml}{,.gz}").filter((file) => !isOfProject(file));

const hasScripts = (folder: string): boolean => filesIn(folder, "**/*.{ts,tsx,mts,cts}").length > 0;

export function isSource(path: string): boolean {
  if (!isFolder(path)) return !isUrl(path) && (SCRIPT.test(path) || isTsconfig(path) || isGlob(path));
  return hasScripts(path) && !documentsIn(path).some((file) => DESCRIBES_DATA.test(readLoosely(file) ?? ""));
}

export async function readSide(label: string, path: string, source: SourceOptions, reading: Reading): Promise<Side> {
  if (isSource(path)) {
    const { readSource } = require("./source.js") as typeof import("./source.js");
    return readSource(label, path, source, reading);
  }
  if (!isFolder(path)) return readDocuments(label, [path], undefined, reading);
  const files = documentsIn(path);
  if (files.length === 0) throw new UserError(`${label} has no .json, .yaml or .ts files. Check the path.`);
  if (hasScripts(path))
    reading.warn(
      `${label} has both schemas and TypeScript, and its schemas are compared. For the types, name the .ts files with a quoted glob.`,
    );
  return readDocuments(label, files, path, reading);
}
