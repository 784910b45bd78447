import { membersOf, propertyNamed, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { alternatives, formAt, typeOfForm, UNKNOWN, type Form, type FormChecker } from "../forms/index.js";
import { error, warning, type Problem } from "../model/index.js";
import type { ConvertedType } from "../read/index.js";
import { definitionOf, formOfValue } from "./values.js";

const NOT_A_LIST = error(
  "bad-option",
  "The build must see which conversion is which. List them in the call, or in an array that is declared `as const`.",
);

/** What the build can know of a value. */
interface Known {
  readonly type: Type;
  /** The value, or the list that it is in. */
  readonly node: Node;
  readonly form: (checker: FormChecker) => Form;
}

export interface Conversions {
  readonly conversions: readonly ConvertedType[];
  readonly problems: readonly Problem[];
}

export const NO_CONVERSIONS: Conversions = { conversions: [], problems: [] };

/** The types behind the option `conversions` of a call's options, in the order in which the runtime has them. */
export function conversionsIn(checker: FormChecker, options: Node): Conversions {
  const refuse = (problem: Problem): Conversions => ({ conversions: [], problems: [problem] });
  const property = propertyNamed(checker, checker.typeOfExpression(options), "conversions");
  if (!property) return NO_CONVERSIONS;
  const [declaration = options] = checker.declarations(property);
  const list = elementsOf(checker, checker.typeOfSymbol(property), declaration.initializer ?? declaration);
  if (!list) return refuse(NOT_A_LIST);
  const conversions: ConvertedType[] = [];
  const problems: Problem[] = [];
  for (const element of list) {
    const conversion = convertedBy(checker, element);
    if (!conversion) {
      const message =
        "A conversion is for one class, interface or branded type. Write conversion<Decimal, string>({ decode, encode }).";
      return refuse(error("bad-option", message, siteOf(element.node)));
    }
    if (conversions.some(({ type }) => type === conversion.type))
      return refuse(error("bad-option", `${checker.typeText(conversion.type)} has two conversions. Remove one.`));
    conversions.push(conversion);
    problems.push(...lostTags(checker, element, conversion));
  }
  return { conversions, problems };
}

/** Only a literal in the call, or a tuple, is sure to be at run time what it is here. */
function elementsOf(checker: Checker, type: Type, node: Node): Known[] | undefined {
  if (!checker.tupleFlags(type)?.every((flag) => flag & checker.flags.element.Required))
    return elementsOfLiteral(checker, node);
  const written = elementsOfLiteral(checker, definitionOf(checker, node));
  return checker.typeArguments(type).map((element, i) => ({
    node,
    form: (reading) => formAt(reading, formOfValue(reading, node), { name: `${i}`, declarations: [] }),
    ...written?.[i],
    type: element,
  }));
}

function elementsOfLiteral(checker: Checker, literal: Node): Known[] | undefined {
  if (checker.kindName(literal.kind) !== "ArrayLiteralExpression") return undefined;
  const lists = literal.elements!.map((element): Known[] | undefined =>
    checker.kindName(element.kind) === "SpreadElement"
      ? elementsOf(checker, checker.typeOfExpression(element.expression!), element.expression!)
      : [{ type: checker.typeOfExpression(element), node: element, form: (reading) => formOfValue(reading, element) }],
  );
  return lists.includes(undefined) ? undefined : (lists as Known[][]).flat();
}

function convertedBy(checker: Checker, known: Known): ConvertedType | undefined {
  const isOurs = shapeOf(checker, known.type) === "object" && checker.symbolOf(known.type)?.name === "Conversion";
  const [type, wire] = isOurs ? checker.typeArguments(known.type) : [];
  if (!type || !wire || !/^(?:object|intersection|bigint|array|tuple)$/.test(shapeOf(checker, type))) return undefined;
  const form = (reading: FormChecker): Form => {
    const written = referenceIn(reading, known)?.args[1];
    return written && (typeOfForm(reading, written) ?? wire) === wire ? written : UNKNOWN;
  };
  return { type, wire, form };
}

/** The `Conversion<T, Wire>` that a value's type was written as. */
function referenceIn(checker: FormChecker, { type, form }: Known): Extract<Form, { kind: "reference" }> | undefined {
  const [only, other] = alternatives(checker, form(checker)).filter(({ kind }) => kind !== "keyword");
  return only?.kind === "reference" && only.symbol === checker.symbolOf(type) && !other ? only : undefined;
}

function lostTags(checker: FormChecker, known: Known, { type, wire, form }: ConvertedType): Problem[] {
  const written = referenceIn(checker, known)?.closed;
  // This is how tsc prints a type that it has inferred, with `string` for every alias of that.
  const isPrinted = checker.kindName(written?.kind) === "ImportType" && written!.getSourceFile().isDeclarationFile;
  const { kind } = form(checker);
  if (!(kind === "unknown" || (isPrinted && kind !== "alias")) || !mayHaveHadAlias(checker, wire)) return [];
  const name = checker.typeText(type);
  const message = `The wire type of the conversion of ${name} was inferred as ${checker.typeText(wire)}, so any tags of its aliases are lost. Declare the conversion with its type, as in const own: Conversion<${name}, YourWireType> = ….`;
  return [warning("widened", message, siteOf(isPrinted ? written! : known.node))];
}

/** The checker keeps no alias of a string or a number, be it the type itself or one of its type arguments. */
function mayHaveHadAlias(checker: Checker, wire: Type): boolean {
  const types = new Set(membersOf(checker, wire));
  for (const type of types) {
    const shape = shapeOf(checker, type);
    if (shape === "string" || shape === "number") return true;
    const isReference = (type.objectFlags ?? 0) & checker.flags.object.Reference;
    for (const argument of isReference ? checker.typeArguments(type) : checker.aliasArguments(type))
      for (const member of membersOf(checker, argument)) types.add(member);
  }
  return false;
}
