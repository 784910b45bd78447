import { cached, memoIn } from "../../support/index.js";
import { enumSymbolOf, membersOf, partsOf, primitiveOf, shapeOf, type Type } from "../compiler/index.js";
import { deeper } from "./budget.js";
import type { FormChecker } from "./form-checker.js";
import type { Form, SyntaxForm } from "./form.js";
import { lookUp } from "./lookup.js";
import { mappedSource } from "./mapped-source.js";
import { typeOfForm } from "./of-node.js";
import { hasOneKeyOfMany } from "./reach.js";
import { freeParameters } from "./scope.js";
import { alternatives } from "./unfold.js";

/**
 * Whether a union member could have been written as `form`, which is one of `alternatives`. Type arguments are
 * compared `depth` levels down. A form that cannot be followed fits anything.
 */
export function fits(checker: FormChecker, member: Type, form: Form, depth: number): boolean {
  const shape = shapeOf(checker, member);

  switch (form.kind) {
    case "keyword":
      if (form.shape !== "boolean") return shape === form.shape;
      return shape === "literal" && typeof checker.literalValue(member) === "boolean";
    case "literal":
      return shape === "literal" && checker.literalValue(member) === form.value && !enumSymbolOf(checker, member);
    case "array":
      return shape === "array" && argumentsFit(checker, member, [form.element], depth);
    case "tuple":
      if (form.elements.some(({ spread }) => spread)) return shape === "tuple" || shape === "array";
      if (shape !== "tuple" || checker.tupleFlags(member)!.length !== form.elements.length) return false;
      return argumentsFit(
        checker,
        member,
        form.elements.map((element) => element.form),
        depth,
      );
    case "reference":
      if (form.symbol.flags & checker.flags.symbol.Enum) {
        return membersOf(checker, checker.declaredType(form.symbol)).includes(member);
      }
      return (
        shape === "object" &&
        checker.symbolOf(member) === form.symbol &&
        argumentsFit(checker, member, form.args, depth)
      );
    case "mapped":
      if (shape === "array" || shape === "tuple") return mayBeList(checker, mappedSource(checker, form));
      return isDeclaredBy(checker, member, form) && !isForAnotherKey(checker, member, form, depth);
    case "members":
      if (form.node.members!.length > 0)
        return isDeclaredBy(checker, member, form) && !isForAnotherKey(checker, member, form, depth);
      // Every `{}` is one type, which no node declares.
      return shape === "object" && membersOf(checker, checker.typeOfTypeNode(form.node))[0] === member;
    case "intersection": {
      const mayCover = coverFilter(checker, member);
      const covers = (option: Form): boolean =>
        mayCover(option) && coveredPart(checker, member, option, depth) !== undefined;
      return deeper(checker, () => form.parts.every((part) => alternatives(checker, part).some(covers))) ?? true;
    }
    case "key": {
      const { isOneOfMany, name } = form.key;
      return !isOneOfMany || shape !== "literal" || String(checker.literalValue(member)) === name;
    }
    case "unresolved":
      return false;
    default: {
      const type = typeOfForm(checker, form);
      if (!type) return true;
      return membersOf(checker, type).some((own) => own === member || partsOf(checker, own).includes(member));
    }
  }
}

/** Where one node declares a member for each key, only their properties tell which is whose. */
export function isForAnotherKey(checker: FormChecker, member: Type, form: SyntaxForm, depth: number): boolean {
  if (depth === 0 || !hasOneKeyOfMany(checker, form)) return false;
  return checker.properties(member).some((property) => {
    const values = membersOf(checker, checker.typeOfSymbol(property));
    const present = values.filter((value) => !/^(?:undefined|never)$/.test(shapeOf(checker, value)));
    // A copy of a declared property finds its tags by itself.
    const isCopy = checker
      .declarations(property)
      .some(({ type }) => type && freeParameters(checker, type).length === 0);
    if (isCopy || present.length === 0) return false;
    const found = lookUp(checker, form, { name: property.name, declarations: [] });
    if (!found) return form.kind === "mapped";
    const options = alternatives(checker, found.value);
    // A mapped type passes a primitive through.
    const mayBe = (value: Type): boolean =>
      options.some(
        (option) =>
          (option.kind === "mapped" && shapeOf(checker, value) !== "object") || fits(checker, value, option, depth - 1),
      );
    return options.length > 0 && !present.some(mayBe);
  });
}

/** A mapped type makes a list only of a list. */
function mayBeList(checker: FormChecker, source: Form | undefined): boolean {
  return (
    source !== undefined && alternatives(checker, source).some(({ kind }) => kind !== "members" && kind !== "reference")
  );
}

function argumentsFit(checker: FormChecker, member: Type, forms: readonly Form[], depth: number): boolean {
  if (depth === 0) return true;
  return forms.every((inner, i) => {
    const argument = checker.typeArguments(member)[i];
    return !argument || allFit(checker, argument, inner, depth - 1);
  });
}

const indexes = new WeakMap<readonly Type[], Map<unknown, Type[]>>();
const MIN_INDEXED = 12;

/** The members that fit a form. A large union is indexed by value and declaration, or matching it would be quadratic. */
export function fittingMembers(checker: FormChecker, members: readonly Type[], form: Form): Type[] {
  const key = members.length < MIN_INDEXED ? undefined : keyOfForm(checker, form);
  if (key !== undefined && !indexes.has(members)) {
    const index = new Map<unknown, Type[]>();
    for (const member of members)
      for (const one of keysOfMember(checker, member)) cached(index, one, () => []).push(member);
    indexes.set(members, index);
  }
  const candidates = key === undefined ? members : (indexes.get(members)!.get(key) ?? []);
  return candidates.filter((member) => fits(checker, member, form, 0));
}

function keyOfForm(checker: FormChecker, form: Form): unknown {
  if (form.kind === "literal") return form.value;
  if (form.kind === "members") return form.node.members!.length > 0 ? form.node : undefined;
  return form.kind === "reference" && !(form.symbol.flags & checker.flags.symbol.Enum) ? form.symbol : undefined;
}

function keysOfMember(checker: FormChecker, member: Type): unknown[] {
  const shape = shapeOf(checker, member);
  if (shape === "literal") return [checker.literalValue(member)];
  const symbol = shape === "object" ? checker.symbolOf(member) : undefined;
  if (!symbol) return [];
  return symbol.name === "__type" ? [checker.declarations(symbol)[0]] : [symbol];
}

/** `unknown` and `{}` add nothing to an intersection. */
export function isNeutral(form: Form): boolean {
  return form.kind === "keyword" ? form.shape === "any" : form.kind === "members" && !form.node.members!.length;
}

/** The part of an intersection that `form` accounts for; `"a" & string` is `"a"`, so a literal answers for both. */
export function coveredPart(checker: FormChecker, member: Type, form: Form, depth: number): Type | undefined {
  if (form.kind === "intersection") return fits(checker, member, form, depth) ? member : undefined;
  if (isNeutral(form)) return member;
  return partsOf(checker, member).find((part) => {
    const one = membersOf(checker, part)[0] ?? part;
    return fits(checker, one, form, depth) || (form.kind === "keyword" && primitiveOf(checker, one) === form.shape);
  });
}

/** A quick test that rules out most literals as `coveredPart`, since a union may have hundreds. */
export const coverFilter = memoIn((checker: FormChecker, member: Type): ((form: Form) => boolean) => {
  const literals = partsOf(checker, member)
    .map((part) => membersOf(checker, part)[0] ?? part)
    .filter((part) => shapeOf(checker, part) === "literal");
  const values = literals.map((literal) => checker.literalValue(literal));
  return (form) => form.kind !== "literal" || values.includes(form.value);
});

function allFit(checker: FormChecker, type: Type, form: Form, depth: number): boolean {
  const options = alternatives(checker, form);
  return membersOf(checker, type).every((member) => options.some((option) => fits(checker, member, option, depth)));
}

function isDeclaredBy(checker: FormChecker, member: Type, form: Form & { kind: string; node: object }): boolean {
  const symbol = shapeOf(checker, member) === "object" ? checker.symbolOf(member) : undefined;
  return symbol?.name === "__type" && checker.declarations(symbol)[0] === form.node;
}
