import type { Options } from "../../runtime/core/index.js";
import { showPath } from "../../support/files/index.js";
import { diagnosticOf, formatDiagnostic, placeOf, type Problem, type Site } from "../../transformer/model/index.js";
import { ALIAS, type Job } from "./jobs.js";

/** One line for the user. It names the type, and its file and line. */
export interface ReportLine {
  readonly kind: "error" | "warning" | "skipped";
  readonly text: string;
}

export interface Report {
  readonly lines: readonly ReportLine[];
  add(kind: ReportLine["kind"], site: Site | undefined, text: string): void;
  /** Problems of one type, or of a document of several. */
  addProblems(problems: readonly Problem[], jobs: readonly Job[]): void;
  hasErrors(): boolean;
}

export function createReport({ silence = [], failOnWarning }: Options): Report {
  const lines: ReportLine[] = [];
  const seen = new Set<string>();
  const push = (kind: ReportLine["kind"], text: string): void => {
    // The engine has weighed its own warnings, but not those about exports.
    if (kind === "warning" && silence.some((code) => text.includes(` warning ${code}: `))) return;
    if (!seen.has(text)) lines.push({ kind: kind === "warning" && failOnWarning ? "error" : kind, text });
    seen.add(text);
  };
  return {
    lines,
    add: (kind, site, text) => push(kind, site ? `${placeOf(site, showPath)}: ${text}` : text),
    addProblems(problems, jobs) {
      const byLabel = new Map(jobs.map((job) => [job.request.label, job]));
      for (const problem of problems) {
        const job =
          byLabel.get(/^[^.[]*/.exec(problem.path ?? "")![0]) ??
          jobs.find(({ request }) => problem.path?.startsWith(request.label));
        const { name, site } = job ?? jobs[0]!;
        const path = job || jobs.length > 1 ? problem.path : problem.path ? `${name}, in ${problem.path}` : name;
        // The place of a type expression is in memory alone.
        const cause =
          site || !problem.site?.text.slice(0, problem.site.start).includes(ALIAS) ? problem.site : undefined;
        push(problem.severity, formatDiagnostic(diagnosticOf({ ...problem, path, site: cause }, site), showPath));
      }
    },
    hasErrors: () => lines.some(({ kind }) => kind === "error"),
  };
}
