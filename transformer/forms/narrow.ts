import { membersOf, partsOf, propertyNamed, shapeOf, type Type } from "../compiler/index.js";
import { deeper, remembered } from "./budget.js";
import { coveredPart, isForAnotherKey } from "./fits.js";
import type { FormChecker } from "./form-checker.js";
import { bind, type Form, type SyntaxForm } from "./form.js";
import { withConstraints } from "./lookup.js";
import { typeOfForm } from "./of-node.js";
import { keysOf } from "./order.js";
import { constraintsIn, hasOneKeyOfMany } from "./reach.js";
import { alternatives, unwrap } from "./unfold.js";

// Where the checker has kept only some members of a union, the others must not lend them their tags.

/** A union's members. Unlike `alternatives`, these keep their names. */
export function membersAsWritten(checker: FormChecker, form: Form): readonly Form[] {
  if (alternatives(checker, form).length < 2) return [form];
  const parts = "parts" in form ? form.parts : [unwrap(checker, form)!];
  return deeper(checker, () => parts.flatMap((part) => membersAsWritten(checker, part))) ?? [form];
}

/** `form` with only those members of its unions that `keeps` accepts. The same form if no tag is at stake. */
export function keeping(checker: FormChecker, form: Form, keeps: (member: Form) => boolean): Form {
  if (constraintsIn(checker, form).length === 0) return form;
  const inner = (part: Form): Form => deeper(checker, () => keeping(checker, part, keeps)) ?? part;
  const unwrapped = unwrap(checker, form);
  if (unwrapped) {
    const options = alternatives(checker, form);
    const kept = options.length > 1 || options[0]?.kind === "intersection" ? inner(unwrapped) : unwrapped;
    return kept === unwrapped ? form : withConstraintsOf(checker, form, kept);
  }
  if (!("parts" in form)) return form;
  const mayStay = (part: Form): boolean => membersAsWritten(checker, part).some(keeps);
  const parts = (form.kind === "intersection" ? form.parts : form.parts.filter(mayStay)).map(inner);
  const isSame = parts.length === 0 || form.parts.every((part, i) => part === parts[i]);
  return isSame ? form : { ...form, parts, closed: undefined, type: undefined };
}

/** What is left of `form` in some types, which are its members or intersections with them. */
export function keptIn(checker: FormChecker, form: Form, types: readonly Type[]): Form {
  return keeping(checker, form, (member) => isAmong(checker, member, types));
}

/** A part of an alias has lost its name, but not its constraints. */
function withConstraintsOf(checker: FormChecker, whole: Form, part: Form): Form {
  if (whole.kind === "documented") return { kind: "documented", inner: part, doc: whole.doc, node: whole.node };
  return whole.kind === "alias" ? withConstraints(checker, part, whole.declaration, true) : part;
}

function isAmong(checker: FormChecker, form: Form, types: readonly Type[]): boolean {
  const written = typeOfForm(checker, form);
  // A scalar may have been swallowed by a wider one, or cut down by an intersection.
  const mayBeIn = (own: Type): boolean =>
    !isObject(own) ||
    types.some((type) => partsOf(checker, own).every((part) => partsOf(checker, type).includes(part)));
  const isObject = (type: Type): boolean =>
    partsOf(checker, type).every((part) => /^(?:object|array|tuple)$/.test(shapeOf(checker, part)));
  if (written) return membersOf(checker, written).length === 0 || membersOf(checker, written).some(mayBeIn);
  const isCovered = (type: Type, option: Form): boolean => {
    const part = coveredPart(checker, type, option, 3);
    const keys = part && hasOneKeyOfMany(checker, option) ? keysOf(checker, option) : undefined;
    return part !== undefined && (keys ?? []).every((key) => propertyNamed(checker, part, key));
  };
  return alternatives(checker, form).some(
    (option) => option.kind === "keyword" || option.kind === "literal" || types.some((type) => isCovered(type, option)),
  );
}

/** A mapped type is applied to each such member by itself, so `type` has the tags of only one. */
export function narrowedTo(checker: FormChecker, type: Type, form: Form): Form {
  if (form.kind !== "mapped" || constraintsIn(checker, form).length === 0) return form;
  const all = distributed(checker, form);
  const kept = all.length > 1 ? all.filter((one) => !isForAnotherKey(checker, type, one, 3)) : [];
  return kept.length === 1 ? kept[0]! : form;
}

const distributed: (checker: FormChecker, form: SyntaxForm) => readonly SyntaxForm[] = remembered((checker, form) => {
  const parameter = form.node.typeParameter!.constraint!.type?.typeName?.text;
  if (parameter === undefined || !form.scope.has(parameter)) return [form];
  const sources = alternatives(checker, form.scope.get(parameter)!).flatMap(
    (one): readonly Form[] => (one.kind === "mapped" && deeper(checker, () => distributed(checker, one))) || [one],
  );
  if (!sources.some((one) => hasOneKeyOfMany(checker, one))) return [form];
  return sources.map((source) => ({ kind: "mapped", node: form.node, scope: bind(form.scope, parameter, source) }));
});
