import { isMarkedOptional, shapeOf } from "../../compiler/index.js";
import {
  alternatives,
  keeping,
  keysOf,
  literalsOf,
  lookUp,
  remembered,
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
  const contradicts = (member: Form, [name, wanted]: Discriminant): boolean =>
    literalsAt(checker, member, name)?.every((literal) => !wanted.includes(literal)) ?? false;
  return keeping(checker, form, (member) => !discriminantsOf(checker, only).some((one) => contradicts(member, one)));
}

/** An intersection without the members that another of its parts rules out. */
export function withoutConflicts(checker: FormChecker, form: Form): Form {
  const [only, ...rest] = alternatives(checker, form);
  if (only?.kind !== "intersection" || rest.length > 0) return form;
  return only.parts.reduce((kept, part) => agreeingWith(checker, kept, part), form);
}

type Discriminant = readonly [name: string, literals: readonly string[]];

const discriminantsOf = remembered((checker: FormChecker, form: Form): readonly Discriminant[] => {
  const names = form.kind === "tuple" ? form.elements.map((_, i) => `${i}`) : (keysOf(checker, form) ?? []);
  return names.flatMap((name): Discriminant[] => {
    const literals = literalsAt(checker, form, name);
    return literals ? [[name, literals]] : [];
  });
});

/** `undefined` unless the key is required and holds nothing but literals. */
function literalsAt(checker: FormChecker, form: Form, name: string): string[] | undefined {
  const found = lookUp(checker, form, { name, declarations: [] });
  if (!found || (found.member && isMarkedOptional(found.member))) return undefined;
  return onlyLiterals(checker, found.value);
}

export function onlyLiterals(checker: FormChecker, form: Form): string[] | undefined {
  const isLiteral = (one: Form): boolean => {
    if (one.kind === "literal") return true;
    if (one.kind === "key") return one.key.name !== undefined;
    const type = one.kind === "other" ? typeOfForm(checker, one) : undefined;
    return type !== undefined && shapeOf(checker, type) === "literal";
  };
  const options = alternatives(checker, form);
  return options.length > 0 && options.every(isLiteral) ? literalsOf(checker, form) : undefined;
}
