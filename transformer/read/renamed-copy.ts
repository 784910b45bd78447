import {
  isCopiedFunction,
  isFunction,
  isStandard,
  membersOf,
  propertyNamed,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import { copiedFrom, lostFrom, type Form } from "../forms/index.js";
import type { Model } from "../model/index.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";

/** A mapped type that renames keys renames `toJSON` and a Map's methods too, but means the same value. */
export function readRenamedCopy(reader: Reader, type: Type, form: Form): Model | undefined {
  const { checker } = reader;
  if (!checker.mappedKeys(type)) return undefined;
  const isCopiedMark = (property: Symbol): boolean => {
    const [origin] = checker.declarations(property).length === 0 ? checker.originsOf(property) : [];
    const isMark = origin?.name === "toJSON" || (origin?.name === "forEach" && isStandard(checker, origin));
    const source = isMark && checker.mappedSource(type);
    // The source may be a renamed copy itself.
    const original =
      source && (propertyNamed(checker, source, origin.name) ?? propertyNamed(checker, source, property.name));
    if (!original) return false;
    const own = checker.typeOfSymbol(property);
    return (
      own === checker.typeOfSymbol(original) ||
      (isCopiedFunction(checker, own) && !membersOf(checker, own).some((one) => isFunction(checker, one)))
    );
  };
  if (!checker.properties(type).some(isCopiedMark)) return undefined;
  const written = form.kind === "mapped" ? copiedFrom(checker, form) : undefined;
  return readType(reader, checker.mappedSource(type)!, written ?? lostFrom(checker, form));
}
