import type * as Native from "typescript7/sync";
import { memo } from "../../../support/index.js";
import { sourceOf, type Node, type NodeKind } from "../index.js";
import type { Server } from "./server.js";

/** The declarations of symbols, whose files' trees are fetched when first needed. */
export interface NativeSyntax {
  nodeOf(handle: Native.NodeHandle): Node;
  declarations(symbol: Native.Symbol): readonly Node[];
  /** A hint that the declarations of these are about to be read. */
  fetchTrees(symbols: readonly Native.Symbol[]): void;
  /** Whether the text shows that a type has no call, construct or index signature. That spares three questions. */
  declaresOnlyNames(symbol: Native.Symbol): boolean;
  /** Equal for properties that are declared with the same keywords and literals, and so have one type. */
  plainTypeOf(flags: number, declarations: readonly Node[]): string | undefined;
}

const PLAIN_TYPE = /^(?:[\s|]+(?:string|number|boolean|null|"[\w-]*"))+$/;

export function nativeSyntax(server: Server, kindName: (kind: number | undefined) => NodeKind): NativeSyntax {
  const nodeOf = (handle: Native.NodeHandle) => handle.resolve() as unknown as Node;
  const declarations = memo((symbol: Native.Symbol) => symbol.declarations.map(nodeOf));

  const fetched = new Set<string>();
  function fetchTrees(symbols: readonly Native.Symbol[]): void {
    const handles = symbols.flatMap((symbol) =>
      symbol.declarations.filter(({ path }) => !fetched.has(path) && fetched.add(path)),
    );
    server.fetchTrees(handles.map((handle) => handle.resolve.gen()));
  }

  // A computed name may stand for an index signature.
  const isNamed = ({ name }: Node): boolean => /^(?:Identifier|StringLiteral)$/.test(kindName(name?.kind));
  const hasOnlyNames = (node: Node): boolean =>
    /^(?:TypeLiteral|InterfaceDeclaration)$/.test(kindName(node.kind)) &&
    !node.heritageClauses &&
    node.members!.every(isNamed);

  return {
    nodeOf,
    declarations,
    fetchTrees,
    plainTypeOf(flags, [node, other]) {
      const type = node && !other && kindName(node.kind) === "PropertySignature" ? node.type : undefined;
      const text = type && sourceOf(type).text.slice(type.pos, type.end);
      return text && PLAIN_TYPE.test(text) ? `${flags}${text}` : undefined;
    },
    declaresOnlyNames: memo((symbol) => declarations(symbol).length > 0 && declarations(symbol).every(hasOnlyNames)),
  };
}
