import { propertyNamed, type Checker, type Node, type Symbol, type Type } from "../compiler/index.js";
import { alternatives, formAt, type Form, type FormChecker } from "../forms/index.js";
import { definitionOf, formOfValue } from "./values.js";

// The lists among a codec's options, whose values the build knows only by their types.

/** What the build can know of a value. */
export interface Known {
  readonly type: Type;
  /** The value, or the list that it is in. */
  readonly node: Node;
  readonly form: (checker: FormChecker) => Form;
}

/** Gives one of a codec's options by its name: a property of an object, or an export of a module. */
export type OptionNamed = (name: string) => Symbol | undefined;

export function optionsOf(checker: Checker, object: Node): OptionNamed {
  return (name) => propertyNamed(checker, checker.typeOfExpression(object), name);
}

/** In the order in which the runtime has them; `undefined` if the build cannot know that. */
export function valuesIn(checker: Checker, list: Symbol, fallback: Node): Known[] | undefined {
  const [declaration = fallback] = checker.declarations(list);
  return elementsOf(checker, checker.typeOfSymbol(list), declaration.initializer ?? declaration);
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

/** The `Conversion<T, Wire>` or `Check<T>` that a value's type was written as. */
export function referenceIn(
  checker: FormChecker,
  { type, form }: Known,
): Extract<Form, { kind: "reference" }> | undefined {
  const [only, other] = alternatives(checker, form(checker)).filter(({ kind }) => kind !== "keyword");
  return only?.kind === "reference" && only.symbol === checker.symbolOf(type) && !other ? only : undefined;
}
