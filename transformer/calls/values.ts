import { textOf, type Checker, type Node, type Symbol } from "../compiler/index.js";
import { formOf, freeParameters, scopeOf, UNKNOWN, type Form, type FormChecker } from "../forms/index.js";

// Follows a value back to where its type was written, since the checker forgets the aliases in it.

/** The node that gives a value its type: an annotation, a cast, or an expression that is no name for another. */
export function definitionOf(checker: Checker, value: Node): Node {
  return wayBack(checker, value).at(-1)!;
}

/** A value, the declarations that it has passed through, and its definition. */
export function wayBack(checker: Checker, value: Node): Node[] {
  const way = new Set([value]);
  for (const node of way) way.add(stepBack(checker, node) ?? node);
  return [...way];
}

function stepBack(checker: Checker, node: Node): Node | undefined {
  const declarationOf = (symbol: Symbol | undefined): Node | undefined => symbol && checker.declarations(symbol)[0];
  switch (checker.kindName(node.kind)) {
    case "AsExpression":
    case "TypeAssertionExpression":
      return textOf(node.type!) === "const" ? node.expression : undefined;
    case "ExportAssignment":
    case "NonNullExpression":
    case "ParenthesizedExpression":
    case "ReturnStatement":
    case "SatisfiesExpression":
      return node.expression;
    case "Identifier":
    case "PropertyAccessExpression":
      return declarationOf(checker.symbolAt(node.name ?? node));
    case "ExportSpecifier":
      return declarationOf(checker.symbolAt(node.name!));
    case "ShorthandPropertyAssignment":
      return declarationOf(checker.shorthandValue(node));
    case "Parameter":
    case "PropertyAssignment":
    case "PropertyDeclaration":
    case "VariableDeclaration":
      return node.type ? undefined : node.initializer;
    case "CallExpression": {
      const { type, body } = checker.resolvedSignature(node)?.declaration ?? {};
      return type ? undefined : body;
    }
    case "Block":
      return node.statements!.length === 1 ? node.statements![0] : undefined;
    default:
      return undefined;
  }
}

/** How the type of a value was written; unknown if any of it was inferred. */
export function formOfValue(checker: FormChecker, value: Node): Form {
  const node = definitionOf(checker, value);
  const callee = checker.kindName(node.kind) === "CallExpression" && checker.resolvedSignature(node)?.declaration;
  const { type, typeParameters } = callee || node;
  const args = Array.from(node.typeArguments ?? []);
  const isOpen = (written: Node, given: readonly Node[] = []): boolean =>
    freeParameters(checker, written).some((free) => !given.some(({ name }) => name!.text === free));
  if (!type || args.some((one) => isOpen(one)) || isOpen(type, Array.from(typeParameters ?? []).slice(0, args.length)))
    return UNKNOWN;
  const forms = args.map((one) => formOf(checker, one));
  return formOf(checker, type, scopeOf(checker, callee || node, forms));
}
