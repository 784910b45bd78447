import { shapeOf, type Type } from "../compiler/index.js";
import { structureOfType, type Form, type FormChecker } from "../forms/index.js";
import type { Model } from "../model/index.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";

/** A type that the user converts, and the type that it is written as. */
export interface ConvertedType {
  readonly type: Type;
  readonly wire: Type;
  /** How `wire` is written, for the tags of its aliases. */
  readonly form: (checker: FormChecker) => Form;
}

/** The index of a type's conversion, or -1. `Buffer` also stands for `Buffer<ArrayBuffer>`. */
export function conversionOf({ checker, conversions }: Reader, type: Type): number {
  const exact = conversions.findIndex((one) => one.type === type);
  const symbol = exact < 0 && shapeOf(checker, type) === "object" ? checker.symbolOf(type) : undefined;
  if (!symbol || !(symbol.flags & (checker.flags.symbol.Class | checker.flags.symbol.Interface))) return exact;
  return conversions.findIndex((one) => checker.symbolOf(one.type) === symbol && checker.isAssignable(type, one.type));
}

export function readConverted(reader: Reader, type: Type): Model | undefined {
  const { checker } = reader;
  const conversion = conversionOf(reader, type);
  if (conversion < 0) return undefined;
  const { wire, form } = reader.conversions[conversion]!;
  // Its wire type may hold the type again.
  return reader.define([type], structureOfType(checker, type), () => ({
    naming: "anonymous",
    body: { kind: "toJSON", inner: readType(reader, wire, form(checker)), conversion },
  }));
}
