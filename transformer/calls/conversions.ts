import { propertyNamed, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { error, type Problem } from "../model/index.js";
import type { ConvertedType } from "../read/index.js";

const NOT_A_LIST = error(
  "bad-option",
  "The build must see which conversion is which. List them in the call, or in an array that is declared `as const`.",
);

/** What the build can know of a value: its type, and the expression if it is written here. */
interface Known {
  readonly type: Type;
  readonly node?: Node;
}

/** The types behind the option `conversions` of a call's options, in the order in which the runtime has them. */
export function conversionsIn(checker: Checker, options: Node): readonly ConvertedType[] | Problem {
  const property = propertyNamed(checker, checker.typeOfExpression(options), "conversions");
  if (!property) return [];
  const written = checker.declarations(property)[0]?.initializer;
  const list = elementsOf(checker, { type: checker.typeOfSymbol(property), node: written });
  if (!list) return NOT_A_LIST;
  const conversions: ConvertedType[] = [];
  for (const element of list) {
    const conversion = convertedBy(checker, element);
    if (!conversion) {
      const message =
        "A conversion is for one class, interface or branded type. Write conversion<Decimal, string>({ decode, encode }).";
      return error("bad-option", message, element.node && siteOf(element.node));
    }
    if (conversions.some(({ type }) => type === conversion.type))
      return error("bad-option", `${checker.typeText(conversion.type)} has two conversions. Remove one.`);
    conversions.push(conversion);
  }
  return conversions;
}

function elementsOf(checker: Checker, { type, node }: Known): Known[] | undefined {
  const isTuple = checker.tupleFlags(type)?.every((flag) => flag & checker.flags.element.Required);
  // Only a literal in the call, or a tuple, is sure to be at run time what it is here.
  const literal = node && (isTuple ? definitionOf(checker, node) : node);
  if (checker.kindName(literal?.kind) !== "ArrayLiteralExpression")
    return isTuple ? checker.typeArguments(type).map((one) => ({ type: one })) : undefined;
  const lists = literal!.elements!.map((element) => {
    const isSpread = checker.kindName(element.kind) === "SpreadElement";
    const inner = isSpread ? element.expression! : element;
    const known = { type: checker.typeOfExpression(inner), node: inner };
    return isSpread ? elementsOf(checker, known) : [known];
  });
  return lists.includes(undefined) ? undefined : (lists as Known[][]).flat();
}

/** The expression that a name was given, past casts; or its declaration, if that has a type. */
function definitionOf(checker: Checker, node: Node, steps = 0): Node {
  const kind = checker.kindName(node.kind);
  if (/^(?:As|Satisfies|Parenthesized)Expression$/.test(kind)) return definitionOf(checker, node.expression!, steps);
  const symbol = /^(?:Identifier|PropertyAccessExpression)$/.test(kind)
    ? checker.symbolAt(node.name ?? node)
    : undefined;
  const declaration = symbol && steps < 10 ? checker.declarations(symbol)[0] : undefined;
  if (declaration?.type) return declaration.type;
  return declaration?.initializer ? definitionOf(checker, declaration.initializer, steps + 1) : node;
}

function convertedBy(checker: Checker, { type, node }: Known): ConvertedType | undefined {
  const isOurs = shapeOf(checker, type) === "object" && checker.symbolOf(type)?.name === "Conversion";
  const [converted, wire] = isOurs ? checker.typeArguments(type) : [];
  if (!converted || !wire || !/^(?:object|intersection|bigint|array|tuple)$/.test(shapeOf(checker, converted)))
    return undefined;
  const written = node && definitionOf(checker, node).typeArguments?.[1];
  return { type: converted, wire, written: written && checker.typeOfTypeNode(written) === wire ? written : undefined };
}
