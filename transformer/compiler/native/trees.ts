import type * as Native from "typescript7/sync";
import type { Node, SourceFile } from "../index.js";
import {
  canDecode,
  ROOT,
  treeDecoder,
  type PlainNode,
  type PlainTree,
  type RemoteFile,
  type TreeFormat,
} from "./plain-tree.js";

/** Leads from the API's nodes to those that schemafor reads, and back. */
export interface Trees {
  fileOf(remote: object): SourceFile;
  /** `file` is the handle's own, as `fileOf` gave it. */
  nodeOf(handle: Native.NodeHandle, file: SourceFile): Node;
  remoteOf(node: Node): never;
}

/** The API's nodes serve as they are, only more slowly. */
const REMOTE_TREES: Trees = {
  fileOf: (remote) => remote as SourceFile,
  nodeOf: (handle) => handle.resolve() as unknown as Node,
  remoteOf: (node) => node as never,
};

export function treesOf(format: TreeFormat | undefined, syntaxKind: object): Trees {
  if (!format || !canDecode(format)) return REMOTE_TREES;
  const decode = treeDecoder(format, syntaxKind);
  const decoded = new WeakMap<object, PlainTree>();
  const plain = (node: Node) => node as unknown as PlainNode;
  return {
    fileOf(remote) {
      let tree = decoded.get(remote);
      if (!tree) decoded.set(remote, (tree = decode(remote as RemoteFile)));
      return tree.nodeAt(ROOT) as SourceFile;
    },
    nodeOf: ({ index }, file) => plain(file).tree.nodeAt(index),
    remoteOf: (node) => plain(node).tree.remoteAt(plain(node).index) as never,
  };
}
