import type * as Native from "typescript7/sync";
import type { Node } from "../index.js";
import type { NativeSyntax } from "./syntax.js";

/** The API sends text as JSON in UTF-8, where a lone surrogate turns into this. Syntax trees keep it. */
const GARBLED = "\uFFFD\uFFFD\uFFFD";
/** `NoTruncation` and `InTypeAlias`, which print a type itself and whole. */
const IN_FULL = 1 | (1 << 23);

/** The text in types and names, as it was written. */
export interface NativeText {
  ofLiteral(type: Native.LiteralType): Native.LiteralType["value"];
  ofTemplate(type: Native.TemplateLiteralType): readonly string[];
  mendName(property: Native.Symbol): void;
}

export function nativeText(checker: Native.Checker, syntax: NativeSyntax): NativeText {
  const nodeOf = (type: Native.Type) => checker.typeToTypeNode(type, undefined, IN_FULL) as unknown as Node;
  return {
    ofLiteral(type) {
      const { value } = type;
      if (typeof value !== "string" || !value.includes(GARBLED)) return value;
      const member = type.getSymbol();
      return (member ? syntax.declarations(member).map(valueOfMember)[0] : nodeOf(type).literal)?.text ?? value;
    },
    ofTemplate(type) {
      if (!type.texts.some((text) => text.includes(GARBLED))) return type.texts;
      const { head, templateSpans } = nodeOf(type);
      return [head!.text!, ...templateSpans!.map(({ literal }) => literal!.text!)];
    },
    mendName(property) {
      if (!property.name.includes(GARBLED)) return;
      const quoted = /["'].*["']/s.exec(checker.symbolToString(property))?.[0];
      if (!quoted) return;
      Object.assign(property, { name: (require("json5") as typeof import("json5")).parse<string>(quoted) });
    },
  };
}

/** An enum with a single member is that member's type. */
function valueOfMember(declaration: Node): Node | undefined {
  return (declaration.members?.[0] ?? declaration).initializer;
}
