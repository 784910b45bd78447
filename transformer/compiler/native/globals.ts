import type * as Native from "typescript7/sync";

/** A library's variable may have a user's type, and a user may add to its interfaces, so the signatures decide. */
export function isLibraryGlobal(
  { SymbolFlags }: typeof Native,
  checker: Native.Checker,
  isLibraryFile: (file: string) => boolean,
  name: string,
): boolean {
  const symbol = checker.resolveName(name, SymbolFlags.Value);
  if (!symbol?.declarations.every(({ path }) => isLibraryFile(path))) return false;
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  return signatures.length > 0 && signatures.every(({ declaration }) => declaration && isLibraryFile(declaration.path));
}
