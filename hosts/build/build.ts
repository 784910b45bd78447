import { rmSync } from "node:fs";
import { showPath, writeFiles } from "../../support/files/index.js";
import { cached } from "../../support/index.js";
import type { Compiler } from "../../transformer/compiler/index.js";
import { beginInputs, changedFiles, changeOfFiles, changeOfLookups, changeOfSettings } from "./changes.js";
import { digest, type Disk } from "./disk.js";
import { beginLookups } from "./lookups.js";
import { hasSources, type Unit } from "./plan.js";
import { compileProject, setupWarning } from "./project.js";
import { createReach, type Reach } from "./reach.js";
import { readRecord, settingsOf, withPaths, writeRecord, type BuildRecord } from "./record.js";

export interface Flags {
  readonly noEmit: boolean;
  readonly force: boolean;
  /** In the place of the projects' own option. */
  readonly incremental: boolean | undefined;
  readonly stopsOnErrors: boolean;
  readonly isVerbose: boolean;
}

/** What lasts from one run to the next under `--watch`, by tsconfig. */
export interface Memory {
  readonly records: Map<string, BuildRecord>;
  readonly reaches: Map<string, Reach>;
}

export interface Run {
  readonly compiler: Compiler;
  readonly disk: Disk;
  readonly flags: Flags;
  readonly memory?: Memory;
  /** Says what is under way. An empty text clears the line, for printing. */
  readonly showProgress: (text: string) => void;
}

/** The state of one run. */
interface Build extends Run {
  readonly units: readonly Unit[];
  readonly records: Map<Unit, BuildRecord>;
  /** With `--noEmit`, the declarations that referenced projects would have written. */
  readonly unwritten: Map<string, string>;
}

/** Builds each project that is out of date, and tells whether none has an error. */
export function buildAll(run: Run, units: readonly Unit[]): boolean {
  const { flags, memory } = run;
  const unwritten = new Map<string, string>();
  const hashOf = (file: string): string => (unwritten.has(file) ? digest(unwritten.get(file)!) : run.disk.hashOf(file));
  const build: Build = { ...run, disk: { ...run.disk, hashOf }, units, records: new Map(), unwritten };
  const said = new Set<string>();
  for (const unit of units.filter(hasSources)) {
    const referenced = [...unit.references].flatMap((one) => build.records.get(one) ?? []);
    if (flags.stopsOnErrors && referenced.some(({ succeeded }) => !succeeded)) {
      if (flags.isVerbose)
        console.log(`Skipping ${showPath(unit.file)}, because a project that it references has errors.`);
      memory?.records.delete(unit.file);
      continue;
    }
    const record = refreshed(build, unit);
    build.records.set(unit, record);
    memory?.records.set(unit.file, record);
    const lost = record.hasCalls ? referenced.flatMap(({ lostComments }) => lostComments) : [];
    for (const line of new Set([...record.warnings, ...lost.map((message) => setupWarning(unit, message))])) {
      // A library and its users would say the same of its comments.
      const message = line.replace(/^\0[^\0]*\0: warning SF\d+: (?=.*\0)/, "");
      if (message === line || !said.has(message)) console.warn(withPaths(line));
      said.add(message);
    }
  }
  return [...build.records.values()].every(({ succeeded }) => succeeded);
}

function keepsRecord({ flags }: Run, { config: { options } }: Unit): boolean {
  return flags.incremental ?? Boolean(options.composite || options.incremental);
}

function writesRecord(run: Run, unit: Unit): boolean {
  return keepsRecord(run, unit) && !run.flags.noEmit;
}

/** The record of a project's last build, if that still holds, or else of a new one. */
function refreshed(build: Build, unit: Unit): BuildRecord {
  const { flags, memory, showProgress } = build;
  const last = memory?.records.get(unit.file) ?? (keepsRecord(build, unit) ? readRecord(unit) : undefined);
  const reason = whyOutdated(build, unit, last);
  const name = showPath(unit.file);
  if (flags.isVerbose)
    console.log(reason ? `${name} is out of date, because ${reason}.\nBuilding ${name}.` : `${name} is up to date.`);
  if (!reason) return last!;
  showProgress(`Building ${name}`);
  const record = rebuilt(build, unit, last);
  if (writesRecord(build, unit)) writeRecord(unit, record);
  return record;
}

function whyOutdated(build: Build, unit: Unit, last: BuildRecord | undefined): string | undefined {
  const { compiler, disk, flags, memory } = build;
  if (flags.force && !memory?.records.has(unit.file)) return "--force is given";
  if (!last)
    return keepsRecord(build, unit)
      ? "it has no record of an earlier build"
      : "it is neither composite nor incremental";
  return (
    changeOfSettings(last, settingsOf(unit, compiler.version)) ??
    changeOfFiles(disk, last.inputs) ??
    changeOfLookups(disk, unit, last) ??
    changeOfFiles(disk, last.outputs) ??
    (last.succeeded ? undefined : "it had errors")
  );
}

function rebuilt(build: Build, unit: Unit, last: BuildRecord | undefined): BuildRecord {
  const { compiler, disk, flags, memory, units, unwritten } = build;
  const settings = settingsOf(unit, compiler.version);
  const inputsOf = beginInputs(disk, unit, last);
  const { lookups, onLookup } = beginLookups(disk, unit);
  const reach = memory && cached(memory.reaches, unit.file, createReach);
  const edited = reach && last && editedSources(build, unit, last);
  let only: ReadonlySet<string> | undefined;
  const { read, outputs, errors, warnings, lostComments, hasCalls, noted } = compileProject(compiler, unit, {
    overlay: unwritten,
    wantsOutput: !unit.config.options.noEmit && (!flags.noEmit || units.some(({ references }) => references.has(unit))),
    onLookup: memory || writesRecord(build, unit) ? onLookup : undefined,
    select: (program) => (only = reach?.select(program, edited)),
  });
  build.showProgress("");
  if (only && flags.isVerbose)
    console.log(`The change reaches ${only.size} of its ${unit.config.fileNames.length} files.`);
  for (const line of new Set(errors)) console.log(line);

  const written = Object.fromEntries(Array.from(outputs ?? [], ([file, text]) => [file, digest(text)]));
  const earlier = last?.settings.places === settings.places ? last.outputs : {};
  const isWhole = outputs !== undefined && !only;
  if (flags.noEmit) for (const [file, text] of outputs ?? []) unwritten.set(file, text);
  else if (outputs) writeFiles(outputs);
  if (isWhole && !flags.noEmit) removeOrphans(build, earlier, written, read);
  if (errors.length === 0) reach?.settle(noted);
  return {
    settings,
    inputs: inputsOf(read),
    lookups,
    outputs: isWhole ? written : { ...(flags.noEmit ? {} : earlier), ...written },
    succeeded: errors.length === 0,
    hasCalls: hasCalls || Boolean(only && last?.hasCalls),
    warnings,
    lostComments,
  };
}

/** The sources that have changed; `undefined` if anything else has too. */
function editedSources({ compiler, disk, flags }: Build, unit: Unit, last: BuildRecord): string[] | undefined {
  const changed = changedFiles(disk, last.inputs);
  const own = new Set(unit.config.fileNames);
  const hasOtherChange =
    changeOfSettings(last, settingsOf(unit, compiler.version)) ??
    changeOfLookups(disk, unit, last) ??
    changeOfFiles(disk, last.outputs);
  // With `--noEmit`, the declarations of the other files are gone.
  const needsAll = flags.noEmit && Object.keys(last.outputs).length > 0;
  return hasOtherChange || needsAll || !changed.every((file) => own.has(file)) ? undefined : changed;
}

/** Removes what the last build wrote and this one does not, unless someone has changed it or still needs it. */
function removeOrphans(
  { disk, records }: Build,
  earlier: BuildRecord["outputs"],
  written: BuildRecord["outputs"],
  read: readonly string[],
): void {
  const others = [written, ...Array.from(records.values(), ({ outputs }) => outputs)];
  for (const [file, hash] of Object.entries(earlier)) {
    const isNeeded = others.some((outputs) => file in outputs) || read.includes(file);
    if (!isNeeded && disk.hashOf(file) === hash) rmSync(file, { force: true });
  }
}
