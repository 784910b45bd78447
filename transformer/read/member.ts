import type { Type } from "../checker/checker.js";
import { ANY, NEVER, NULL, problemModel, type Model } from "../model/model.js";
import { error, Refusal } from "../model/problem.js";
import { readBuiltin } from "./builtins.js";
import { alternatives } from "./conditionals.js";
import { readEnumMember } from "./enums.js";
import { UNKNOWN, type Form, type TupleForm } from "./form.js";
import { readIntersection } from "./intersection.js";
import { ELEMENT, lookUp } from "./lookup.js";
import { defineObject } from "./object.js";
import type { Reader } from "./reader.js";
import { enumSymbolOf, isFunction, shapeOf } from "./shapes.js";
import { readTemplate } from "./template.js";
import { readType } from "./union.js";

const PRIMITIVES = {
  any: ANY,
  never: NEVER,
  undefined: NEVER,
  null: NULL,
  string: { kind: "string" },
  number: { kind: "number" },
  nonPrimitive: { kind: "nonPrimitive" },
  bigint: { kind: "builtin", name: "bigint" },
} as const satisfies Record<string, Model>;

/** A generic that doubles a string at each step would exhaust memory long before it is found to be endless. */
const MAX_LITERAL_LENGTH = 1_000_000;

export function noJsonForm(what: string, wayOut = "Use a type that holds only data"): Model {
  return problemModel(error("no-json-form", `${what} has no JSON form. ${wayOut}, or tag the property @ignore.`));
}

/** Reads one member of a union. `form` is the structure that claimed it. */
export function readMember(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const shape = shapeOf(checker, type);
  switch (shape) {
    case "literal":
    case "computedEnum":
      return enumSymbolOf(checker, type) ? readEnumMember(reader, type) : readLiteral(checker.literalValue(type));
    case "template":
    case "mapping":
      return readTemplate(checker, type);
    case "array":
      return reader.define([type], form, () => {
        const element = readType(reader, checker.typeArguments(type)[0]!, lookUp(checker, form, ELEMENT)?.value);
        return { naming: "anonymous", body: { kind: "array", element } };
      });
    case "tuple":
      return reader.define([type], form, () => ({ naming: "anonymous", body: readTuple(reader, type, form) }));
    case "object":
    case "intersection":
      if (isFunction(checker, type)) return noJsonForm("A function");
      if (shape === "intersection") return readIntersection(reader, type, form);
      return readBuiltin(reader, type, form) ?? defineObject(reader, type, form);
    case "union":
      return readType(reader, type);
    case "symbol":
      return noJsonForm("A symbol");
    case "unresolved": {
      const message =
        "The compiler cannot resolve this type. Mend the import or declaration; in a build that transpiles file by file, use a host that has type information.";
      return problemModel(error("unresolved-type", message));
    }
    case "generic": {
      const name = checker.typeText(type);
      const message = `${name} depends on a type parameter, so it has no schema until the function is called. Let the caller supply it: add a parameter such as \`schema?: Derived<${name}>\`.`;
      return problemModel(error("type-parameter", message));
    }
    default:
      return PRIMITIVES[shape];
  }
}

function readLiteral(value: string | number | boolean | bigint): Model {
  if (typeof value === "bigint") return { kind: "builtin", name: "bigint", literal: String(value) };
  if (typeof value === "number" && !Number.isFinite(value)) return noJsonForm(`The number ${value}`);
  if (typeof value === "string" && value.length > MAX_LITERAL_LENGTH) {
    const message = `A string literal type is longer than ${MAX_LITERAL_LENGTH} characters. If a generic makes it, give that an end.`;
    throw new Refusal(error("too-large", message));
  }
  return { kind: "literal", value };
}

function readTuple(reader: Reader, type: Type, form: Form): Model {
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
    return Array.from(
      { length: count },
      (_, i) => lookUp(checker, form, { name: `${i}`, declarations: [] })?.value ?? UNKNOWN,
    );
  }
  const spliced = spliceSpreads(reader, form, 0);
  if (spliced.length === count) return spliced;
  // Past a spread of unknown length, positions can only be counted from the nearer end.
  const first = form.elements.findIndex(({ spread }) => spread);
  const after = form.elements.length - 1 - form.elements.findLastIndex(({ spread }) => spread);
  return Array.from({ length: count }, (_, i) =>
    i < first ? form.elements[i]!.form : count - i <= after ? form.elements.at(i - count)!.form : UNKNOWN,
  );
}

function spliceSpreads(reader: Reader, tuple: TupleForm, depth: number): Form[] {
  const { checker } = reader;
  return tuple.elements.flatMap(({ form, spread }) => {
    if (!spread) return [form];
    const [only, ...others] = alternatives(checker, form);
    if (only?.kind === "tuple" && others.length === 0 && depth < 8) return spliceSpreads(reader, only, depth + 1);
    return [lookUp(checker, form, ELEMENT)?.value ?? UNKNOWN];
  });
}
