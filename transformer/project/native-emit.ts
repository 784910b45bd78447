import type * as Native from "typescript7/sync";
import type { Checker } from "../checker/checker.js";
import type { SourceFile } from "../checker/nodes.js";
import { createStandIns } from "../emit/stand-ins.js";
import { rewrite, splicesOf } from "../emit/text.js";
import type { Edit } from "../engine.js";
import { readLoosely } from "./files.js";
import { composeInlineMap, composeMaps } from "./source-maps.js";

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
  edits: ReadonlyMap<SourceFile, readonly Edit[]>,
): { files: Map<string, string>; diagnostics: Native.Diagnostic[] } {
  const { program, checker, replace } = emitting;
  const { EmitOnly } = emitting.sync;
  const options = program.getCompilerOptions();
  const rewritesCode = edits.size > 0 && !options.emitDeclarationOnly;
  const own =
    !rewritesCode || options.declaration || options.composite
      ? program.emitToString(rewritesCode ? EmitOnly.OnlyDts : undefined)
      : undefined;
  const files = new Map<string, string>([...(own?.outputFiles ?? [])].map(([name, { text }]) => [name, text]));
  const diagnostics = [...(own?.diagnostics ?? [])];
  if (!rewritesCode) return { files, diagnostics };

  const { hide, reveal } = createStandIns(Boolean(options.sourceMap || options.inlineSourceMap));
  const rewrites = new Map(
    [...edits].map(([{ fileName, text }, ofFile]) => [
      fileName,
      rewrite(text, fileName, splicesOf(checker, ofFile.map(hide))),
    ]),
  );
  const isolatedModules = options.isolatedModules || options.verbatimModuleSyntax || !mayHaveConstEnums(emitting);
  const texts = new Map([...rewrites].map(([name, { code }]) => [name, code]));
  const [copy, snapshot] = replace(texts, { isolatedModules });
  const output = copy.emitToString(EmitOnly.OnlyJs);
  snapshot.dispose();
  for (const [name, { text, sourceFileName }] of output.outputFiles) {
    const map = rewrites.get(sourceFileName!)?.map;
    files.set(
      name,
      !map ? text : name.endsWith(".map") ? composeMaps(text, map()) : reveal(composeInlineMap(text, map)),
    );
  }
  return { files, diagnostics: [...diagnostics, ...output.diagnostics] };
}

/** Without any, `isolatedModules` changes no output, and spares the compiler typing every property access again. */
function mayHaveConstEnums({ program, checker, overlay }: Emitting): boolean {
  return program.getSourceFileNames().some((name) => {
    const text = checker.isLibraryFile(name) ? "" : (overlay.get(name) ?? readLoosely(name));
    return text === undefined || (text.includes("enum") && /\bconst\s*(?:enum\b|\/[/*])/.test(text));
  });
}
