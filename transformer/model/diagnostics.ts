import { CODES, type Problem } from "./problem.js";
import { placeOf, type Site } from "./site.js";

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

/** `showPath` makes a file's name relative to wherever the user is. */
export function messageOf({ message, cause }: Diagnostic, showPath: (file: string) => string): string {
  return cause ? `${message}\n  See ${placeOf(cause, showPath)}.` : message;
}

/** One diagnostic in the format of tsc, which editors and CI systems know. */
export function formatDiagnostic(diagnostic: Diagnostic, showPath: (file: string) => string): string {
  const place = diagnostic.site ? `${placeOf(diagnostic.site, showPath)}: ` : "";
  return `${place}${diagnostic.severity} SF${diagnostic.code}: ${messageOf(diagnostic, showPath)}`;
}
