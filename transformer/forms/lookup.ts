import { membersOf, shapeOf, type Node } from "../compiler/index.js";
import { isBinding } from "../model/index.js";
import { basesOf, bodiesOf, withSelf } from "./bases.js";
import { deeper, remembered } from "./budget.js";
import { ownMembers } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import {
  oneOrMany,
  UNKNOWN,
  type Form,
  type Found,
  type Key,
  type ReferenceForm,
  type Scope,
  type TupleForm,
} from "./form.js";
import { exactKey } from "./identity.js";
import { fullDoc } from "./inherited-docs.js";
import { copiedFrom, keyBefore } from "./mapped-source.js";
import { formOf, typeOfForm } from "./of-node.js";
import { orRecovered } from "./of-type.js";
import { keysOf } from "./order.js";
import { constraintsIn, hasOneKeyOfMany, lostFrom } from "./reach.js";
import { freeParameters } from "./scope.js";
import { alternatives, isGuessed } from "./unfold.js";

export const ELEMENT: Key = { index: "number", declarations: [] };

export function lookUp(checker: FormChecker, form: Form, key: Key): Found | undefined {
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
export function formAt(checker: FormChecker, form: Form, key: Key): Form {
  return lookUp(checker, form, key)?.value ?? lostFrom(checker, form);
}

/** False if a property of this form would have other declarations than the key's, as one that was replaced has. */
function mayDeclare(checker: FormChecker, root: Form, key: Key): boolean {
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

/** The types written at a property's declarations: a guess, for when the way from there to `owner` is unknown. */
export function declaredForm(checker: FormChecker, key: Key, owner: Form): Form {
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

/** `User["email"]` is a value of that property, so the property's constraints hold for it. */
export function withConstraints(checker: FormChecker, inner: Form, node: Node, inherited = false): Form {
  const own = fullDoc(checker, [node]).tags.filter(isBinding);
  const tags = inherited ? own.map((tag) => ({ ...tag, inherited })) : own;
  return tags.length === 0 ? inner : { kind: "documented", inner, doc: { tags, problems: [] }, node };
}

function lookUpIn(checker: FormChecker, form: Form, key: Key): Found | undefined {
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
    case "mapped": {
      // `Record<K, T[K]>` does not answer for the member of another key.
      const keys = key.name !== undefined && hasOneKeyOfMany(checker, form) ? keysOf(checker, form) : undefined;
      return keys?.length && !keys.includes(key.name!) ? undefined : checker.computed.mappedMember(checker, form, key);
    }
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
function lookUpInEach(checker: FormChecker, parts: readonly Form[], key: Key): Found[] {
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

function ownMember(checker: FormChecker, form: ReferenceForm, key: Key, find: typeof namedMember): Found | undefined {
  for (const { node, scope } of bodiesOf(checker, form)) {
    const found = find(checker, node, scope, key);
    if (found) return found;
  }
  return undefined;
}

function namedMember(checker: FormChecker, declaration: Node, scope: Scope, key: Key): Found | undefined {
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

function indexMember(checker: FormChecker, declaration: Node, scope: Scope, key: Key): Found | undefined {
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

function isNumeric(checker: FormChecker, { name, index }: Key): boolean {
  if (index === undefined) return /^\d+$/.test(name!);
  return index === "number" || shapeOf(checker, index) === "number";
}

function combine(checker: FormChecker, kind: "union" | "intersection", found: readonly Found[]): Found | undefined {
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
function oneOf(checker: FormChecker, parts: readonly Form[], union: Form): Form {
  return { kind: "choice", parts: constraintsIn(checker, union).length > 0 ? parts : [union] };
}

/** A tuple's elements, with those of each tuple that is spread into it. */
export const splicedElements = remembered((checker, tuple: TupleForm): TupleForm["elements"] => {
  return tuple.elements.flatMap((element) => {
    const [only, ...others] = element.spread ? alternatives(checker, element.form) : [];
    const isTuple = only?.kind === "tuple" && others.length === 0;
    return (isTuple && deeper(checker, () => splicedElements(checker, only))) || [element];
  });
});

function uncertain(found: Found): Found {
  return { ...found, value: { kind: "choice", parts: [found.value] } };
}
