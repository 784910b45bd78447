import { membersOf, shapeOf, type Symbol, type Type } from "../compiler/index.js";
import { ELEMENT, formAt, lostFrom, splicedElements, UNKNOWN, type Form } from "../forms/index.js";
import type { Model } from "../model/index.js";
import { noJsonForm } from "./member.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";

export function readTuple(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const { Required, Optional } = checker.flags.element;
  const flags = checker.tupleFlags(type)!;
  const restAt = flags.findIndex((flag) => !(flag & (Required | Optional)));
  const forms = elementForms(reader, form, flags.length);
  const models = flags.map((_, i) => readType(reader, checker.typeArguments(type)[i]!, forms[i]));
  const leading = restAt < 0 ? models : models.slice(0, restAt);
  const required = leading.filter((_, i) => flags[i]! & Required).length;
  return {
    kind: "tuple",
    leading,
    required,
    rest: models[restAt],
    trailing: restAt < 0 ? [] : models.slice(restAt + 1),
  };
}

function elementForms(reader: Reader, form: Form, count: number): Form[] {
  const { checker } = reader;
  if (form.kind !== "tuple") {
    return Array.from({ length: count }, (_, i) => formAt(checker, form, { name: `${i}`, declarations: [] }));
  }
  const spliced = splicedElements(checker, form);
  const lost = lostFrom(checker, form);
  const spreads = spliced.filter(({ spread }) => spread).length;
  // Of two spreads, one may have been empty, and then tags would land on the wrong element.
  if (spliced.length === count && (spreads < 2 || lost === UNKNOWN))
    return spliced.map(({ form: element, spread }) => (spread ? formAt(checker, element, ELEMENT) : element));
  // Past a spread of unknown length, positions can only be counted from the nearer end.
  const first = form.elements.findIndex(({ spread }) => spread);
  const after = form.elements.length - 1 - form.elements.findLastIndex(({ spread }) => spread);
  return Array.from({ length: count }, (_, i) =>
    i < first ? form.elements[i]!.form : count - i <= after ? form.elements.at(i - count)!.form : lost,
  );
}

/** Reads a tuple from its numbered properties, its `length` and its index signature. */
export function readTupleCopy(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const byName = new Map(checker.properties(type).map((property) => [property.name, property]));
  const elements: Symbol[] = [];
  while (byName.has(`${elements.length}`)) elements.push(byName.get(`${elements.length}`)!);
  const length = byName.get("length");
  const lengths = length ? membersOf(checker, checker.typeOfSymbol(length)) : [];
  const isFixed = lengths.length > 0 && lengths.every((one) => shapeOf(checker, one) === "literal");
  const rest = isFixed
    ? undefined
    : checker.indexes(type).find(({ keyType }) => shapeOf(checker, keyType) === "number");
  if (elements.length === 0 && !isFixed)
    return noJsonForm("A copy of an array without its elements", "Use the array itself");
  return {
    kind: "tuple",
    leading: elements.map((element) =>
      readType(reader, checker.typeOfSymbol(element), formAt(checker, form, { name: element.name, declarations: [] })),
    ),
    required: elements.findLastIndex(({ flags }) => !(flags & checker.flags.symbol.Optional)) + 1,
    rest: rest && readType(reader, rest.valueType, lostFrom(checker, form)),
    trailing: [],
  };
}
