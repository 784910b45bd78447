import type { SchemaObject } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import type { Derivation, Engine } from "../../transformer/engine/index.js";
import type { Job } from "./jobs.js";
import type { Report } from "./report.js";

/** What one file holds: one type's schema, or the definitions of several. */
export interface Document {
  readonly jobs: readonly Job[];
  readonly schema: SchemaObject;
}

/**
 * Derives each type by itself, when its document is asked for. One that turns out to be no data is skipped, unless it
 * was asked for by name.
 */
export function* deriveEach(
  engine: Engine,
  jobs: readonly Job[],
  report: Report,
  showsWarnings = true,
): Iterable<Document> {
  for (const job of jobs) {
    const { value, problems } = engine.derive(job.request);
    const cause = value === undefined && !job.isNamed ? engine.whyNoJsonForm(job.request) : undefined;
    if (cause) report.add("skipped", job.site, `Skipped ${job.name}, because ${lowerFirst(cause)} has no JSON form.`);
    else if (value === undefined && job.isGeneric && !job.isNamed)
      report.add(
        "skipped",
        job.site,
        `Skipped ${job.name}, because it is generic, and has no schema with its defaults.`,
      );
    else if (value === undefined || showsWarnings) report.addProblems(problems, [job]);
    if (value !== undefined) yield { jobs: [job], schema: value as SchemaObject };
  }
}

function lowerFirst(phrase: string): string {
  return phrase.replace(/^(?:An?|The) /, (article) => article.toLowerCase());
}

/** Derives one document. If that fails, each type is tried alone, so that an error names the export that it stops. */
export function deriveAsOne(engine: Engine, jobs: readonly Job[], report: Report): Iterable<Document> {
  if (jobs.length === 1) return deriveEach(engine, jobs, report);
  const together = (some: readonly Job[]): Derivation => engine.deriveTogether(some.map(({ request }) => request));
  let sound = jobs;
  let derivation = together(jobs);
  if (derivation.value === undefined) {
    sound = Array.from(deriveEach(engine, jobs, report, false), (document) => document.jobs).flat();
    if (sound.length === 0) return [];
    if (sound.length < jobs.length) derivation = together(sound);
  }
  report.addProblems(derivation.problems, sound);
  return derivation.value === undefined ? [] : [{ jobs: sound, schema: derivation.value as SchemaObject }];
}

/** Puts the id after `$schema`, under the keyword of the schema's draft. */
export function withId(schema: SchemaObject, id: string): SchemaObject {
  const { $schema } = schema;
  if ($schema === undefined) throw new UserError("--id applies only to the draft-… dialects. Remove it.");
  if (/\s|#./.test(id)) throw new UserError(`--id cannot be "${id}". Use a URL with no spaces and no fragment.`);
  const keyword = $schema.includes("draft-04") ? "id" : "$id";
  return Object.assign({ $schema, [keyword]: id }, schema, { [keyword]: id });
}
