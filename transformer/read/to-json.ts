import {
  isCopiedFunction,
  isMarkedOptional,
  isParameterOfToJson,
  membersOf,
  partsOf,
  propertyNamed,
  shapeOf,
  siteOf,
  type CallSignature,
  type Checker,
  type Node,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import {
  alternatives,
  bind,
  declarationsOfProperty,
  formOf,
  freeParameters,
  lookUp,
  lostFrom,
  UNKNOWN,
  type Form,
  type SyntaxForm,
} from "../forms/index.js";
import { problemModel, warning, type Model } from "../model/index.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";
import { readUnion, unionOf } from "./union.js";

/**
 * What a type's `toJSON()` returns; `undefined` if it has none. A mapped copy has that of its original. `readOwn` reads
 * the type's properties, for a result such as `this | null`.
 */
export function readToJson(reader: Reader, type: Type, form: Form, readOwn: () => Model): Model | undefined {
  const { checker } = reader;
  const property = propertyNamed(checker, type, "toJSON");
  const call = property && callOfToJson(checker, type, property);
  if (!call || isSameForm(checker, type, call.returnType)) return undefined;
  if (
    shapeOf(checker, call.returnType) === "generic" &&
    call.declaration.typeParameters?.length &&
    !isParameterOfToJson(checker, call.returnType)
  ) {
    const message =
      "toJSON() computes its result from a type parameter of its own, so any value is accepted. Name the result's type with @with.";
    return { kind: "toJSON", inner: problemModel(warning("widened", message, siteOf(call.declaration))) };
  }
  const key = { name: "toJSON", declarations: declarationsOfProperty(checker, property) };
  const methods = alternatives(checker, lookUp(checker, form, key)?.value ?? UNKNOWN);
  const method = methods.find((one): one is SyntaxForm => one.kind === "function");
  const { declaration } = call;
  let scope =
    method?.scope ?? new Map(freeParameters(checker, declaration).map((name) => [name, lostFrom(checker, form)]));
  for (const { name, default: classic, defaultType } of declaration.typeParameters ?? [])
    scope = bind(scope, name!.text!, formOf(checker, classic ?? defaultType, scope));
  const written = formOf(checker, declaration.type, scope);
  const results = membersOf(checker, call.returnType);
  // The `{ toJSON(): Json }` in a union of JSON values has no data of its own to give.
  const hasData = checker.properties(type).length > 1;
  const others = results.filter((result) => !hasData || !isSameForm(checker, type, result));
  const inner =
    others.length === results.length
      ? readType(reader, call.returnType, written)
      : unionOf([readOwn(), readUnion(reader, others, written, "maybe")]);
  const isBuffer = checker.symbolOf(type)?.name === "Buffer" && propertyNamed(checker, type, "readUInt8") !== undefined;
  return { kind: "toJSON", inner, ...(isBuffer && { isBuffer }) };
}

/** Whether a type has a `toJSON()` that gives a value of that same type. */
export function givesItself(checker: Checker, type: Type): boolean {
  const property = propertyNamed(checker, type, "toJSON");
  const call = property && callOfToJson(checker, type, property);
  return call !== undefined && isSameForm(checker, type, call.returnType);
}

function isSameForm(checker: Checker, type: Type, result: Type): boolean {
  if (result === type || result === checker.mappedSource(type)) return true;
  // `{ ...this, more }` has the method too, whose result has one more copy of `{ more }`, and so on without end.
  const [own, given] = [partsOf(checker, type), partsOf(checker, result)];
  const isKnown = (part: Type): boolean =>
    own.some((one) => one === part || (checker.symbolOf(part) && checker.symbolOf(one) === checker.symbolOf(part)));
  return own.every((part) => given.includes(part)) && given.every(isKnown);
}

/** The plainest overload that can be called without arguments, or else the first. */
function callOfToJson(checker: Checker, holder: Type, property: Symbol): CallSignature | undefined {
  const isOptional = ({ flags }: Symbol): boolean => Boolean(flags & checker.flags.symbol.Optional);
  const type = checker.typeOfSymbol(property);
  if (checker.originsOf(property).every(isOptional) || !isCopiedFunction(checker, type)) return undefined;
  const signatures = membersOf(checker, type).flatMap((member) => checker.callSignatures(member));
  if (signatures.length === 0) {
    const source = checker.mappedSource(holder);
    const original = source && propertyNamed(checker, source, "toJSON");
    if (original) return callOfToJson(checker, source, original);
    const [origin] = checker.originsOf(property);
    return origin && origin !== property ? callOfToJson(checker, holder, origin) : undefined;
  }
  const bare = signatures.filter(({ declaration }) => declaration.parameters!.every(mayBeLeftOut));
  return bare.find(({ declaration }) => !declaration.typeParameters?.length) ?? bare[0] ?? signatures[0];
}

function mayBeLeftOut(parameter: Node): boolean {
  const { name, initializer, dotDotDotToken } = parameter;
  return name!.text === "this" || Boolean(initializer ?? dotDotDotToken) || isMarkedOptional(parameter);
}
