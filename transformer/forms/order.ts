import { isStandard, membersOf, propertyNamed, shapeOf, type Symbol, type Type } from "../compiler/index.js";
import { basesOf } from "./bases.js";
import { deeper, remembered } from "./budget.js";
import { ownMembers, typeDeclarations } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import type { Form, SyntaxForm } from "./form.js";
import { formOf, typeOfForm } from "./of-node.js";
import { orRecovered } from "./of-type.js";
import { constraintsIn, isKeyOf, partsOfForm } from "./reach.js";
import { sortByDeclaration, sortMembers } from "./sort.js";
import { alternatives } from "./unfold.js";

const MAX_TEMPLATE_LITERALS = 10_000;

function guarded(compute: (checker: FormChecker, form: Form) => string[] | undefined): typeof compute {
  return remembered((checker: FormChecker, form: Form) => deeper(checker, () => compute(checker, form)));
}

function concat(lists: readonly (readonly string[] | undefined)[]): string[] | undefined {
  const all = new Set<string>();
  for (const list of lists) {
    if (!list) return undefined;
    for (const text of list) all.add(text);
  }
  return [...all];
}

/** An object's keys in source order, inherited ones first; `undefined` if the source does not show them all. */
export const keysOf = guarded((checker, root) => {
  const lists = alternatives(checker, orRecovered(checker, root)).map((option) => {
    const form = orRecovered(checker, option);
    switch (form.kind) {
      case "members":
        return [...ownMembers(checker, form.node).named.keys()];
      case "reference": {
        const own = typeDeclarations(checker, form.symbol).map((node) => [...ownMembers(checker, node).named.keys()]);
        return concat([...basesOf(checker, form).map((base) => keysOf(checker, base)), ...own]);
      }
      case "intersection":
        return concat(form.parts.map((part) => keysOf(checker, part)));
      case "mapped":
        if (form.node.nameType) return keysOfType(checker, root);
        return literalsOf(checker, formOf(checker, form.node.typeParameter!.constraint, form.scope));
      case "keyword":
      case "literal":
      case "array":
      case "tuple":
        return [];
      default:
        return keysOfType(checker, form);
    }
  });
  return concat(lists);
});

function keysOfType(checker: FormChecker, form: Form): string[] | undefined {
  const type = typeOfForm(checker, form);
  return type && sortByDeclaration(checker, checker.properties(type)).map(({ name }) => name);
}

/** The literals that a form stands for, as text and in source order; `undefined` if the source does not show them. */
export const literalsOf = guarded((checker, root) => {
  const written = writtenLiterals(checker, root);
  const type = root.kind === "literal" ? undefined : typeOfForm(checker, root);
  if (!type) return written;
  const literals = membersOf(checker, type).filter((member) => shapeOf(checker, member) === "literal");
  return sortMembers(checker, literals, written).map((member) => String(checker.literalValue(member)));
});

function writtenLiterals(checker: FormChecker, root: Form): string[] | undefined {
  if (root.kind === "alias" && isStandard(checker, root.symbol)) {
    const [from, other] = root.args.map((argument) => literalsOf(checker, argument));
    const change = STRING_MAPPINGS.get(root.symbol.name);
    if (change) return from?.map(change);
    if (root.symbol.name === "Exclude" && other) return from?.filter((literal) => !other.includes(literal));
  }
  const lists = alternatives(checker, root).map((form) => {
    if (form.kind === "literal") return [String(form.value)];
    if (form.kind === "key") return form.key.name === undefined ? [] : [form.key.name];
    if (form.kind === "keyword") return [];
    if (form.kind === "intersection") return commonLiterals(checker, form.parts);
    const computed = form.kind === "other" ? computedLiterals(checker, form) : undefined;
    return computed ?? (form === root || !typeOfForm(checker, form) ? undefined : literalsOf(checker, form));
  });
  return concat(lists);
}

/** The literals of all parts. Where tags are at stake, as in `T[K & keyof T]`, only those that no part rules out. */
function commonLiterals(checker: FormChecker, parts: readonly Form[]): string[] {
  const all = concat(parts.map((part) => literalsOf(checker, part) ?? []))!;
  const operands = parts.flatMap((part) => partsOfForm(checker, part));
  if (operands.every((operand) => constraintsIn(checker, operand).length === 0)) return all;
  const allows = (part: Form, literal: string): boolean => {
    if (isKeyOf(checker, part)) return mayHaveKey(checker, formOf(checker, part.node.type, part.scope), literal);
    const isExact = alternatives(checker, part).every(({ kind }) => kind === "literal");
    return !isExact || literalsOf(checker, part)?.includes(literal) !== false;
  };
  return all.filter((literal) => parts.every((part) => allows(part, literal)));
}

export const STRING_MAPPINGS: ReadonlyMap<string, (text: string) => string> = new Map([
  ["Uppercase", (text: string) => text.toUpperCase()],
  ["Lowercase", (text: string) => text.toLowerCase()],
  ["Capitalize", (text: string) => text.charAt(0).toUpperCase() + text.slice(1)],
  ["Uncapitalize", (text: string) => text.charAt(0).toLowerCase() + text.slice(1)],
]);

/** The literals of `keyof T` and of a template. */
function computedLiterals(checker: FormChecker, { node, scope }: SyntaxForm): string[] | undefined {
  if (checker.kindName(node.kind) === "TypeOperator" && checker.kindName(node.operator) === "KeyOfKeyword") {
    const operand = formOf(checker, node.type, scope);
    // A mapped type takes the members of a union one by one. Anywhere else, a union has only the keys that they share.
    const isMapped = checker.kindName(node.parent.parent?.kind) === "MappedType";
    return isMapped ? keysOf(checker, operand) : sharedKeys(checker, operand);
  }
  if (checker.kindName(node.kind) !== "TemplateLiteralType") return undefined;
  let texts = [node.head!.text!];
  for (const span of node.templateSpans!) {
    const fillings = literalsOf(checker, formOf(checker, span.type, scope));
    if (!fillings || texts.length * fillings.length > MAX_TEMPLATE_LITERALS) return undefined;
    texts = texts.flatMap((text) => fillings.map((filling) => text + filling + span.literal!.text!));
  }
  return texts;
}

function sharedKeys(checker: FormChecker, form: Form): string[] | undefined {
  const isAtStake = alternatives(checker, form).length > 1 && constraintsIn(checker, form).length > 0;
  return keysOf(checker, form)?.filter((name) => !isAtStake || mayHaveKey(checker, form, name));
}

/** True unless the checker shows that a member of the type lacks the key. */
function mayHaveKey(checker: FormChecker, form: Form, name: string): boolean {
  const type = typeOfForm(checker, form);
  const mayHave = (member: Type): boolean =>
    propertyNamed(checker, member, name) !== undefined || checker.indexes(member).length > 0;
  return !type || membersOf(checker, type).every(mayHave);
}

/** Orders properties as `written` has them, and the others by where they were declared. */
export function sortProperties(checker: FormChecker, properties: readonly Symbol[], form: Form): readonly Symbol[] {
  if (properties.length < 2) return properties;
  const written = keysOf(checker, form) ?? [];
  const rank = new Map(written.map((name, i) => [name, i]));
  const ranked = properties.filter(({ name }) => rank.has(name)).sort((a, b) => rank.get(a.name)! - rank.get(b.name)!);
  const others = properties.filter(({ name }) => !rank.has(name));
  return [...ranked, ...sortByDeclaration(checker, others)];
}
