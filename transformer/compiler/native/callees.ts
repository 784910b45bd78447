import type * as Native from "typescript7/sync";
import type { Callee } from "../index.js";
import { inBatch, type Questions } from "./batch.js";

/** The files in which each callee is the standard library's. Asking by position spares fetching their syntax trees. */
export function callingOnlyLibrary(
  api: Native.API,
  checker: Native.Checker,
  isLibraryFile: (file: string) => boolean,
  files: ReadonlyMap<string, readonly Callee[]>,
): Set<string> {
  const entries = [...files];
  const symbols = inBatch(api, entries, ([file, callees]) =>
    checker.getSymbolAtPosition.gen(
      file,
      callees.map(({ position }) => position),
    ),
  );

  // A library's variable may have a user's type, and a user may add to its interfaces.
  function* askIfLibrary(symbol: Native.Symbol): Questions<boolean> {
    if (!symbol.declarations.every(({ path }) => isLibraryFile(path))) return false;
    const type = yield* checker.getTypeOfSymbol.gen(symbol);
    const signatures = [...(yield* type.getCallSignatures.gen()), ...(yield* type.getConstructSignatures.gen())];
    return (
      signatures.length > 0 && signatures.every(({ declaration }) => declaration && isLibraryFile(declaration.path))
    );
  }
  const distinct = [...new Set(symbols.flat())].filter((symbol) => symbol !== undefined);
  const verdicts = inBatch(api, distinct, askIfLibrary);
  const library = new Set<Native.Symbol | undefined>(distinct.filter((_, i) => verdicts[i]));

  const found = entries.filter(([, callees], i) =>
    symbols[i]!.every((symbol, j) => library.has(symbol) && symbol!.name === callees[j]!.name),
  );
  return new Set(found.map(([file]) => file));
}
