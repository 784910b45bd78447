import type * as Native from "typescript7/sync";
import { cached, memo } from "../../../support/index.js";
import { sourceOf, type Node, type NodeKind, type SourceFile } from "../index.js";
import type { Server } from "./server.js";
import type { Trees } from "./trees.js";

/** The declarations of symbols, whose files' trees are fetched when first needed. */
export interface NativeSyntax {
  nodeOf(handle: Native.NodeHandle): Node;
  remoteOf: Trees["remoteOf"];
  declarations(symbol: Native.Symbol): readonly Node[];
  /** A hint that the declarations of these are about to be read. */
  fetchTrees(symbols: readonly Native.Symbol[]): void;
  /** Whether the text shows that a type has no call, construct or index signature. That spares three questions. */
  declaresOnlyNames(symbol: Native.Symbol): boolean;
  /** Equal for properties that are declared with the same keywords and literals, and so have one type. */
  plainTypeOf(flags: number, declarations: readonly Node[]): string | undefined;
}

const PLAIN_TYPE = /^(?:[\s|]+(?:string|number|boolean|null|"[\w-]*"))+$/;

export function nativeSyntax(
  server: Server,
  trees: Trees,
  kindName: (kind: number | undefined) => NodeKind,
): NativeSyntax {
  const files = new Map<string, SourceFile>();
  function nodeOf(handle: Native.NodeHandle): Node {
    const file = cached(files, handle.sourceFileId, () => trees.fileOf(handle.resolve()!.getSourceFile()));
    return trees.nodeOf(handle, file);
  }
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
    remoteOf: trees.remoteOf,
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
