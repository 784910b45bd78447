import type * as Native from "typescript7/sync";
import { readLoosely } from "../../../files/index.js";
import type { Changes, Checker } from "../index.js";

export interface Emitting {
  readonly sync: typeof Native;
  readonly program: Native.Program;
  readonly checker: Checker;
  /** The program's texts where they are not those on disk. */
  readonly overlay: ReadonlyMap<string, string>;
  /** Closes `program`, and gives one that differs from it by these texts and options. */
  replace(texts: ReadonlyMap<string, string>, options: Native.CompilerOptions): [Native.Program, Native.Snapshot];
}

/** There is no transformer hook. Declarations come from the user's text, and JavaScript from a rewritten copy. */
export function emitNatively(
  emitting: Emitting,
  changes: Changes,
): { files: Map<string, string>; diagnostics: Native.Diagnostic[] } {
  const { program, replace } = emitting;
  const { EmitOnly } = emitting.sync;
  const options = program.getCompilerOptions();
  const rewritesCode = !changes.isEmpty && !options.emitDeclarationOnly;
  const own =
    !rewritesCode || options.declaration || options.composite
      ? program.emitToString(rewritesCode ? EmitOnly.OnlyDts : undefined)
      : undefined;
  const files = new Map<string, string>([...(own?.outputFiles ?? [])].map(([name, { text }]) => [name, text]));
  const diagnostics = [...(own?.diagnostics ?? [])];
  if (!rewritesCode) return { files, diagnostics };

  const { texts, finish } = changes.asTexts(Boolean(options.sourceMap || options.inlineSourceMap));
  const isolatedModules = options.isolatedModules || options.verbatimModuleSyntax || !mayHaveConstEnums(emitting);
  const [copy, snapshot] = replace(texts, { isolatedModules });
  const output = copy.emitToString(EmitOnly.OnlyJs);
  snapshot.dispose();
  for (const [name, { text, sourceFileName }] of output.outputFiles)
    files.set(name, finish(name, text, sourceFileName!));
  return { files, diagnostics: [...diagnostics, ...output.diagnostics] };
}

/** Without any, `isolatedModules` changes no output, and spares the compiler typing every property access again. */
function mayHaveConstEnums({ program, checker, overlay }: Emitting): boolean {
  return program.getSourceFileNames().some((name) => {
    const text = checker.isLibraryFile(name) ? "" : (overlay.get(name) ?? readLoosely(name));
    return text === undefined || (text.includes("enum") && /\bconst\s*(?:enum\b|\/[/*])/.test(text));
  });
}
