import { memoIn } from "../../support/index.js";
import { membersOf, shapeOf, type Checker, type Node } from "../compiler/index.js";
import { isBinding } from "../model/index.js";
import { deeper, NEW_FORM, spend } from "./budget.js";
import { enumMembersOf } from "./const-objects.js";
import { basesOf, bodiesOf, ownMembers, withSelf } from "./declarations.js";
import { propertiesByName } from "./deferred.js";
import {
  bind,
  oneOrMany,
  UNKNOWN,
  type Form,
  type Key,
  type ReferenceForm,
  type Scope,
  type SyntaxForm,
  type TupleForm,
} from "./form.js";
import { exactKey } from "./identity.js";
import { fullDoc } from "./inherited-docs.js";
import { formOf, typeOfForm } from "./of-node.js";
import { formOfType, orRecovered } from "./of-type.js";
import { keysOf, literalsOf } from "./order.js";
import { constrains, constraintsIn, cutFrom, lostFrom } from "./reach.js";
import { freeParameters } from "./scope.js";
import { traceName } from "./sources.js";
import { NO_TRACE, type Trace } from "./trace.js";
import { alternatives, isGuessed } from "./unfold.js";

/** How a property's or index signature's type was written. */
export interface Found {
  readonly value: Form;
  /** How an index signature's key was written. */
  readonly key?: Form;
  /** The member, unless a mapped type stands between it and the property. */
  readonly member?: Node;
}

export const ELEMENT: Key = { index: "number", declarations: [] };

export function lookUp(checker: Checker, form: Form, key: Key): Found | undefined {
  return deeper(checker, () => {
    const options = alternatives(checker, orRecovered(checker, form)).map((option) => orRecovered(checker, option));
    if (options.length === 1) return lookUpIn(checker, options[0]!, key);
    const likely = options.filter((option) => mayDeclare(checker, option, key));
    const found = (likely.length > 0 ? likely : options).flatMap((option) => lookUpIn(checker, option, key) ?? []);
    // The checker knows which member of a union the property came from.
    const declared = found.filter(({ member }) => member && key.declarations.includes(member));
    if (declared.length > 0) return combine(checker, "union", declared);
    if (found.length === 0) return undefined;
    const all = combine(checker, "union", found)!;
    return isGuessed(checker, form)
      ? {
          ...all,
          value: oneOf(
            checker,
            found.map(({ value }) => value),
            all.value,
          ),
        }
      : uncertain(all);
  });
}

/** How an element was written, or else what it may have lost. */
export function formAt(checker: Checker, form: Form, key: Key): Form {
  return lookUp(checker, form, key)?.value ?? lostFrom(checker, form);
}

/** False if a property of this form would have other declarations than the key's, as one that was replaced has. */
function mayDeclare(checker: Checker, root: Form, key: Key): boolean {
  if (key.declarations.length === 0) return true;
  const mayBeIn = (form: Form): boolean => {
    if (form.kind === "intersection") return form.parts.some((part) => mayDeclare(checker, part, key));
    if (form.kind === "mapped") {
      const source = copiedFrom(checker, form);
      return !source || mayDeclare(checker, source, keyBefore(form, key));
    }
    if (form.kind !== "members" && form.kind !== "reference") return true;
    const found = lookUpIn(checker, form, key);
    return found !== undefined && (!found.member || key.declarations.includes(found.member));
  };
  return deeper(checker, () => alternatives(checker, root).some(mayBeIn)) ?? true;
}

/** The form of `object[index]`. */
export function indexedAccess(checker: Checker, object: Form, index: Form): Form {
  if (index.kind === "key") {
    const { key } = index;
    const found = lookUp(checker, object, key);
    const value = found?.value ?? declaredForm(checker, key, object);
    return (key.carriesTags && !found?.member && withTraced(checker, object, key, value)) || value;
  }
  if (object.closed === undefined && !spend(checker, NEW_FORM)) return cutFrom(checker, object);
  const indexType = index.kind === "literal" ? undefined : typeOfForm(checker, index);
  const broad = indexType && membersOf(checker, indexType).filter((member) => shapeOf(checker, member) !== "literal");
  const keys: Key[] = [
    ...(literalsOf(checker, index) ?? []).map((name) => ({ name, declarations: [] })),
    ...(broad ?? []).map((member) => ({ index: member, declarations: [] })),
  ];
  const constants = enumMembersOf(checker, object);
  const parts = keys.map((key) => {
    if (constants?.has(key.name!)) return constants.get(key.name!)!;
    const found = lookUp(checker, object, key);
    if (found?.member) return withConstraints(checker, found.value, found.member);
    const value = found?.value ?? lostFrom(checker, object);
    return withTraced(checker, object, key, value) ?? withCarried(checker, object, key, value);
  });
  return parts.every(({ kind }) => kind === "unknown") ? UNKNOWN : oneOrMany("union", parts);
}

function traceOf(checker: Checker, object: Form, { name }: Key): Trace {
  const type = name === undefined ? undefined : typeOfForm(checker, object);
  return type ? traceName(checker, type, name!) : NO_TRACE;
}

/** The value of a computed property with that property's constraints, if those are plainly its own. */
function withTraced(checker: Checker, object: Form, key: Key, value: Form): Form | undefined {
  const { sources, doubts, isOwn, isHeld, isMixed } = traceOf(checker, object, key);
  if (!isOwn || isHeld || isMixed || doubts.length > 0) return undefined;
  if (!sources.some((node) => constrains(checker, node))) return value;
  // The checker's type serves, unless the form has tags of aliases to add.
  const property = propertiesByName(checker, typeOfForm(checker, object)!).get(key.name!);
  const isWritten = constraintsIn(checker, value).some(({ node }) => !sources.includes(node));
  const inner = property && !isWritten ? formOfType(checker, checker.typeOfSymbol(property)) : value;
  return sources.reduce((form, node) => withConstraints(checker, form, node, true), inner);
}

/** The value of any other, with the constraints that can be carried to their places, and a note of the rest. */
function withCarried(checker: Checker, object: Form, key: Key, found: Form): Form {
  const isAtStake = constraintsIn(checker, object).length > 0;
  const value = (isAtStake && lookUp(checker, object, { ...key, carriesTags: true })?.value) || found;
  const reached = constraintsIn(checker, value).map(({ node }) => node);
  const { sources, doubts } = traceOf(checker, object, key);
  const lost = [...sources, ...doubts].filter((node) => constrains(checker, node) && !reached.includes(node));
  if (lost.length === 0) return value;
  return { kind: "union", parts: [value, { kind: "unknown", lost: lost.map((node) => ({ node })) }] };
}

/** The types written at a property's declarations: a guess, for when the way from there to `owner` is unknown. */
export function declaredForm(checker: Checker, key: Key, owner: Form): Form {
  if (key.declarations.length === 0) return lostFrom(checker, owner);
  const written = key.declarations.flatMap(({ type }) => {
    if (!type) return [];
    return formOf(
      checker,
      type,
      new Map(freeParameters(checker, type).map((name) => [name, lostFrom(checker, owner)])),
    );
  });
  return written.length === 0 ? UNKNOWN : { kind: "choice", parts: [oneOrMany("intersection", written)] };
}

/** The `T` of a mapped type over `keyof T`. */
export function mappedSource(checker: Checker, { node, scope }: SyntaxForm): Form | undefined {
  const constraint = node.typeParameter!.constraint!;
  const isKeyOf = checker.kindName(constraint.kind) === "TypeOperator";
  return isKeyOf ? formOf(checker, constraint.type, scope) : undefined;
}

/** The same, or else the `T` of a `T[K]` among its values. */
export function copiedFrom(checker: Checker, form: SyntaxForm): Form | undefined {
  const source = indexedByKey(checker, form.node);
  return mappedSource(checker, form) ?? (source && formOf(checker, source, form.scope));
}

const indexedByKey = memoIn((checker: Checker, { type, typeParameter }: Node): Node | undefined => {
  const isByKey = checker.kindName(type?.kind) === "IndexedAccessType" && type!.indexType!.typeName?.text;
  return isByKey === typeParameter!.name!.text ? type!.objectType : undefined;
});

/** The key that an `as` clause was given. Where the trace does not tell, the declaration is the best guess. */
function keyBefore({ node }: SyntaxForm, key: Key): Key {
  if (!node.nameType || key.name === undefined) return key;
  const rename = key.renames?.find((one) => one.node === node && one.to === key.name);
  return { ...key, name: rename?.from ?? key.declarations[0]?.name?.text ?? key.name };
}

/** `User["email"]` is a value of that property, so the property's constraints hold for it. */
export function withConstraints(checker: Checker, inner: Form, node: Node, inherited = false): Form {
  const own = fullDoc(checker, [node]).tags.filter(isBinding);
  const tags = inherited ? own.map((tag) => ({ ...tag, inherited })) : own;
  return tags.length === 0 ? inner : { kind: "documented", inner, doc: { tags, problems: [] }, node };
}

function lookUpIn(checker: Checker, form: Form, key: Key): Found | undefined {
  switch (form.kind) {
    case "members":
      return namedMember(checker, form.node, form.scope, key) ?? indexMember(checker, form.node, form.scope, key);
    case "reference": {
      const own = ownMember(checker, form, key, key.name === undefined ? indexMember : namedMember);
      const found = own ?? lookUpInEach(checker, basesOf(checker, form), key)[0];
      return found ?? (key.name === undefined ? undefined : ownMember(checker, form, key, indexMember));
    }
    case "intersection": {
      const parts = form.parts.map((part) => {
        const [only, other] = alternatives(checker, part);
        const bound = only && !other ? withSelf(checker, only, form) : only;
        return bound === only ? part : bound!;
      });
      return combine(checker, "intersection", lookUpInEach(checker, parts, key));
    }
    case "mapped":
      return mappedMember(checker, form, key);
    case "array":
      return isNumeric(checker, key) ? { value: form.element } : undefined;
    case "tuple": {
      if (!isNumeric(checker, key)) return undefined;
      const elements = splicedElements(checker, form);
      const at = Number(key.name);
      const isFixed = at < elements.length && !elements.slice(0, at + 1).some(({ spread }) => spread);
      if (isFixed) return { value: elements[at]!.form };
      const all = form.elements.map(({ form: inner, spread }) => (spread ? formAt(checker, inner, ELEMENT) : inner));
      const value = oneOrMany("union", all);
      return { value: key.name === undefined ? value : oneOf(checker, all, value) };
    }
    case "unknown":
      return form.lost?.length ? { value: { kind: "unknown", lost: form.lost, isCut: form.isCut } } : undefined;
    default:
      return undefined;
  }
}

/** Looks only in the parts that have the key, because a mapped type would answer for any. */
function lookUpInEach(checker: Checker, parts: readonly Form[], key: Key): Found[] {
  if (parts.length === 1) return [lookUp(checker, parts[0]!, key) ?? []].flat();
  return parts.flatMap((part): Found | [] => {
    if (key.name === undefined) {
      const type = typeOfForm(checker, part);
      return ((!type || checker.indexes(type).length > 0) && lookUp(checker, part, key)) || [];
    }
    const keys = keysOf(checker, part);
    const found = (keys?.includes(key.name) ?? mayDeclare(checker, part, key)) && lookUp(checker, part, key);
    // A branch that forbids the key was not taken, or the key would have no value to read.
    if (found && found.value.kind === "choice" && alternatives(checker, found.value).length === 0) return [];
    if (!found || keys) return found || [];
    // Nothing shows whether a record with computed keys has this one.
    const isRecord = alternatives(checker, part).some((one) => one.kind === "mapped" && !copiedFrom(checker, one));
    return isRecord && constraintsIn(checker, found.value).length > 0
      ? { value: lostFrom(checker, found.value) }
      : found;
  });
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
  const value: Form = isMethod ? { kind: "function", node: member, scope } : formOf(checker, member.type, scope);
  return { value: key.carriesTags ? withConstraints(checker, value, member, true) : value, member };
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
  const value = formOf(
    checker,
    node.type,
    bind(scope, parameter.name!.text!, { kind: "key", key: keyBefore(form, key) }),
  );
  if (key.name !== undefined || node.nameType) return { value };
  const source = mappedSource(checker, form);
  return { value, key: source ? lookUp(checker, source, key)?.key : formOf(checker, parameter.constraint, scope) };
}

function isNumeric(checker: Checker, { name, index }: Key): boolean {
  if (index === undefined) return /^\d+$/.test(name!);
  return index === "number" || shapeOf(checker, index) === "number";
}

function combine(checker: Checker, kind: "union" | "intersection", found: readonly Found[]): Found | undefined {
  if (found.length < 2) return found[0];
  const declarationOf = ({ value, member }: Found): Node | undefined =>
    member ?? (checker.kindName(value.closed?.parent.kind).startsWith("Property") ? value.closed!.parent : undefined);
  // Two ways to one written type, as in a diamond of bases, say it once.
  const isSame = (a: Found, b: Found): boolean =>
    a.value.closed !== undefined &&
    exactKey(checker, a.value) === exactKey(checker, b.value) &&
    (declarationOf(a) ?? declarationOf(b)) === (declarationOf(b) ?? declarationOf(a));
  const values = found
    .filter((one, i) => !found.slice(0, i).some((other) => isSame(other, one)))
    .map(({ value }) => value);
  return { value: oneOrMany(kind, values), key: found[0]!.key };
}

/** Only one of `parts` is meant. Their union serves as well, unless that would lose the tags of one to another. */
function oneOf(checker: Checker, parts: readonly Form[], union: Form): Form {
  return { kind: "choice", parts: constraintsIn(checker, union).length > 0 ? parts : [union] };
}

/** A tuple's elements, with those of each tuple that is spread into it. */
export function splicedElements(checker: Checker, tuple: TupleForm): TupleForm["elements"] {
  return tuple.elements.flatMap((element) => {
    const [only, ...others] = element.spread ? alternatives(checker, element.form) : [];
    const isTuple = only?.kind === "tuple" && others.length === 0;
    return (isTuple && deeper(checker, () => splicedElements(checker, only))) || [element];
  });
}

function uncertain(found: Found): Found {
  return { ...found, value: { kind: "choice", parts: [found.value] } };
}
