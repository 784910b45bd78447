import type * as Native from "typescript7/sync";
import type { Node, NodeKind, Symbol } from "../index.js";

/** Stands for a property's symbol, which would take half a kilobyte to send. Its type is still the compiler's to say. */
export interface WrittenProperty extends Symbol {
  readonly node: Node;
  readonly owner: Native.Symbol;
}

export function isWritten(symbol: Symbol | Native.Symbol): symbol is WrittenProperty {
  return "node" in symbol;
}

/** The compiler escapes a name that begins with two underscores. */
const ORDINARY_NAME = /^(?!__)[ -~]*$/;

/**
 * The properties of an interface or type literal that has only plain ones, all in one place, and is no instance of a
 * generic. `undefined` for any other type.
 */
export function writtenProperties(
  { ObjectFlags, SymbolFlags }: typeof Native,
  kindName: (kind: number | undefined) => NodeKind,
  type: Native.ObjectType,
  owner: Native.Symbol,
  [declaration, other]: readonly Node[],
): WrittenProperty[] | undefined {
  const made =
    ObjectFlags.Instantiated | ObjectFlags.ObjectLiteral | ObjectFlags.ContainsSpread | ObjectFlags.ObjectRestType;
  const kind = type.objectFlags & (ObjectFlags.ObjectTypeKindMask | made);
  if (other || (kind !== ObjectFlags.Anonymous && kind !== ObjectFlags.Interface)) return undefined;
  const properties = new Map<string, WrittenProperty>();
  for (const node of declaration!.members!) {
    const name = node.name!.text!;
    if (kindName(node.kind) !== "PropertySignature" || !ORDINARY_NAME.test(name) || properties.has(name))
      return undefined;
    const flags = SymbolFlags.Property | (isOptional(node) ? SymbolFlags.Optional : 0);
    properties.set(name, { name, escapedName: name, flags, node, owner });
  }
  return [...properties.values()];
}

function isOptional(member: Node): boolean {
  return (member as { postfixToken?: Node }).postfixToken !== undefined;
}
