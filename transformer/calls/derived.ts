import { membersOf, propertyNamed, shapeOf, textOf, type Checker, type Node, type Type } from "../compiler/index.js";
import {
  alternatives,
  formOf,
  lookUp,
  scopeOf,
  UNKNOWN,
  type Form,
  type FormChecker,
  type Scope,
} from "../forms/index.js";

/** The optional properties by which `Derived` carries its type arguments. */
export const TYPE_MARKER = "~schemafor.type";
export const OPTIONS_MARKER = "~schemafor.options";

export function productOf(checker: Checker, derived: Type): "schema" | "codec" | "decoder" {
  if (!propertyNamed(checker, derived, "~schemafor.codec")) return "schema";
  return propertyNamed(checker, derived, "~schemafor.decoder") ? "decoder" : "codec";
}

export function derivedMember(checker: Checker, type: Type): Type | undefined {
  return membersOf(checker, type).find(
    (member) => shapeOf(checker, member) === "intersection" && propertyNamed(checker, member, TYPE_MARKER),
  );
}

/** A marker holds its type in a one-element tuple, where `undefined` and `never` survive. */
export function markedType(checker: Checker, derived: Type, marker: string): Type {
  const [tuple] = membersOf(checker, checker.typeOfSymbol(propertyNamed(checker, derived, marker)!));
  return checker.typeArguments(tuple!)[0]!;
}

export function labelOf(written: Node): string {
  const text = textOf(written).replace(/\s+/g, " ");
  return text.length > 60 || text.startsWith("{") ? "T" : text;
}

/** How the `T` of a `Derived<T>` parameter is written once the call's type arguments are filled in. */
export function writtenType(checker: FormChecker, call: Node, declaration: Node, parameter: Node): Form {
  const args = call.typeArguments!.map((argument) => formOf(checker, argument));
  const isConstructor = checker.kindName(declaration.kind) === "Constructor";
  // A subclass may have inherited the constructor, and have other type parameters.
  const owner = isConstructor ? checker.symbolAt(call.expression!) : undefined;
  if (isConstructor && !(owner && checker.declarations(owner).includes(declaration.parent))) return UNKNOWN;
  const scope = scopeOf(checker, isConstructor ? declaration.parent : declaration, args);
  return markedForm(checker, parameter, scope);
}

export function markedForm(checker: FormChecker, parameter: Node, scope: Scope): Form {
  const marker = lookUp(checker, formOf(checker, parameter.type, scope), { name: TYPE_MARKER, declarations: [] });
  const tuple = marker && alternatives(checker, marker.value).find((form) => form.kind === "tuple");
  return tuple?.elements[0]!.form ?? UNKNOWN;
}
