import type * as Native from "typescript7/sync";
import type { Changes } from "../index.js";

/** Closes the program, and gives one that differs from it by these texts. */
export type Replace = (texts: ReadonlyMap<string, string>) => [Native.Program, Native.Snapshot];

/**
 * There is no transformer hook. The checked program emits everything, which is cheap since its types are known. Then
 * the files that have calls are emitted again, from a rewritten copy.
 */
export function emitNatively(
  program: Native.Program,
  replace: Replace,
  changes: Changes,
): { files: Map<string, string>; diagnostics: readonly Native.Diagnostic[] } {
  const options = program.getCompilerOptions();
  const { outputFiles, diagnostics } = program.emitToString();
  const files = new Map<string, string>([...outputFiles].map(([name, { text }]) => [name, text]));
  if (changes.isEmpty || options.emitDeclarationOnly) return { files, diagnostics };

  const { texts, finish } = changes.asTexts(Boolean(options.sourceMap || options.inlineSourceMap));
  const emitted = new Set<string | undefined>([...outputFiles.values()].map(({ sourceFileName }) => sourceFileName));
  const [copy, snapshot] = replace(texts);
  const output = copy.getJavaScriptEmit([...texts.keys()].filter((name) => emitted.has(name)));
  snapshot.dispose();
  for (const [name, { text, sourceFileName }] of output.outputFiles)
    files.set(name, finish(name, text, sourceFileName!));
  return { files, diagnostics: [...diagnostics, ...output.diagnostics] };
}
