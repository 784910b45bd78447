import { dirname, relative } from "node:path";
import { isFile, normalize, showPath } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { CODE_OPTIONS, ownCodeIn, type OwnCode } from "../../transformer/calls/index.js";
import type { SourceFile } from "../../transformer/compiler/index.js";
import type { Engine } from "../../transformer/engine/index.js";
import { withComputed } from "../../transformer/forms/computed/index.js";
import { isError } from "../../transformer/model/index.js";
import { specifierOf } from "./jobs.js";
import type { Report } from "./report.js";

// The module whose exports `conversions`, `checks` and `messages` are options of every generated codec.

export function codecOptionsFile(path: string): string {
  if (!isFile(path)) throw new UserError(`Cannot find the file ${showPath(normalize(path))}. Check --codec-options.`);
  return normalize(path);
}

export function ownCodeOf({ checker }: Engine, file: SourceFile, report: Report): OwnCode {
  const module = checker.moduleSymbol(file);
  const optionNamed = (name: string) => module && checker.exportsOf(module).get(name);
  if (!CODE_OPTIONS.some(optionNamed))
    throw new UserError(
      `${showPath(file.fileName)} exports none of ${CODE_OPTIONS.join(", ")}. Export one, or remove --codec-options.`,
    );
  const { own, problems } = ownCodeIn(withComputed(checker), optionNamed, file);
  for (const problem of problems) {
    const message = problem.site ? problem.message : `${showPath(file.fileName)}: ${problem.message}`;
    report.add(isError(problem) ? "error" : "warning", problem.site, message);
  }
  return own;
}

/** A project that lets imports end in `.ts` may run its sources as they are. */
export function specifierOfValues(from: string, to: string, options: Readonly<Record<string, unknown>>): string {
  const keepsExtension = options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions;
  return keepsExtension ? realSpecifierOf(from, to) : specifierOf(from, to);
}

export function realSpecifierOf(from: string, to: string): string {
  return relative(dirname(from), to)
    .replaceAll("\\", "/")
    .replace(/^(?!\.\.\/)/, "./");
}
