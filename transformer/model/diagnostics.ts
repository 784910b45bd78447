import { CODES, type Problem, type Site } from "./problem.js";

/** A problem as it is shown: at the call that met it, with the place at fault in its text. */
export interface Diagnostic {
  readonly severity: Problem["severity"];
  readonly code: number;
  readonly message: string;
  readonly site: Site | undefined;
  /** The declaration or tag at fault. */
  readonly cause: Site | undefined;
}

export function diagnosticOf(problem: Problem, call: Site | undefined): Diagnostic {
  const message = problem.path === undefined ? problem.message : `${problem.path}: ${problem.message}`;
  return {
    severity: problem.severity,
    code: CODES[problem.code],
    message,
    site: call ?? problem.site,
    cause: call && problem.site,
  };
}

/** Where a site's own text begins. */
export function startOf({ text, start, end }: Site): number {
  const trivia = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
  trivia.lastIndex = start;
  const first = start + trivia.exec(text)![0].length;
  return first < end ? first : start;
}

export function positionOf(site: Site): { line: number; column: number } {
  const lines = site.text.slice(0, startOf(site)).split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** `showPath` makes a file's name relative to wherever the user is. */
export function messageOf({ message, cause }: Diagnostic, showPath: (file: string) => string): string {
  return cause ? `${message}\n  See ${placeOf(cause, showPath)}.` : message;
}

/** One diagnostic in the format of tsc, which editors and CI systems know. */
export function formatDiagnostic(diagnostic: Diagnostic, showPath: (file: string) => string): string {
  const place = diagnostic.site ? `${placeOf(diagnostic.site, showPath)}: ` : "";
  return `${place}${diagnostic.severity} SF${diagnostic.code}: ${messageOf(diagnostic, showPath)}`;
}

export function placeOf(site: Site, showPath: (file: string) => string): string {
  const { line, column } = positionOf(site);
  return `${showPath(site.file)}(${line},${column})`;
}
