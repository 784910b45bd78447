import { cached, memoIn } from "../../../support/index.js";
import { walk, type Node } from "../../compiler/index.js";
import {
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
  if (namesByEntry(checker, form.node)) {
    const names = entriesByName(checker, form);
    const entry = names.has(key.name) ? oneOrMany("union", names.get(key.name)!) : lostFrom(checker, form);
    return constraintsIn(checker, entry).length > 0 ? entry : guess;
  }
  // With no declaration to fall back on, a wrong guess would decide conditions, and so hide the tags at stake.
  const keys = key.declarations.length === 0 ? literalsOf(checker, keysForm(checker, form)) : undefined;
  return keys?.length && !keys.includes(guess.key.name!) ? UNKNOWN : guess;
}

/** Whether an `as` clause looks into its parameter, as in `[E in Events as E["kind"]]`. That is then no key. */
const namesByEntry = memoIn((checker: FormChecker, { nameType, typeParameter }: Node): boolean => {
  const isParameter = (node: Node | undefined): boolean => node?.typeName?.text === typeParameter!.name!.text;
  let looksInside = false;
  walk(nameType!, (node) => {
    const isPattern =
      isParameter(node.checkType) && /^(?:TypeLiteral|TupleType)$/.test(checker.kindName(node.extendsType!.kind));
    looksInside ||= isPattern || isParameter(node.objectType);
  });
  return looksInside;
});

const entriesByName = remembered((checker: FormChecker, form: SyntaxForm): ReadonlyMap<string, Form[]> => {
  const entries = new Map<string, Form[]>();
  for (const entry of membersAsWritten(checker, keysForm(checker, form)))
    for (const name of literalsOf(checker, formAtKey(checker, form, "nameType", entry)) ?? [])
      cached(entries, name, () => []).push(entry);
  return entries;
});
