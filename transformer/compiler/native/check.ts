import type * as Native from "typescript7/sync";
import type { Begun } from "../index.js";
import type { Questions } from "./batch.js";
import type { Server } from "./server.js";

type Diagnostics = readonly Native.Diagnostic[];

/** What `tsc` would report. As there, an error in the syntax hides all others. */
export function beginCheck(
  server: Server,
  program: Native.Program,
  files: readonly string[],
  ofDeclarations: () => Diagnostics,
): Begun<Diagnostics> {
  function* check(): Questions<{ found: Diagnostics; isParsed: boolean }> {
    const syntax = yield* program.getSyntacticDiagnostics.gen();
    if (syntax.some(({ category }) => category === server.sync.DiagnosticCategory.Error))
      return { found: syntax, isParsed: false };
    const found = [
      // Naming the files gives the same errors, a quarter sooner.
      ...(yield* program.getSemanticDiagnostics.gen(files)),
      ...(yield* program.getProgramDiagnostics.gen()),
      ...(yield* program.getGlobalDiagnostics.gen()),
    ];
    return { found, isParsed: true };
  }
  const checking = server.begin(check());
  return () => {
    const { found, isParsed } = checking();
    return isParsed ? [...found, ...ofDeclarations()] : found;
  };
}
