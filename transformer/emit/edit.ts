import type { Node } from "../compiler/index.js";

/** A change to one file, which a host makes in the syntax tree or in the text. */
export type Edit =
  | { readonly kind: "replace"; readonly node: Node; readonly code: string }
  | {
      readonly kind: "append";
      readonly node: Node;
      readonly codes: readonly string[];
      readonly isPure?: boolean;
      /** What is called instead. */
      readonly callee?: string;
    }
  /** Imports a module under a name, in front of the import that `node` is. */
  | { readonly kind: "import"; readonly node: Node; readonly name: string; readonly specifier: string }
  /** Puts a class between another and its base, which `node` is with its type arguments. `code` is a function from the base to that class. */
  | { readonly kind: "extend"; readonly node: Node; readonly code: string }
  /** Hoisted declarations, which go at the end of the file so that no line moves. */
  | { readonly kind: "declare"; readonly node: Node; readonly code: string }
  | { readonly kind: "remove"; readonly node: Node };
