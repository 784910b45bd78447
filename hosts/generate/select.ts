import { showPath } from "../../support/files/index.js";
import { cached, didYouMean, UserError } from "../../support/index.js";
import {
  declaredTypes,
  exportedTypes,
  globalTypes,
  siteOfType,
  unresolvedExports,
} from "../../transformer/calls/index.js";
import {
  formatCompilerDiagnostic,
  type Checker,
  type SourceFile,
  type Symbol,
} from "../../transformer/compiler/index.js";
import { diagnosticOf, formatDiagnostic, type Site } from "../../transformer/model/index.js";
import type { Loaded } from "../project/index.js";
import type { Report } from "./report.js";

/** A type to derive. */
export interface Selected {
  readonly name: string;
  readonly file: SourceFile;
  /** Absent for a type expression, which `name` then is. */
  readonly symbol?: Symbol;
  readonly site?: Site;
  /** Whether it was asked for by name, so that it is an error if it has no schema. */
  readonly isNamed: boolean;
}

export const EVERY_TYPE = "*";

export function sourcesOf({ program }: Loaded, files: readonly string[]): SourceFile[] {
  return files.map((file) => {
    const source = program.sourceFile(file);
    if (!source)
      throw new UserError(`${showPath(file)} is no TypeScript file. Name the .ts file that exports the types.`);
    const errors = program.syntaxErrors(file);
    if (errors.length > 0)
      throw new UserError(errors.map((error) => formatCompilerDiagnostic(error, showPath)).join("\n"));
    return source;
  });
}

/** `wanted` holds names, expressions and `*`. With none, it is every export. */
export function selectTypes(
  checker: Checker,
  sources: readonly SourceFile[],
  wanted: readonly string[],
  report: Report,
): Selected[] {
  const inSources = (find: typeof exportedTypes, isNamed: boolean): Selected[] =>
    sources.flatMap((file) =>
      find(checker, file).map((type) => ({ ...type, file, site: siteOfType(checker, type), isNamed })),
    );
  const exported = inSources(exportedTypes, false);
  const unresolved = (): string[] =>
    unresolvedExports(checker, sources).map((problem) => formatDiagnostic(diagnosticOf(problem, undefined), showPath));
  if (wanted.length === 0 || wanted.includes(EVERY_TYPE))
    for (const line of unresolved()) report.add("warning", undefined, line);

  const named = (name: string): Selected[] => {
    if (name === EVERY_TYPE) return [...exported, ...inSources(globalTypes, false)];
    const all = exported.some((type) => type.name === name)
      ? exported
      : [...exported, ...inSources(declaredTypes, true)];
    const exact = all.filter((type) => type.name === name);
    if (exact.length > 0) return exact.map((type) => ({ ...type, isNamed: true }));
    const inner = all.filter((type) => type.name.endsWith(`.${name}`));
    if (new Set(inner.map(({ symbol }) => symbol)).size > 1)
      throw new UserError(
        `"${name}" may mean ${[...new Set(inner.map((type) => type.name))].join(" or ")}. Write the whole name.`,
      );
    if (inner[0]) return [{ ...inner[0], name, isNamed: true }];
    if (/[<[{|&]|^(?:typeof|keyof) /.test(name)) return [{ name, file: homeOf(name, all, sources), isNamed: true }];
    const hint = all.length > 0 ? didYouMean(name, [...new Set(all.map((type) => type.name))]) : "It declares none.";
    throw new UserError([...unresolved(), `There is no type "${name}" in ${showFiles(sources)}. ${hint}`].join("\n"));
  };

  const selected = wanted.length > 0 ? wanted.flatMap(named) : exported;
  const distinct = new Map<string, Selected[]>();
  for (const type of selected) {
    const namesakes = cached(distinct, type.name, () => []);
    if (!namesakes.some(({ symbol }) => symbol === type.symbol)) namesakes.push(type);
  }
  return [...distinct.values()].flat();
}

/** The file that has the most of the types that an expression names. */
function homeOf(expression: string, all: readonly Selected[], sources: readonly SourceFile[]): SourceFile {
  const names = namesIn(expression);
  const score = (file: SourceFile): number =>
    new Set(all.filter((type) => type.file === file && names.includes(type.name)).map(({ name }) => name)).size;
  return sources.reduce((best, file) => (score(file) > score(best) ? file : best));
}

export function namesIn(expression: string): string[] {
  return [...new Set(expression.match(/(?<![.\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))];
}

export function showFiles(sources: readonly SourceFile[]): string {
  const names = sources.slice(0, 5).map(({ fileName }) => showPath(fileName));
  return names.join(", ") + (sources.length > names.length ? ` and ${sources.length - names.length} more files` : "");
}
