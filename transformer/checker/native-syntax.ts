import type * as Native from "typescript7/sync";
import { memo } from "../memo.js";
import { inBatch } from "./native-batch.js";
import type { Node, NodeKind } from "./nodes.js";

/** The declarations of symbols, whose files' trees are fetched when first needed. */
export interface NativeSyntax {
  declarations(symbol: Native.Symbol): readonly Node[];
  prefetchDeclarations(symbols: readonly Native.Symbol[]): void;
  /** Whether the text shows that a type has no call, construct or index signature. That spares three questions. */
  declaresOnlyNames(symbol: Native.Symbol): boolean;
}

const FILES_PER_BATCH = 50;

export function nativeSyntax(api: Native.API, kindName: (kind: number | undefined) => NodeKind): NativeSyntax {
  const fetchedFiles = new Set<string>();
  const declarations = memo((symbol: Native.Symbol) =>
    symbol.declarations.map((handle) => handle.resolve() as unknown as Node),
  );

  // A computed name may stand for an index signature.
  const isNamed = ({ name }: Node): boolean => /^(?:Identifier|StringLiteral)$/.test(kindName(name?.kind));
  const hasOnlyNames = (node: Node): boolean =>
    /^(?:TypeLiteral|InterfaceDeclaration)$/.test(kindName(node.kind)) &&
    !node.heritageClauses &&
    node.members!.every(isNamed);

  return {
    declarations,
    prefetchDeclarations(symbols) {
      const handles = symbols.flatMap((symbol) => symbol.declarations);
      const firsts = handles.filter(({ path }) => !fetchedFiles.has(path) && fetchedFiles.add(path));
      // A lone file comes quicker outside a batch, as bytes.
      if (firsts.length > 1) inBatch(api, firsts, (handle) => handle.resolve.gen(), FILES_PER_BATCH);
    },
    declaresOnlyNames: memo((symbol) => declarations(symbol).length > 0 && declarations(symbol).every(hasOnlyNames)),
  };
}
