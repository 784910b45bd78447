import { enumSymbolOf, isFunction, isParameterOfToJson, shapeOf, type Type } from "../compiler/index.js";
import { ELEMENT, formAt, type Form } from "../forms/index.js";
import { A_FUNCTION, ANY, error, NEVER, NULL, problemModel, Refusal, type Model } from "../model/index.js";
import { fileModelOf } from "./additions.js";
import { readBuiltin } from "./builtins.js";
import { readConverted } from "./conversions.js";
import { readEnumMember } from "./enums.js";
import { readIntersection } from "./intersection.js";
import { defineObject } from "./object.js";
import type { Reader } from "./reader.js";
import { readRenamedCopy } from "./renamed-copy.js";
import { readTemplate } from "./template.js";
import { readTuple } from "./tuple.js";
import { readType } from "./type.js";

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
  const problem = error("no-json-form", `${what} has no JSON form. ${wayOut}, or tag the property @ignore.`);
  return { kind: "problem", problem, inner: ANY, formless: what };
}

/** Reads one member of a union. `form` is the structure that claimed it. */
export function readMember(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const converted = readConverted(reader, type);
  if (converted) return converted;
  const file = reader.readsFiles && fileModelOf(checker, type);
  if (file) return reader.define([type], form, () => ({ naming: "anonymous", body: file }));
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
        const element = readType(reader, checker.typeArguments(type)[0]!, formAt(checker, form, ELEMENT));
        return { naming: "anonymous", body: { kind: "array", element } };
      });
    case "tuple":
      return reader.define([type], form, () => ({ naming: "anonymous", body: readTuple(reader, type, form) }));
    case "object":
    case "intersection":
      if (isFunction(checker, type)) return noJsonForm(A_FUNCTION);
      if (shape === "intersection") return readIntersection(reader, type, form);
      return readRenamedCopy(reader, type, form) ?? readBuiltin(reader, type, form) ?? defineObject(reader, type, form);
    case "union":
      return readType(reader, type);
    case "symbol":
      return noJsonForm("A symbol");
    case "unresolved": {
      const message =
        "The compiler cannot resolve this type, or finds it too complex. Mend the import or declaration; in a build that transpiles file by file, use a host that has type information.";
      return problemModel(error("unresolved-type", message));
    }
    case "generic": {
      if (isParameterOfToJson(checker, type)) return ANY;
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
