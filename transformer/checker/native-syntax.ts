import type * as Native from "typescript7/sync";
import { memo } from "../memo.js";
import type { Node, NodeKind } from "./nodes.js";

/** The declarations of symbols, whose files' trees are fetched when first needed. In a batch they would come as text, and slower. */
export interface NativeSyntax {
  declarations(symbol: Native.Symbol): readonly Node[];
  /** Whether the text shows that a type has no call, construct or index signature. That spares three questions. */
  declaresOnlyNames(symbol: Native.Symbol): boolean;
}

export function nativeSyntax(kindName: (kind: number | undefined) => NodeKind): NativeSyntax {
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
    declaresOnlyNames: memo((symbol) => declarations(symbol).length > 0 && declarations(symbol).every(hasOnlyNames)),
  };
}
