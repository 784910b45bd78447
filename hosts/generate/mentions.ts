import { declaredTypes, exportedTypes, globalTypes, type NamedType } from "../../transformer/calls/index.js";
import type { Checker, SourceFile, Symbol } from "../../transformer/compiler/index.js";
import { namesIn, type Selected } from "./select.js";

export interface Mention {
  readonly text: string;
  readonly imports: readonly { readonly file: string; readonly name: string; readonly isDefault: boolean }[];
}

/** How a file of its own can write a selected type. */
export function mentionOf(
  checker: Checker,
  { name, symbol, file }: Selected,
  sources: readonly SourceFile[],
): Mention | undefined {
  const exportsOf = (source: SourceFile): ReadonlyMap<string, Symbol> => {
    const module = checker.moduleSymbol(source);
    return module ? checker.exportsOf(module) : new Map();
  };
  if (!symbol) {
    const imports = namesIn(name).flatMap((one) => {
      const source = [file, ...sources].find((candidate) => exportsOf(candidate).has(one));
      return source ? { file: source.fileName, name: one, isDefault: false } : [];
    });
    const isLocal = (one: string): boolean =>
      !imports.some((imported) => imported.name === one) &&
      checker.moduleSymbol(file) !== undefined &&
      declaredTypes(checker, file).some((type) => type.name === one);
    return namesIn(name).some(isLocal) ? undefined : { text: name, imports };
  }
  const isIt = (type: NamedType): boolean => type.symbol === symbol && type.name.endsWith(name);
  const global = globalTypes(checker, file).find(isIt);
  if (global) return { text: global.name, imports: [] };
  const text = exportedTypes(checker, file).find(isIt)?.name;
  if (text === undefined || text === "default" || !/^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u.test(text))
    return undefined;
  const first = text.split(".")[0]!;
  return { text, imports: [{ file: file.fileName, name: first, isDefault: !exportsOf(file).has(first) }] };
}
