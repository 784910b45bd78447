import { cached } from "../../../support/index.js";
import {
  alternatives,
  bind,
  constraintsIn,
  formOf,
  keyBefore,
  literalsOf,
  lookUp,
  lostFrom,
  mappedSource,
  membersAsWritten,
  oneOrMany,
  remembered,
  UNKNOWN,
  type Form,
  type FormChecker,
  type Found,
  type Key,
  type SyntaxForm,
} from "../index.js";

export function mappedMember(checker: FormChecker, form: SyntaxForm, key: Key): Found {
  const { node } = form;
  const value = formAtKey(checker, form, "type", keyForm(checker, form, key));
  if (key.name !== undefined || node.nameType) return { value };
  const source = mappedSource(checker, form);
  return { value, key: source ? lookUp(checker, source, key)?.key : keysForm(checker, form) };
}

function keysForm(checker: FormChecker, { node, scope }: SyntaxForm): Form {
  return formOf(checker, node.typeParameter!.constraint, scope);
}

function formAtKey(checker: FormChecker, { node, scope }: SyntaxForm, part: "type" | "nameType", key: Form): Form {
  return formOf(checker, node[part], bind(scope, node.typeParameter!.name!.text!, key));
}

/** What a mapped type's parameter stands for at one property. */
function keyForm(checker: FormChecker, form: SyntaxForm, key: Key): Form {
  const guess: Form = { kind: "key", key: keyBefore(form, key) };
  if (!form.node.nameType || key.name === undefined || constraintsIn(checker, form).length === 0) return guess;
  const names = mappedSource(checker, form) ? undefined : entriesByName(checker, form);
  if (names?.size) {
    const entry = names.has(key.name) ? oneOrMany("union", names.get(key.name)!) : lostFrom(checker, form);
    return constraintsIn(checker, entry).length > 0 ? entry : guess;
  }
  // With no declaration to fall back on, a wrong guess would decide conditions, and so hide the tags at stake.
  const keys = key.declarations.length === 0 ? literalsOf(checker, keysForm(checker, form)) : undefined;
  return keys?.length && !keys.includes(guess.key.name!) ? UNKNOWN : guess;
}

/** The objects that `[E in Events as E["kind"]]` maps over, by the names that it gives them. Empty if it maps over keys. */
const entriesByName = remembered((checker: FormChecker, form: SyntaxForm): ReadonlyMap<string | undefined, Form[]> => {
  const entries = new Map<string | undefined, Form[]>();
  const keys = keysForm(checker, form);
  const isObject = ({ kind }: Form): boolean => /^(?:members|reference|mapped|intersection|tuple)$/.test(kind);
  if (literalsOf(checker, keys)?.length || !alternatives(checker, keys).some(isObject)) return entries;
  for (const entry of membersAsWritten(checker, keys))
    for (const name of literalsOf(checker, formAtKey(checker, form, "nameType", entry)) ?? [undefined])
      cached(entries, name, () => []).push(entry);
  return entries;
});
