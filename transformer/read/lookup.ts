import type { Checker } from "../checker/checker.js";
import type { Node } from "../checker/nodes.js";
import { docOf } from "../comments/doc.js";
import { isBinding } from "../model/tags.js";
import { alternatives, MAX_UNFOLDING } from "./conditionals.js";
import { basesOf, bodiesOf, ownMembers } from "./declarations.js";
import { formOf, typeOfForm } from "./form-of-node.js";
import { orRecovered } from "./form-of-type.js";
import {
  bind,
  oneOrMany,
  UNKNOWN,
  type Form,
  type Key,
  type ReferenceForm,
  type Scope,
  type SyntaxForm,
} from "./form.js";
import { keysOf, literalsOf } from "./order.js";
import { membersOf, shapeOf } from "./shapes.js";

/** How a property's or index signature's type was written. */
export interface Found {
  readonly value: Form;
  /** How an index signature's key was written. */
  readonly key?: Form;
  /** The member, unless a mapped type stands between it and the property. */
  readonly member?: Node;
}

export const ELEMENT: Key = { index: "number", declarations: [] };

export function lookUp(checker: Checker, form: Form, key: Key, depth = 0): Found | undefined {
  if (depth > MAX_UNFOLDING) return undefined;
  if (form.kind === "members" || form.kind === "reference") return lookUpIn(checker, form, key, depth + 1);
  const options = alternatives(checker, orRecovered(checker, form));
  if (options.length === 1) return lookUpIn(checker, orRecovered(checker, options[0]!), key, depth + 1);
  const found = options.flatMap((option) => lookUpIn(checker, orRecovered(checker, option), key, depth + 1) ?? []);
  // The checker knows which member of a union the property came from.
  const declared = found.filter(({ member }) => member && key.declarations.includes(member));
  if (declared.length > 0) return combine("union", declared);
  return found.length > 0 ? uncertain(combine("union", found)!) : undefined;
}

/** The form of `object[index]`. */
export function indexedAccess(checker: Checker, object: Form, index: Form): Form {
  if (index.kind === "key") return lookUp(checker, object, index.key)?.value ?? declaredForm(checker, index.key);
  const indexType = index.kind === "literal" ? undefined : typeOfForm(checker, index);
  const broad = indexType && membersOf(checker, indexType).filter((member) => shapeOf(checker, member) !== "literal");
  const keys: Key[] = [
    ...(literalsOf(checker, index) ?? []).map((name) => ({ name, declarations: [] })),
    ...(broad ?? []).map((member) => ({ index: member, declarations: [] })),
  ];
  const parts = keys.map((key) => {
    const found = lookUp(checker, object, key);
    return found?.member ? withConstraints(found.value, found.member) : (found?.value ?? UNKNOWN);
  });
  return parts.every(({ kind }) => kind === "unknown") ? UNKNOWN : oneOrMany("union", parts);
}

/** The types written at a property's declarations: a guess, for when the way from there to the property is unknown. */
export function declaredForm(checker: Checker, key: Key): Form {
  const written = key.declarations.filter(({ type }) => type).map(({ type }) => formOf(checker, type));
  return written.length === 0 ? UNKNOWN : { kind: "choice", parts: [oneOrMany("intersection", written)] };
}

/** The `T` of a mapped type over `keyof T`. */
export function mappedSource(checker: Checker, { node, scope }: SyntaxForm): Form | undefined {
  const constraint = node.typeParameter!.constraint!;
  const isKeyOf = checker.kindName(constraint.kind) === "TypeOperator";
  return isKeyOf ? formOf(checker, constraint.type, scope) : undefined;
}

/** `User["email"]` is a value of that property, so the property's constraints hold for it. */
function withConstraints(inner: Form, node: Node): Form {
  const tags = docOf(node).tags.filter(isBinding);
  return tags.length === 0 ? inner : { kind: "documented", inner, doc: { tags, problems: [] }, node };
}

function lookUpIn(checker: Checker, form: Form, key: Key, depth: number): Found | undefined {
  switch (form.kind) {
    case "members":
      return namedMember(checker, form.node, form.scope, key) ?? indexMember(checker, form.node, form.scope, key);
    case "reference": {
      const own = ownMember(checker, form, key, key.name === undefined ? indexMember : namedMember);
      const found = own ?? lookUpInEach(checker, basesOf(checker, form), key, depth)[0];
      return found ?? (key.name === undefined ? undefined : ownMember(checker, form, key, indexMember));
    }
    case "intersection":
      return combine("intersection", lookUpInEach(checker, form.parts, key, depth));
    case "mapped":
      return mappedMember(checker, form, key);
    case "array":
      return isNumeric(checker, key) ? { value: form.element } : undefined;
    case "tuple": {
      if (!isNumeric(checker, key)) return undefined;
      const at = Number(key.name);
      const isFixed = at < form.elements.length && !form.elements.slice(0, at + 1).some(({ spread }) => spread);
      if (isFixed) return { value: form.elements[at]!.form };
      const all = form.elements.map((element) =>
        element.spread ? (lookUp(checker, element.form, ELEMENT, depth)?.value ?? UNKNOWN) : element.form,
      );
      const value = oneOrMany("union", all);
      return key.name === undefined ? { value } : uncertain({ value });
    }
    default:
      return undefined;
  }
}

/** Looks only in the parts that have the key, because a mapped type would answer for any. */
function lookUpInEach(checker: Checker, parts: readonly Form[], key: Key, depth: number): Found[] {
  const mayHave = (part: Form): boolean => {
    if (key.name !== undefined) return keysOf(checker, part)?.includes(key.name) ?? true;
    const type = typeOfForm(checker, part);
    return !type || checker.indexes(type).length > 0;
  };
  const candidates = parts.length === 1 ? parts : parts.filter(mayHave);
  return candidates.flatMap((part) => lookUp(checker, part, key, depth) ?? []);
}

function ownMember(checker: Checker, form: ReferenceForm, key: Key, find: typeof namedMember): Found | undefined {
  for (const { node, scope } of bodiesOf(checker, form)) {
    const found = find(checker, node, scope, key);
    if (found) return found;
  }
  return undefined;
}

function namedMember(checker: Checker, declaration: Node, scope: Scope, key: Key): Found | undefined {
  if (key.name === undefined) return undefined;
  // A computed name cannot be found by its text.
  const member =
    ownMembers(checker, declaration).named.get(key.name) ??
    key.declarations.find((node) => node.parent === declaration);
  if (!member) return undefined;
  const isMethod = checker.kindName(member.kind).startsWith("Method");
  return { value: isMethod ? { kind: "function", node: member, scope } : formOf(checker, member.type, scope), member };
}

function indexMember(checker: Checker, declaration: Node, scope: Scope, key: Key): Found | undefined {
  if (key.declarations.length > 0) return undefined;
  const signatures = ownMembers(checker, declaration).indexes.map((member) => {
    const keyForm = formOf(checker, member.parameters![0]!.type, scope);
    const keyType = typeOfForm(checker, keyForm);
    return { member, key: keyForm, keyTypes: keyType ? membersOf(checker, keyType) : [] };
  });
  const withKey = (shape: string) =>
    signatures.find(({ keyTypes }) => keyTypes.some((type) => shapeOf(checker, type) === shape));
  const signature =
    signatures.find(({ keyTypes }) => keyTypes.some((type) => type === key.index)) ??
    (isNumeric(checker, key) ? withKey("number") : undefined) ??
    withKey("string");
  return (
    signature && { value: formOf(checker, signature.member.type, scope), key: signature.key, member: signature.member }
  );
}

function mappedMember(checker: Checker, form: SyntaxForm, key: Key): Found {
  const { node, scope } = form;
  const parameter = node.typeParameter!;
  // After an `as` clause that renames, only the declaration knows the original key.
  const name = node.nameType && key.name !== undefined ? (key.declarations[0]?.name?.text ?? key.name) : key.name;
  const value = formOf(checker, node.type, bind(scope, parameter.name!.text!, { kind: "key", key: { ...key, name } }));
  if (key.name !== undefined || node.nameType) return { value };
  const source = mappedSource(checker, form);
  return { value, key: source ? lookUp(checker, source, key)?.key : formOf(checker, parameter.constraint, scope) };
}

function isNumeric(checker: Checker, { name, index }: Key): boolean {
  if (index === undefined) return /^\d+$/.test(name!);
  return index === "number" || shapeOf(checker, index) === "number";
}

function combine(kind: "union" | "intersection", found: readonly Found[]): Found | undefined {
  if (found.length < 2) return found[0];
  const values = [...new Set(found.map(({ value }) => value))];
  return { value: oneOrMany(kind, values), key: found[0]!.key };
}

function uncertain(found: Found): Found {
  return { ...found, value: { kind: "choice", parts: [found.value] } };
}
