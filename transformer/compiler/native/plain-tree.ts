import { isAscii } from "node:buffer";
import { endianness } from "node:os";
import type { Node, SourceFile } from "../index.js";

// TypeScript 7 sends a syntax tree as bytes, and the API's nodes decode a field at each access, through several calls.
// That would be nearly half of all the calls in a build. These nodes decode the same bytes once.

/** The API's `protocol.js`, which says where everything is in those bytes. */
export interface TreeFormat extends Readonly<Record<`${"HEADER" | "NODE"}_${string}`, number>> {
  readonly PROTOCOL_VERSION: number;
  /** For each kind, the names of the children that it may have, in the order in which they are sent. */
  readonly childProperties: Readonly<Record<number, readonly string[]>>;
}

export interface RemoteFile extends SourceFile {
  readonly view: DataView;
  readonly nodes: readonly unknown[];
  getOrCreateNodeAtIndex(index: number): Node;
}

export interface PlainTree {
  nodeAt(index: number): Node;
  /** The API's own node for one that has been decoded. */
  remoteAt(index: number): Node;
}

export interface PlainNode {
  readonly tree: PlainTree;
  readonly index: number;
}

export function canDecode({ PROTOCOL_VERSION }: TreeFormat): boolean {
  return PROTOCOL_VERSION === 10 && endianness() === "LE";
}

// A node is seven numbers. Its first child follows it, and a list is a node between a parent and the elements.
const [KIND, POS, END, NEXT, PARENT, DATA, SIZE] = [0, 1, 2, 3, 4, 5, 7];
const LIST = -1;
export const ROOT = 1;
/** The top two bits of `DATA` say what the lower ones are. With neither, they mark the children that are present. */
const [HAS_STRING, HAS_EXTENDED_DATA] = [1, 2];
const DATA_INDEX = 0xff_ff_ff;

/** These are seldom read, and are left to the API's nodes. */
const RARE_FIELDS = ["operator", "token", "isTypeOf", "fileName", "isDeclarationFile"] as const;

export function treeDecoder(format: TreeFormat, syntaxKind: object): (remote: RemoteFile) => PlainTree {
  const { JSDoc } = syntaxKind as Record<string, number>;

  class Tree implements PlainTree {
    readonly numbers: Int32Array;
    readonly nodes: (TreeNode | TreeNode[] | undefined)[] = [];
    readonly bytes: Buffer;
    readonly strings: number;
    /** How many of the strings' bytes are also the characters of the file's text. */
    readonly asciiLength: number;

    constructor(readonly remote: RemoteFile) {
      const { buffer, byteOffset, byteLength } = remote.view;
      this.bytes = Buffer.from(buffer, byteOffset, byteLength);
      const nodes = this.bytes.subarray(this.bytes.readUInt32LE(format.HEADER_OFFSET_NODES));
      // A copy is aligned.
      this.numbers = new Int32Array(new Uint8Array(nodes).buffer);
      this.nodes.length = this.numbers.length / SIZE;
      this.strings = this.bytes.readUInt32LE(format.HEADER_OFFSET_STRING_TABLE);
      const { length } = remote.text;
      const isFirst = this.bytes.readUInt32LE(this.entryOf(ROOT)) === 0;
      this.asciiLength = isFirst && isAscii(this.bytes.subarray(this.strings, this.strings + length)) ? length : 0;
    }

    nodeAt(index: number): Node {
      return (this.nodes[index] ?? this.decode(index)) as unknown as Node;
    }

    remoteAt(index: number): Node {
      const { remote } = this;
      // The API would make the missing ancestors by recursion, and an expression may be too deep for that.
      const missing: number[] = [];
      for (let node = this.nodes[index] as TreeNode; !remote.nodes[node.index]; node = node.parent!)
        missing.push(node.index);
      while (missing.length > 1) remote.getOrCreateNodeAtIndex(missing.pop()!);
      return remote.getOrCreateNodeAtIndex(index);
    }

    decode(index: number): TreeNode | TreeNode[] {
      const { numbers, nodes } = this;
      let above = numbers[index * SIZE + PARENT]!;
      if (numbers[above * SIZE + KIND] === LIST) above = numbers[above * SIZE + PARENT]!;
      const parent = index === ROOT ? undefined : ((nodes[above] ?? this.decode(above)) as TreeNode);
      if (numbers[index * SIZE + KIND] !== LIST) return (nodes[index] = new TreeNode(this, index, parent));
      const list: TreeNode[] = [];
      for (let at = numbers[index * SIZE + DATA] ? index + 1 : 0; at !== 0; at = numbers[at * SIZE + NEXT]!)
        list.push((nodes[at] ??= new TreeNode(this, at, parent)) as TreeNode);
      return (nodes[index] = list);
    }

    textAt(index: number): string | undefined {
      const { remote } = this;
      if (index === ROOT) return remote.text;
      const entry = this.entryOf(index);
      if (entry === undefined) return undefined;
      const start = remote.view.getUint32(entry, true);
      const end = remote.view.getUint32(entry + 4, true);
      // Most texts are parts of the file's, which comes first among the strings.
      if (end <= this.asciiLength) return remote.text.slice(start, end);
      const text = this.bytes.toString("utf8", this.strings + start, this.strings + end);
      // The API's decoder keeps a lone surrogate, and drops a byte-order mark.
      return /[\uFFFD\uFEFF]/.test(text) ? this.remoteAt(index).text : text;
    }

    /** The place of the two offsets between which a node's text lies among the strings. */
    entryOf(index: number): number | undefined {
      const { view } = this.remote;
      const data = this.numbers[index * SIZE + DATA]!;
      let number = data & DATA_INDEX;
      if (data >>> 30 === HAS_EXTENDED_DATA)
        number = view.getUint32(view.getUint32(format.HEADER_OFFSET_EXTENDED_DATA!, true) + number, true);
      else if (data >>> 30 !== HAS_STRING) return undefined;
      return view.getUint32(format.HEADER_OFFSET_STRING_TABLE_OFFSETS!, true) + number * 4;
    }
  }

  class TreeNode implements PlainNode {
    declare readonly tree: Tree;
    declare readonly index: number;
    declare readonly parent: TreeNode | undefined;
    declare readonly kind: number;
    declare readonly pos: number;
    declare readonly end: number;
    declare private knownText: string | undefined;

    constructor(tree: Tree, index: number, parent: TreeNode | undefined) {
      const { numbers } = tree;
      this.tree = tree;
      this.index = index;
      this.parent = parent;
      this.kind = numbers[index * SIZE + KIND]!;
      this.pos = numbers[index * SIZE + POS]!;
      this.end = numbers[index * SIZE + END]!;
      this.knownText = undefined;
    }

    get text(): string | undefined {
      return (this.knownText ??= this.tree.textAt(this.index));
    }

    getSourceFile(): unknown {
      return this.tree.nodes[ROOT];
    }

    getStart(): number {
      return this.tree.remoteAt(this.index).getStart();
    }

    forEachChild<Result>(visit: (child: TreeNode) => Result | undefined): Result | undefined {
      const { tree, index } = this;
      const { numbers, nodes } = tree;
      if (numbers[(index + 1) * SIZE + PARENT] !== index) return undefined;
      for (let at = index + 1; at !== 0; at = numbers[at * SIZE + NEXT]!) {
        const kind = numbers[at * SIZE + KIND];
        if (kind === JSDoc) continue;
        const child = nodes[at] ?? tree.decode(at);
        let result: Result | undefined;
        if (kind !== LIST) result = visit(child as TreeNode);
        else for (let i = 0, list = child as TreeNode[]; i < list.length && !result; i++) result = visit(list[i]!);
        if (result) return result;
      }
      return undefined;
    }
  }

  for (const [name, bits] of bitsOfChildren(format)) {
    Object.defineProperty(TreeNode.prototype, name, {
      get(this: TreeNode) {
        const bit = bits[this.kind];
        if (!bit) return undefined;
        const { tree, index } = this;
        const { numbers } = tree;
        const data = numbers[index * SIZE + DATA]!;
        const present = data >>> 30 === 0 ? data : -1;
        if (!(present & bit) || numbers[(index + 1) * SIZE + PARENT] !== index) return undefined;
        let at = index + 1;
        for (let before = present & (bit - 1); before !== 0; before &= before - 1) at = numbers[at * SIZE + NEXT]!;
        return tree.nodes[at] ?? tree.decode(at);
      },
    });
  }
  for (const name of RARE_FIELDS) {
    Object.defineProperty(TreeNode.prototype, name, {
      get(this: TreeNode) {
        return (this.tree.remoteAt(this.index) as unknown as SourceFile)[name];
      },
    });
  }

  return (remote) => new Tree(remote);
}

/** For each name of a child, the bit that marks it in a node of each kind. */
function bitsOfChildren({ childProperties }: TreeFormat): Map<string, Uint8Array> {
  const kinds = Math.max(...Object.keys(childProperties).map(Number)) + 1;
  const bits = new Map<string, Uint8Array>();
  for (const [kind, names] of Object.entries(childProperties)) {
    names.forEach((name, order) => {
      if (!bits.has(name)) bits.set(name, new Uint8Array(kinds));
      bits.get(name)![Number(kind)] = 1 << order;
    });
  }
  return bits;
}
