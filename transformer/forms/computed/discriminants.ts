import { isMarkedOptional, shapeOf } from "../../compiler/index.js";
import {
  alternatives,
  keeping,
  keysOf,
  literalsOf,
  lookUp,
  typeOfForm,
  type Form,
  type FormChecker,
} from "../index.js";

// With a parameter in play, as in `Extract<Event, { kind: K }>`, the checker cannot be asked which member is meant.
// Two different literals at one key settle it.

/** `form` without the members whose discriminant is not that of `other`. */
export function agreeingWith(checker: FormChecker, form: Form, other: Form): Form {
  const [only, ...rest] = alternatives(checker, other);
  if (!only || rest.length > 0) return form;
  return keeping(
    checker,
    form,
    (member) => !namesIn(checker, only).some((name) => differ(checker, member, only, name)),
  );
}

/** An intersection without the members that another of its parts rules out. */
export function withoutConflicts(checker: FormChecker, form: Form): Form {
  const [only, ...rest] = alternatives(checker, form);
  if (only?.kind !== "intersection" || rest.length > 0) return form;
  return only.parts.reduce((kept, part) => agreeingWith(checker, kept, part), form);
}

function namesIn(checker: FormChecker, form: Form): readonly string[] {
  return form.kind === "tuple" ? form.elements.map((_, i) => `${i}`) : (keysOf(checker, form) ?? []);
}

function differ(checker: FormChecker, a: Form, b: Form, name: string): boolean {
  const wanted = literalsAt(checker, b, name);
  const given = wanted && literalsAt(checker, a, name);
  return given !== undefined && !given.some((literal) => wanted!.includes(literal));
}

/** `undefined` unless the key is required and holds nothing but literals. */
function literalsAt(checker: FormChecker, form: Form, name: string): string[] | undefined {
  const found = lookUp(checker, form, { name, declarations: [] });
  if (!found || (found.member && isMarkedOptional(found.member))) return undefined;
  return onlyLiterals(checker, found.value);
}

export function onlyLiterals(checker: FormChecker, form: Form): string[] | undefined {
  const isLiteral = (one: Form): boolean => {
    if (one.kind === "literal" || one.kind === "key") return one.kind === "literal" || one.key.name !== undefined;
    const type = one.kind === "other" ? typeOfForm(checker, one) : undefined;
    return type !== undefined && shapeOf(checker, type) === "literal";
  };
  const options = alternatives(checker, form);
  return options.length > 0 && options.every(isLiteral) ? literalsOf(checker, form) : undefined;
}
