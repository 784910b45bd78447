import { createHash } from "node:crypto";
import { utimesSync } from "node:fs";
import type * as TypeScript from "typescript";
import { isFile } from "../../support/files/index.js";
import { isOwnEntry, optionsOfEntry, type Ts } from "../compiler/index.js";
import { fingerprintOf } from "../emit/index.js";
import { isError } from "../model/index.js";
import { sessionOf, tsDiagnostic } from "./classic-session.js";

type DiagnosticsOf = (
  file?: TypeScript.SourceFile,
  token?: TypeScript.CancellationToken,
) => readonly TypeScript.Diagnostic[];

const MARK = " schemafor ";

/**
 * The second `plugins` entry, which ts-patch runs before the builder decides what to emit. The builder emits a file
 * again when its version changes, so the version is made to cover the file's schemas. Schema errors become ordinary
 * semantic errors here, which `noEmit`, `noEmitOnError` and the builder's memory of failed files all respect.
 */
export function keepFresh(ts: Ts, program: TypeScript.Program): TypeScript.Program {
  const entry = ownEntries(program).find(({ transformProgram }) => !transformProgram);
  const session = sessionOf(ts, program, optionsOfEntry(entry));
  session.reportsErrors = true;
  const sources = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);

  for (const file of sources as (TypeScript.SourceFile & { version?: string })[]) {
    if (file.version === undefined) continue;
    const fingerprint = fingerprintOf(session.compile(file));
    const own = file.version.split(MARK)[0]!;
    file.version = fingerprint === "" ? own : own + MARK + createHash("sha1").update(fingerprint).digest("hex");
  }

  if (referencesOf(program).some(({ isDirect }) => !isDirect)) recheckNextTime(ts, program);

  const errorsOf = (file: TypeScript.SourceFile): TypeScript.Diagnostic[] =>
    file.isDeclarationFile
      ? []
      : session
          .compile(file)
          .diagnostics.filter(isError)
          .map((one) => tsDiagnostic(ts, program, one));
  // The builder asks for the second of these, which is not in the compiler's declarations.
  const methods = program as unknown as Record<"getSemanticDiagnostics" | "getBindAndCheckDiagnostics", DiagnosticsOf>;
  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const original = methods[name];
    methods[name] = (file, ...rest) => [
      ...original(file, ...rest),
      ...(file ? errorsOf(file) : sources.flatMap(errorsOf)),
    ];
  }
  const { getGlobalDiagnostics } = program;
  program.getGlobalDiagnostics = (token) => [
    ...getGlobalDiagnostics(token),
    ...session.optionDiagnostics.map((one) => tsDiagnostic(ts, program, one)),
  ];
  return program;
}

export function ownEntries(program: TypeScript.Program): { transformProgram?: boolean }[] {
  const plugins: unknown = program.getCompilerOptions().plugins;
  return Array.isArray(plugins) ? plugins.filter(isOwnEntry) : [];
}

export function referencesOf(
  program: TypeScript.Program,
): { reference: TypeScript.ResolvedProjectReference; isDirect: boolean }[] {
  const direct = (program.getResolvedProjectReferences() ?? []).flatMap((reference) => reference ?? []);
  const all = new Set(direct);
  for (const reference of all) for (const inner of reference.references ?? []) if (inner) all.add(inner);
  return [...all].map((reference) => ({ reference, isDirect: direct.includes(reference) }));
}

const backdated = new Set<string>();

/**
 * `tsc -b` skips a project unless it or a direct reference has changed. With an old date on the build info it
 * compares versions instead, finds a caller's marked one to differ, and loads the program.
 */
function recheckNextTime(ts: Ts, program: TypeScript.Program): void {
  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (buildInfo === undefined) return;
  if (backdated.size === 0)
    process.on("exit", () => [...backdated].filter(isFile).forEach((file) => utimesSync(file, 1, 1)));
  backdated.add(buildInfo);
}
